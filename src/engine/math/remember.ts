type Key = number | string;

/** Longer text is rare, and would hold on to memory. */
const LONGEST_TEXT = 200;

/** Keeps the latest results of a pure function that is asked the same again and again: tables, or parsed headers. */
export function remember<Args extends Key[], Result extends NonNullable<unknown> | null>(
  compute: (...args: Args) => Result,
  capacity = 16,
): (...args: Args) => Result {
  const results = new Map<Key, Result>();
  return (...args) => {
    const key = args.length === 1 ? args[0] : args.join();
    let result = results.get(key);
    if (result === undefined) {
      result = compute(...args);
      if (typeof key === "string" && key.length > LONGEST_TEXT) return result;
      if (results.size >= capacity) results.delete(results.keys().next().value!);
      results.set(key, result);
    }
    return result;
  };
}

const MOST_TEXTS = 8192;

/** For a function of text, since the same headers and names come with every recalculation. */
export function rememberText<Result extends NonNullable<unknown> | null>(
  compute: (text: string) => Result,
): (text: string) => Result {
  return remember(compute, MOST_TEXTS);
}
