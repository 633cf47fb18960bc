import { mean } from "../../math/lists";
import { type Steps, within } from "../../steps";
import { type HistoryWindow, type ModelRequest, eachWindow, settleCopula } from "../model";
import { type Growth, empiricalGrowth, lognormalGrowth } from "./growth";
import { LossTail, type TailRisk } from "./loss-tail";
import { PathDraws } from "./path-draws";
import { riskyPathsOf } from "./risky-paths";
import { SafeBoxes } from "./safe-boxes";

/** The observations are the log returns of whole periods. */
export interface RiskRequest extends ModelRequest {
  /** Black–Scholes, which takes no notice of the model. */
  readonly isLognormal: boolean;
  /** They add up to 1. */
  readonly weights: readonly number[];
  readonly confidence: number;
  readonly paths: number;
  readonly seed: number;
}

const WORK_PER_BLOCK = 500_000;
const FEWEST_BATCH_PATHS = 1e6;
/** A quantile with this many paths beyond it is biased by about a 10,000th of the gap from VaR to ES. */
const FEWEST_BATCH_TAIL = 1e4;
/** This part of the paths tells roughly where the tail starts, so that more of the rest can be skipped. */
const PILOT_SHARE = 0.05;

/** A long run is split into even batches, whose results are averaged, so that memory does not grow with it. */
export function batchCount({ paths, confidence }: RiskRequest): number {
  return Math.max(1, Math.floor(paths / Math.max(FEWEST_BATCH_PATHS, FEWEST_BATCH_TAIL / (1 - confidence))));
}

export function meanRisk(batches: readonly TailRisk[]): TailRisk {
  const meanOf = (value: (risk: TailRisk) => number): number => mean(batches.map(value));
  return {
    valueAtRisk: meanOf(({ valueAtRisk }) => valueAtRisk),
    shortfall: meanOf(({ shortfall }) => shortfall),
    error: Math.sqrt(meanOf(({ error }) => error * error) / batches.length),
  };
}

function* growthOf(request: RiskRequest): Steps<Growth> {
  const { observations, weights } = request;
  if (request.isLognormal) return yield* lognormalGrowth(observations.series, weights);
  return empiricalGrowth(yield* settleCopula(request), observations.series, weights);
}

/**
 * Not on the paths of `simulation/`, which gain their speed by skipping the names that do not default. Here every
 * series counts on a path that may be in the tail, and the other paths are skipped whole.
 */
function* simulateBatch(
  growth: Growth,
  request: RiskRequest,
  batch: number,
  draws: PathDraws,
  guesses = true,
): Steps<TailRisk> {
  const paths = Math.ceil(request.paths / batchCount(request));
  const tail = new LossTail(paths, request.confidence);
  const names = request.weights.length;
  const size = Math.ceil(WORK_PER_BLOCK / (names * (names + 25)));
  const blocks = Math.ceil(paths / size);
  const [riskyPaths, boxes] = [riskyPathsOf(growth.form), new SafeBoxes(growth, request.weights)];
  let guess = -Infinity;
  for (let block = 0; block < blocks; block++) {
    if (guesses && block === Math.ceil(PILOT_SHARE * blocks)) guess = tail.likelyFloor(block * size);
    const drawn = draws.block(growth.form, batch * blocks + block, Math.min(size, paths - block * size));
    const rows = riskyPaths(drawn, boxes.signs, boxes.limitsFor(Math.max(tail.floor, guess)));
    const worths = new Float64Array(rows[0].length);
    rows.forEach((latents, name) => growth.addWorths(name, latents, worths));
    tail.add(worths);
    yield (block + 1) / blocks;
  }
  // A guess that proves too high may have skipped paths that count.
  return tail.liesFrom(guess) ? tail.risk() : yield* simulateBatch(growth, request, batch, draws, false);
}

/** The risk of the loss 1 − Σ wᵢ exp(xᵢ) over one period, by plain Monte Carlo: one batch of it, or else all. */
export function* simulateRisk(
  request: RiskRequest & { batch?: number },
  draws = new PathDraws(request.seed, false),
): Steps<TailRisk> {
  const fitted = request.isComplete ? 0 : 0.5;
  const growth = yield* within(growthOf(request), 0, fitted);
  const batches = request.batch === undefined ? [...new Array(batchCount(request)).keys()] : [request.batch];
  const risks: TailRisk[] = [];
  for (const batch of batches) risks.push(yield* within(simulateBatch(growth, request, batch, draws), fitted, 1));
  return meanRisk(risks);
}

/** The forecast that each window gives. */
export function forecastRisks(request: RiskRequest & { windows: readonly HistoryWindow[] }): Steps<TailRisk[]> {
  const draws = new PathDraws(request.seed, true);
  return eachWindow(request.observations, request.windows, (observations) =>
    simulateRisk({ ...request, observations }, draws),
  );
}

export function realLoss({ observations: { series }, weights }: RiskRequest, period: number): number {
  return series.reduce((loss, values, name) => loss - weights[name] * Math.expm1(values[period]), 0);
}
