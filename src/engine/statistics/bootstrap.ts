import type { Copula, Parameters } from "../copulas/copula";
import { rowSampler } from "../copulas/sampler";
import { DeskError } from "../errors";
import { fitCopula } from "../fitting/fit";
import { doubledRanks } from "../fitting/ranks";
import { RandomStream } from "../math/random";
import type { Steps } from "../steps";
import { fitStatistic, type TestRequest } from "./goodness";
import { type ModelRequest, settleCopula } from "./model";
import { drawColumns } from "./sample";

export interface BootstrapRequest extends TestRequest {
  /** What the model came to on the real history. The made-up histories are drawn from it. */
  readonly copula: Copula;
  readonly seed: number;
  /** The number of the first history. Each has a random stream of its own. */
  readonly first: number;
  readonly count: number;
}

/** Two fits whose log-likelihoods are this close are the same fit. */
const SAME_FIT = 1e-7;

/** Undefined where the fit cannot be made. */
function* attempt<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof DeskError) return undefined;
    throw error;
  }
}

/** The same values in the order of the draws, so that the margins keep their shape and their ties. */
function rearranged(ascending: Float64Array, draws: Float64Array): Float64Array {
  const ranks = doubledRanks(draws);
  return draws.map((_, row) => ascending[(ranks[row] >> 1) - 1]);
}

/** The statistics of made-up histories, each fitted and tested as the real one was. Those with no fit are left out. */
export function* bootstrapStatistics(request: BootstrapRequest): Steps<number[]> {
  const { copula, seed, first, count } = request;
  const { labels, series, uniform } = request.observations;
  const draw = rowSampler(copula, series.length);
  const margins = series.map((values) => values.slice().sort());
  const statistics: number[] = [];
  for (let history = first; history < first + count; history++) {
    // Stream 0 is COPULA.SAMPLE's, and the real history may have come from there.
    const draws = yield* drawColumns(draw, new RandomStream(seed, history + 1), series[0].length, series.length);
    const observations = { labels, uniform, series: uniform ? draws : draws.map((u, j) => rearranged(margins[j], u)) };
    const refitted = yield* attempt(settleCopula({ ...request, observations }));
    const statistic = refitted && (yield* attempt(fitStatistic(refitted, { ...request, observations })));
    if (statistic !== undefined) statistics.push(statistic);
  }
  return statistics;
}

/** The model as it was before it was fitted, where a complete copula turns out to be this history's own fit. */
export function* recoverModel(request: ModelRequest): Steps<Omit<ModelRequest, "observations"> | undefined> {
  const { family, survival, parameters, matrix, loadings } = request.model!;
  const stated = yield* attempt(fitCopula(request));
  if (!stated) return undefined;
  const { method, margins, factor } = request;
  const structure = matrix ? "full" : loadings ? "factor" : "exchangeable";
  const mayBeHeld: Parameters[] = "nu" in parameters ? [{}, { nu: parameters.nu }] : [{}];
  for (const held of mayBeHeld) {
    const model = { family, survival, parameters: held };
    const fit = yield* attempt(fitCopula({ ...request, structure, model }));
    if (fit && Math.abs(fit.logLikelihood - stated.logLikelihood) < SAME_FIT) {
      return { model, structure, method, margins, factor, isComplete: false };
    }
  }
  return undefined;
}
