import { DeskError } from "../../engine/errors";
import type { Observations } from "../../engine/fitting/request";
import { mean } from "../../engine/math/lists";
import { dot } from "../../engine/math/matrix";
import { finish, type Steps } from "../../engine/steps";
import { type Range, shorten } from "../cell";
import type { Option, Options } from "../options";
import { note, PASSED_OVER, type Subject } from "../reading/notebook";
import { readWord } from "../words";
import { type History, readHistory } from "./read";
import { DATA_KINDS, type DataKind, HISTORY_OPTIONS, isLevels, readHistorySettings } from "./settings";
import { settleStaleRows, STALE } from "./stale";

export const DATA: Option<DataKind> = {
  key: "data",
  help: "What the series are: returns (the default), prices, spreads, spread_changes or uniform.",
  read: (value, where) => readWord(value, where, DATA_KINDS),
};

/** The options that `readData` reads. */
export const DATA_OPTIONS: readonly Option[] = [DATA, STALE, ...HISTORY_OPTIONS];

/** The `data` argument as returns or uniforms. A return has the date on which its period ends. */
export interface Data extends History, Observations {
  readonly argument: "data";
  /** How many rows `stale=drop` left out. */
  readonly dropped: number;
}

export const OBSERVATIONS: Subject<Data> = {
  *facts({ series, dropped }) {
    yield { item: "Observations", value: series[0].length };
    if (dropped > 0) yield { item: PASSED_OVER, value: dropped, unit: "rows", note: "Nothing moves in them." };
  },
};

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

function* returnsOf(history: History, kind: DataKind): Steps<History> {
  if (kind === "returns" || kind === "uniform") return history;
  // A spread that widens is a step towards default, which is the lower tail.
  const sign = kind === "prices" ? 1 : -1;
  const series: Float64Array[] = [];
  for (const values of history.series) {
    series.push(isLevels(kind) ? logChanges(values, sign) : values.map((change) => 0 - change));
    yield;
  }
  return { ...history, series, dates: isLevels(kind) ? history.dates?.slice(1) : history.dates };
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

/** `data=returns` is offered only for a series that could be returns, since it would fit any other as it stands. */
function* refuseLevels({ labels, series }: History, stated: DataKind | undefined): Steps<void> {
  for (const [j, values] of series.entries()) {
    yield;
    if (!looksLikeLevels(values) || (stated && values.some((x) => x < 0))) continue;
    const cure = values.some((x) => x < 0)
      ? "If it is a running total, give its changes. If it holds returns, write data=returns."
      : "Write data=prices or data=spreads.";
    throw new DeskError(
      `data: ${shorten(labels[j])} looks like levels, not ${stated ? "changes" : "returns"}. ${cure}`,
      {
        argument: "data",
        label: labels[j],
      },
    );
  }
}

export function* dataSteps(range: Range, options: Options): Steps<Data> {
  const stated = options.get(DATA);
  const kind = stated ?? "returns";
  const history = yield* readHistory(range, readHistorySettings("data", kind, options));
  const returns = yield* settleStaleRows(yield* returnsOf(history, kind), options);
  if (returns.series[0].length < 2) {
    throw new DeskError("data: too few rows to compare one with another. Select a row for each date.");
  }
  refuseConstant(returns);
  if (stated === undefined) yield* refuseLevels(returns, stated);
  if (stated === "spread_changes") yield* refuseLevels(history, stated);
  const dropped = history.series[0].length - Number(isLevels(kind)) - returns.series[0].length;
  return note(range, OBSERVATIONS, { ...returns, uniform: kind === "uniform", argument: "data", dropped });
}

export function readData(range: Range, options: Options): Data {
  return finish(dataSteps(range, options));
}
