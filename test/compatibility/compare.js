/** A line for each entry of `record` that `other` lacks or has otherwise. */
export function missingFrom(other, record, path = "") {
  if (other === undefined) return [path];
  if (typeof record === "string") return other === record ? [] : [`${path}: "${record}" against "${other}"`];
  if (Array.isArray(record)) return record.filter((item) => !other.includes(item)).map((item) => `${path}: ${item}`);
  return Object.keys(record).flatMap((key) => missingFrom(other[key], record[key], path ? `${path} > ${key}` : key));
}

/** The record with what is new in `surface`. Nothing in it is changed or taken out. */
export function withAdditions(record, surface) {
  if (record === undefined) return surface;
  if (surface === undefined || typeof record === "string") return record;
  if (Array.isArray(record)) return [...new Set([...record, ...surface])];
  const keys = Object.keys({ ...record, ...surface });
  return Object.fromEntries(keys.map((key) => [key, withAdditions(record[key], surface[key])]));
}
