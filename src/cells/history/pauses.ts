// A history may have a million rows, and is read on the thread that draws the page.
import type { Steps } from "../../engine/steps";

/** So many dates as text, the slowest cells, take a few milliseconds. */
const RUN = 1000;

export function* forEachWithPauses(length: number, visit: (index: number) => void): Steps<void> {
  for (let start = 0; start < length; start += RUN) {
    if (start > 0) yield;
    for (let index = start, end = Math.min(start + RUN, length); index < end; index++) visit(index);
  }
}

export function* mapWithPauses<From, To>(
  list: readonly From[],
  convert: (item: From, index: number) => To,
): Steps<To[]> {
  const converted = new Array<To>(list.length);
  yield* forEachWithPauses(list.length, (index) => (converted[index] = convert(list[index], index)));
  return converted;
}

/** The whole numbers below `length` that pass a test. */
export function* indicesWhere(length: number, test: (index: number) => boolean): Steps<number[]> {
  const passed: number[] = [];
  yield* forEachWithPauses(length, (index) => test(index) && passed.push(index));
  return passed;
}
