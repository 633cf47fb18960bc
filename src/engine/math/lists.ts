export function areEqual(values: readonly number[], others: readonly number[]): boolean {
  return values === others || (values.length === others.length && values.every((value, j) => value === others[j]));
}

export function sumOf(values: readonly number[]): number {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += values[j];
  return sum;
}
