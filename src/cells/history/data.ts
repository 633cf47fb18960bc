import { DeskError } from "../../engine/errors";
import type { Observations } from "../../engine/fitting/request";
import { dot, mean } from "../../engine/math/matrix";
import { type Range, shorten } from "../cell";
import type { Option, Options } from "../options";
import { readWord } from "../words";
import { DATA_KINDS, type DataKind, type History, readHistory } from "./read";
import { settleStaleRows, STALE } from "./stale";

export const DATA: Option<DataKind> = {
  key: "data",
  help: "What the series are: returns (the default), prices, spreads or uniform.",
  read: (value, where) => readWord(value, where, DATA_KINDS),
};

/** The options that `readData` reads. */
export const DATA_OPTIONS: readonly Option[] = [DATA, STALE];

/** The `data` argument as returns or uniforms. A return has the date on which its period ends. */
export interface Data extends History, Observations {
  readonly argument: "data";
}

const FEWEST_TO_JUDGE = 10;
const MOST_NAMED = 5;

/**
 * Levels stay close to where they were the day before, and returns do not. Levels above 0 need less proof,
 * and those that never fall to 1 need none.
 */
function looksLikeLevels(values: Float64Array): boolean {
  // A blank among levels may have arrived as 0.
  if (values.every((x) => x > 1 || x === 0)) return true;
  const centre = mean(values);
  const moves = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) moves[row] = values[row] - centre;
  const persistence = dot(moves.subarray(1), moves) / dot(moves, moves);
  return values.length >= FEWEST_TO_JUDGE && persistence > (values.every((x) => x >= 0) ? 0.6 : 0.9);
}

function logChanges(levels: Float64Array, sign: number): Float64Array {
  const changes = new Float64Array(levels.length - 1);
  for (let row = 0, before = Math.log(levels[0]); row < changes.length; row++) {
    const after = Math.log(levels[row + 1]);
    changes[row] = sign * (after - before);
    before = after;
  }
  return changes;
}

function returnsOf(history: History, kind: DataKind): History {
  if (kind !== "prices" && kind !== "spreads") return history;
  // A spread that widens is a step towards default, which is the lower tail.
  const series = history.series.map((levels) => logChanges(levels, kind === "prices" ? 1 : -1));
  return { ...history, series, dates: history.dates?.slice(1) };
}

function refuseConstant({ labels, series }: History): void {
  const constant = labels.filter((_, j) => series[j].every((x) => x === series[j][0]));
  if (constant.length === 0) return;
  const named = constant
    .slice(0, MOST_NAMED)
    .map((label) => shorten(label))
    .join(", ");
  const more = constant.length > MOST_NAMED ? ` and ${constant.length - MOST_NAMED} more` : "";
  throw new DeskError(
    constant.length === 1
      ? `data: ${named} is constant, so it says nothing about dependence. Remove it.`
      : `data: ${named}${more} are constant, so they say nothing about dependence. Remove them.`,
  );
}

export function readData(range: Range, options: Options): Data {
  const stated = options.get(DATA);
  const kind = stated ?? "returns";
  const returns = settleStaleRows(returnsOf(readHistory(range, kind, "data"), kind), options);
  if (returns.series[0].length < 2) {
    throw new DeskError("data: too few rows to compare one with another. Select a row for each date.");
  }
  refuseConstant(returns);
  const levels = stated === undefined && returns.labels[returns.series.findIndex(looksLikeLevels)];
  if (levels) {
    throw new DeskError(
      `data: ${shorten(levels)} looks like levels, not returns. Write data=prices or data=spreads, ` +
        "or data=returns if that is what they are.",
    );
  }
  return { ...returns, uniform: kind === "uniform", argument: "data" };
}
