import type { Range } from "../cell";
import { type Option, type Options } from "../options";
import { IGNORE, withoutIgnored } from "./ignore";
import type { TableLayout } from "./layout";
import { DATE, oneDayOf } from "./one-day";

export { DATE, IGNORE };
export { withoutIgnored } from "./ignore";

/** The options of every function that takes a table of names, quotes or rates. */
export const SELECTION_OPTIONS: readonly Option[] = [DATE, IGNORE];

/** The part of a table that `ignore=` and `date=` leave. Without them it is the range itself, at no cost. */
export function selected(range: Range, layout: TableLayout, options: Options): Range {
  const kept = withoutIgnored(range, options, layout);
  return (options.has(DATE) && oneDayOf(kept, layout, options, "rows")) || kept;
}
