const MOST_REMEMBERED = 8192;
/** Longer text is rare, and would hold on to memory. */
const LONGEST_REMEMBERED = 200;

/** Memoises a function of text, since the same headers and names come with every recalculation. */
export function remember<Value extends NonNullable<unknown> | null>(
  compute: (text: string) => Value,
): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      value = compute(text);
      if (known.size >= MOST_REMEMBERED) known.clear();
      if (text.length <= LONGEST_REMEMBERED) known.set(text, value);
    }
    return value;
  };
}
