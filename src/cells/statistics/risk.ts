import { DeskError } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import { sum } from "../../engine/math/lists";
import type { RiskRequest } from "../../engine/statistics/market-risk/value-at-risk";
import type { Steps } from "../../engine/steps";
import { isBlankOrZero, type Range, shorten, withCommas } from "../cell";
import { CONFIDENCE, USUAL_CONFIDENCE } from "../confidence";
import { FIT_OPTIONS } from "../copula/fit";
import { squash } from "../copula/keys";
import { DATA, type Data, dataSteps } from "../history/data";
import { readNumbers, readWholeNumber } from "../numbers";
import type { Option, Options } from "../options";
import { PATHS, SEED, USUAL_PATHS, USUAL_SEED } from "../simulation";
import { checkEnoughRows, readModelRequest } from "./model";

/** Weights such as thirds are written with a few digits. */
const WRITTEN_ROUNDING = 0.0101;
const FEWEST_TAIL_PATHS = 10;
/** A series whose log returns have this size in most rows is in percent. */
const TYPICAL_OF_PERCENT = 0.25;
/** No price grows 20,000-fold in a period, or shrinks as much. */
const LARGEST_RETURN = 10;

const WEIGHTS: Option<number[]> = {
  key: "weights",
  help: "Each series' share of the portfolio, such as 0.5 0.3 0.2. They add up to 1, and are equal by default.",
  read: readNumbers,
};

const STEP: Option<number> = {
  key: "step",
  help: "How many rows make one period: 1 by default. Periods do not overlap, and end with the last row.",
  read: (cell, where) => readWholeNumber(cell, where, 1, 1e6),
};

export const RISK_OPTIONS: readonly Option[] = [CONFIDENCE, WEIGHTS, STEP, PATHS, SEED, ...FIT_OPTIONS];

/** Ranks do not mind the unit of returns, but a loss does. */
function* checkFractions({ labels, series }: Data, options: Options): Steps<void> {
  for (const [j, values] of series.entries()) {
    let [largest, large] = [0, 0];
    for (const value of values) {
      largest = Math.max(largest, Math.abs(value));
      if (Math.abs(value) >= TYPICAL_OF_PERCENT) large++;
    }
    yield;
    if (largest <= LARGEST_RETURN && (2 * large < values.length || options.get(DATA))) continue;
    const isDoubt = largest <= LARGEST_RETURN;
    throw new DeskError(
      `data: ${shorten(labels[j])} has a log return of size ${Number(largest.toPrecision(3))}, so it may be in percent. ` +
        `Give fractions, such as 0.012 for 1.2%${isDoubt ? ", or write data=returns if that is what they are" : ""}.`,
    );
  }
}

/** The log returns of whole periods. The oldest rows, which make no whole period, are left out. */
function inPeriods(data: Data, step: number): Data {
  const rows = data.series[0].length;
  const length = Math.floor(rows / step);
  if (length < FEWEST_ROWS) {
    throw new DeskError(
      `option step: ${withCommas(rows)} rows make ${length} periods of ${withCommas(step)}, and a model needs ` +
        `${FEWEST_ROWS}. Write at most ${withCommas(Math.floor(rows / FEWEST_ROWS))}, or add rows.`,
    );
  }
  const endOf = (period: number): number => (rows % step) + (period + 1) * step;
  const { series, dates } = data;
  return {
    ...data,
    series: series.map((values) =>
      Float64Array.from({ length }, (_, period) => sum(values.subarray(endOf(period - 1), endOf(period)))),
    ),
    dates: dates && Array.from({ length }, (_, period) => dates[endOf(period) - 1]),
  };
}

export function* readReturns(range: Range, options: Options): Steps<Data> {
  if (options.get(DATA) === "uniform") {
    throw new DeskError("option data: uniforms do not tell how large a loss is. Give returns or prices.");
  }
  if (options.get(DATA) === "spread_changes") {
    throw new DeskError("option data: changes in spreads do not tell how large a loss is. Give returns or prices.");
  }
  const data = yield* dataSteps(range, options);
  checkEnoughRows(data);
  yield* checkFractions(data, options);
  const step = options.get(STEP) ?? 1;
  return step === 1 ? data : inPeriods(data, step);
}

function readWeights(options: Options, names: number): number[] {
  const weights = options.get(WEIGHTS) ?? new Array<number>(names).fill(1 / names);
  if (weights.length !== names) {
    throw new DeskError(
      `option weights: found ${weights.length}, for ${names} series. Write one for each, with spaces between them.`,
    );
  }
  const total = sum(weights);
  if (Math.abs(total - 1) <= WRITTEN_ROUNDING) return weights.map((weight) => weight / total);
  throw new DeskError(
    `option weights: they add up to ${Number(total.toPrecision(7))}. Write shares of the portfolio that add up to 1.`,
  );
}

/** Here `normal` alone is Black–Scholes, and not the Gaussian copula. */
function isLognormal(model: Range): boolean {
  const cells = model.flat().filter((cell) => !isBlankOrZero(cell));
  return cells.length === 1 && /^(normal|black–?scholes)$/.test(squash(cells[0]));
}

export function readRiskRequest(data: Data, model: Range, options: Options): RiskRequest {
  const [confidence, paths] = [options.get(CONFIDENCE) ?? USUAL_CONFIDENCE, options.get(PATHS) ?? USUAL_PATHS];
  const fewestPaths = Math.round(FEWEST_TAIL_PATHS / (1 - confidence));
  if (paths < fewestPaths) {
    throw new DeskError(
      `option paths: ${withCommas(paths)} are too few for a confidence of ${confidence}. ` +
        `Write at least ${withCommas(fewestPaths)}, or a lower confidence.`,
    );
  }
  return {
    ...readModelRequest(isLognormal(model) ? [["independent"]] : model, "model", data, options),
    isLognormal: isLognormal(model),
    weights: readWeights(options, data.series.length),
    confidence,
    paths,
    seed: options.get(SEED) ?? USUAL_SEED,
  };
}
