import { type LatentForm, scoreCount } from "../../copulas/latent-form";
import { mean } from "../../math/lists";
import { addMultiple } from "../../math/matrix";
import { type Steps, within } from "../../steps";
import { type HistoryWindow, type ModelRequest, eachWindow, settleCopula } from "../model";
import { type Growth, empiricalGrowth, lognormalGrowth } from "./growth";
import { LossTail, type TailRisk } from "./loss-tail";
import { PathDraws, drawsPerPath } from "./path-draws";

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

/** For each series, its latent variable on every path. `draws` has a row of paths for each score, then each noise. */
function latentRows(form: LatentForm, draws: Float64Array, paths: number): Float64Array[] {
  const { ownScores, loadings, adjust, scales: unadjusted } = form;
  const [names, firstNoise] = [unadjusted.length, scoreCount(form)];
  const hasNoise = drawsPerPath(form) > firstNoise;
  const rowOf = (block: Float64Array, row: number): Float64Array => block.subarray(row * paths, (row + 1) * paths);
  const latents = new Float64Array(names * paths);
  const rows = Array.from(unadjusted, (scale, name) => {
    const row = rowOf(latents, name);
    loadings.forEach((column, k) => column[name] !== 0 && addMultiple(row, column[name], rowOf(draws, ownScores + k)));
    if (hasNoise && !adjust) addMultiple(row, scale, rowOf(draws, firstNoise + name));
    return row;
  });
  const [scores, centres, scales] = [ownScores, names, names].map((size) => new Float64Array(size));
  for (let path = 0; adjust && path < paths; path++) {
    for (let k = 0; k < ownScores; k++) scores[k] = draws[k * paths + path];
    for (let name = 0; name < names; name++) {
      centres[name] = latents[name * paths + path];
      scales[name] = unadjusted[name];
    }
    adjust(scores, centres, scales);
    for (let name = 0, at = path; name < names; name++, at += paths)
      latents[at] = hasNoise ? centres[name] + scales[name] * draws[firstNoise * paths + at] : centres[name];
  }
  return rows;
}

/**
 * Not on the paths of `simulation/`, which gain their speed by skipping the names that do not default. Here every
 * series counts on every path, and ten of them take about twice as long that way.
 */
function addLosses({ form, addWorths }: Growth, draws: Float64Array, tail: LossTail): void {
  const paths = draws.length / drawsPerPath(form);
  const worths = new Float64Array(paths);
  latentRows(form, draws, paths).forEach((latents, name) => addWorths(name, latents, worths));
  for (let path = 0; path < paths; path++) tail.add(1 - worths[path]);
}

function* simulateBatch(growth: Growth, request: RiskRequest, batch: number, draws: PathDraws): Steps<TailRisk> {
  const paths = Math.ceil(request.paths / batchCount(request));
  const tail = new LossTail(paths, request.confidence);
  const names = request.weights.length;
  const size = Math.ceil(WORK_PER_BLOCK / (names * (names + 25)));
  const blocks = Math.ceil(paths / size);
  for (let block = 0; block < blocks; block++) {
    addLosses(growth, draws.block(growth.form, batch * blocks + block, Math.min(size, paths - block * size)), tail);
    yield (block + 1) / blocks;
  }
  return tail.risk();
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
