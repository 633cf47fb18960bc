/** Whether two pieces of plain data are equal in every field, however deep. An undefined field is an absent one. */
export function isSameValue(value: unknown, other: unknown): boolean {
  if (value === other) return true;
  if (typeof value !== "object" || typeof other !== "object" || value === null || other === null) return false;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const [items, others] = [value, other] as ArrayLike<unknown>[];
    if (items.length !== others.length) return false;
    for (let j = 0; j < items.length; j++) if (!isSameValue(items[j], others[j])) return false;
    return true;
  }
  const [fields, others] = [value, other] as Record<string, unknown>[];
  for (const key in fields) if (!isSameValue(fields[key], others[key])) return false;
  for (const key in others) if (others[key] !== undefined && fields[key] === undefined) return false;
  return true;
}
