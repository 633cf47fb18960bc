// V8 keeps a list of numbers unboxed until a loop that indexes it has also seen a list of objects, or one of numbers
// from a promise or a worker. That loop then boxes every list that passes, and those spread it to all other loops.
// So whatever takes lists from anywhere reads them by `reduce`, `findIndex` or `at`, which leave them as they are.

export function sum(values: ArrayLike<number>): number {
  if (Array.isArray(values)) return values.reduce((total: number, value: number) => total + value, 0);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Items by their keys, in the order in which each key first comes. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
