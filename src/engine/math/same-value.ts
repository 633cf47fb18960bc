/** Without indexing, which would box every list of numbers that passed: see `lists.ts`. */
function areSameItems(items: readonly unknown[], others: readonly unknown[]): boolean {
  return items.length === others.length && items.findIndex((item, j) => !isSameValue(item, others.at(j))) < 0;
}

/** Whether two pieces of plain data are equal in every field, however deep. An undefined field is an absent one. */
export function isSameValue(value: unknown, other: unknown): boolean {
  if (value === other) return true;
  if (typeof value !== "object" || typeof other !== "object" || value === null || other === null) return false;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return areSameItems(value as unknown[], other as unknown[]);
  const [fields, others] = [value, other] as Record<string, unknown>[];
  for (const key in fields) if (!isSameValue(fields[key], others[key])) return false;
  for (const key in others) if (others[key] !== undefined && fields[key] === undefined) return false;
  return true;
}

/** Far quicker, for lists that the engine has itself filled with numbers. */
export function areSameNumbers(numbers: readonly number[], others: readonly number[]): boolean {
  for (let j = 0; j < numbers.length; j++) if (numbers[j] !== others[j]) return false;
  return numbers.length === others.length;
}
