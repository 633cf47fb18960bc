import { valuesAt } from "../../engine/copulas/points";
import { DeskError } from "../../engine/errors";
import { isWeekend } from "../../engine/market/calendar";
import type { Steps } from "../../engine/steps";
import type { Option, Options } from "../options";
import { readWord } from "../words";
import { indicesWhere, mapWithPauses } from "./pauses";
import type { History } from "./read";

export const STALE: Option<"keep" | "drop"> = {
  key: "stale",
  help: "Rows in which no series moves, such as holidays filled with the last quote: keep (the default) or drop.",
  read: (value, where) => readWord(value, where, ["keep", "drop"] as const),
};

const FEWEST_WEEKEND_ROWS = 4;

/**
 * Applies `stale=` to returns. Rows without a move put every series at its middle rank at once, which a fit takes
 * for heavy tails: a ν of 4 becomes 1.5 where weekends are filled. So that case has to be settled by the user.
 */
export function* settleStaleRows(returns: History, options: Options): Steps<History> {
  const { series, dates } = returns;
  const isStale = (row: number): boolean => series.every((values) => values[row] === 0);
  const choice = options.get(STALE);
  if (choice === "drop") {
    const kept = yield* indicesWhere(series[0].length, (row) => !isStale(row));
    const moving: Float64Array[] = [];
    for (const values of series) {
      moving.push(valuesAt(kept, values));
      yield;
    }
    return { ...returns, series: moving, dates: dates && (yield* mapWithPauses(kept, (row) => dates[row])) };
  }
  const weekends =
    dates && choice === undefined ? yield* indicesWhere(dates.length, (row) => isWeekend(dates[row])) : [];
  if (weekends.length < FEWEST_WEEKEND_ROWS || !weekends.every(isStale)) return returns;
  throw new DeskError(
    `data: nothing moves in any of its ${weekends.length} weekend rows, which would overstate the dependence. ` +
      "Remove them, or write stale=drop. To use them all the same, write stale=keep.",
  );
}
