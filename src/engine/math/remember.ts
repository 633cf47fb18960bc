/** Keeps the last few results of a function whose set-up is costly, such as a distribution's tables. */
export function remember<Args extends (number | string)[], Result>(
  compute: (...args: Args) => Result,
  capacity = 16,
): (...args: Args) => Result {
  const results = new Map<number | string, Result>();
  return (...args) => {
    const key = args.length === 1 ? args[0] : args.join();
    if (!results.has(key)) {
      if (results.size >= capacity) results.delete(results.keys().next().value!);
      results.set(key, compute(...args));
    }
    return results.get(key)!;
  };
}
