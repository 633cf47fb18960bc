import { DeskError } from "../../engine/errors";
import type { Observations } from "../../engine/fitting/request";
import { dot, mean } from "../../engine/math/matrix";
import { type Range, shorten } from "../cell";
import type { Option, Options } from "../options";
import { readWord } from "../words";
import { DATA_KINDS, type DataKind, type History, readHistory } from "./read";

export const DATA: Option<DataKind> = {
  key: "data",
  help: "What the series are: returns (the default), prices, spreads or uniform.",
  read: (value, where) => readWord(value, where, DATA_KINDS),
};

/** The `data` argument as returns or uniforms. A return has the date on which its period ends. */
export interface Data extends History, Observations {
  readonly argument: "data";
}

const FEWEST_TO_JUDGE = 10;

/**
 * Levels stay close to where they were the day before, and returns do not. Levels above 0 need less proof,
 * and those that never fall to 1 need none.
 */
function looksLikeLevels(values: Float64Array): boolean {
  // A blank among levels may have arrived as 0.
  if (values.every((x) => x > 1 || x === 0)) return true;
  const centre = mean(values);
  const moves = values.map((x) => x - centre);
  const persistence = dot(moves.subarray(1), moves) / dot(moves, moves);
  return values.length >= FEWEST_TO_JUDGE && persistence > (values.every((x) => x >= 0) ? 0.6 : 0.9);
}

function logChanges(levels: Float64Array, sign: number): Float64Array {
  const logs = levels.map(Math.log);
  return logs.slice(1).map((log, i) => sign * (log - logs[i]));
}

export function readData(range: Range, options: Options): Data {
  const stated = options.get(DATA);
  const kind = stated ?? "returns";
  const history = readHistory(range, kind, "data");
  const isLevels = kind === "prices" || kind === "spreads";
  // A spread that widens is a step towards default, which is the lower tail.
  const series = isLevels
    ? history.series.map((levels) => logChanges(levels, kind === "prices" ? 1 : -1))
    : history.series;
  if (series[0].length < 2) {
    throw new DeskError("data: too few rows to compare one with another. Select a row for each date.");
  }

  const labelWhere = (test: (values: Float64Array) => boolean): string | undefined =>
    history.labels[series.findIndex(test)];
  const constant = labelWhere((values) => values.every((x) => x === values[0]));
  if (constant)
    throw new DeskError(`data: ${shorten(constant)} is constant, so it says nothing about dependence. Remove it.`);
  const levels = stated === undefined && labelWhere(looksLikeLevels);
  if (levels) {
    throw new DeskError(
      `data: ${shorten(levels)} looks like levels, not returns. Write data=prices or data=spreads, ` +
        "or data=returns if that is what they are.",
    );
  }
  const dates = isLevels ? history.dates?.slice(1) : history.dates;
  return { ...history, series, dates, uniform: kind === "uniform", argument: "data" };
}
