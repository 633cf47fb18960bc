import type { Copula } from "../copulas/copula";
import { latentOf } from "../copulas/elliptical/density";
import { ELLIPTICAL_KENDALL } from "../copulas/elliptical/family";
import { familyOf } from "../copulas/families";
import { Refusal } from "../errors";
import { type Matrix, plainRows } from "../math/matrix";
import { minimiseScalar } from "../math/optimise";
import type { Steps } from "../steps";
import { meanOverPairs } from "./association";
import {
  type CorrelationFit,
  type CorrelationFitter,
  exchangeableCorrelation,
  givenCorrelations,
} from "./correlation/fitter";
import { fullCorrelation } from "./correlation/full";
import { definiteCorrelation } from "./correlation/nearest";
import { nearestLoadings } from "./correlation/nearest-loadings";
import { factorCorrelation, givenLoadings } from "./correlation/one-factor";
import type { CopulaEstimate, FitSettings } from "./request";
import type { FitSample } from "./sample";

/** No history tells a t copula with more degrees of freedom than this from the Gaussian one. */
export const LARGEST_NU = 1000;
/** How many values of ν a search usually tries, for its progress. */
const USUAL_TRIALS = 10;

export function hasCorrelations({ parameters, matrix, loadings }: Copula): boolean {
  return "rho" in parameters || Boolean(matrix ?? loadings);
}

function* loadingsOf(matrix: Matrix, factor: number | undefined): Steps<number[]> {
  if (factor !== undefined) return Array.from(matrix[factor]);
  // Two series fix only the product of their loadings.
  const size = Math.sqrt(Math.abs(matrix[0][1]));
  return matrix.length === 2 ? [size, Math.sign(matrix[0][1]) * size] : (yield* nearestLoadings(matrix, 1)).flat();
}

/** Correlations that are estimated pair by pair, and so are the same for every ν. */
function* pairwiseFitter(sample: FitSample, { method, structure, factor }: FitSettings): Steps<CorrelationFitter> {
  const matrix =
    method === "kendall"
      ? (yield* sample.kendall()).map((row) => row.map(ELLIPTICAL_KENDALL.parameter))
      : yield* sample.scoreCorrelations();
  if (structure === "factor") return givenLoadings(yield* loadingsOf(matrix, factor), factor);
  if (structure === "full")
    return givenCorrelations({ parameters: {}, matrix: plainRows(yield* definiteCorrelation(matrix)) });
  const rho = Math.max(meanOverPairs(matrix), 1e-6 - 1 / (matrix.length - 1));
  return givenCorrelations({ parameters: { rho } });
}

function* fitterOf(model: Copula, sample: FitSample, settings: FitSettings): Steps<CorrelationFitter> {
  const { method, structure, factor } = settings;
  if (hasCorrelations(model)) return givenCorrelations(model);
  if (method === "kendall" || method === "scores") return yield* pairwiseFitter(sample, settings);
  if (structure === "exchangeable") return exchangeableCorrelation;
  if (structure === "factor")
    return factorCorrelation(yield* loadingsOf(yield* sample.scoreCorrelations(), factor), factor);
  const [size, rows] = [sample.labels.length, sample.points.columns[0].length];
  if (rows > size) return fullCorrelation(sample.labels);
  const problem = `${rows} rows are too few for a full matrix of ${size} series, which needs at least ${size + 1}.`;
  throw new Refusal({ argument: "data", problem, remedies: ["fewer-correlations"] });
}

/** A Gaussian or t copula. The likelihood is profiled over 1/ν, in which it is nearly a parabola. */
export function* fitElliptical(model: Copula, sample: FitSample, settings: FitSettings): Steps<CopulaEstimate> {
  const fitter = yield* fitterOf(model, sample, settings);
  const estimate = ({ correlations, logLikelihood }: CorrelationFit, nu?: number): CopulaEstimate => {
    const parameters = { ...correlations.parameters, ...(nu === undefined ? {} : { nu }) };
    return { copula: { ...model, ...correlations, parameters }, logLikelihood };
  };
  const { nu } = model.parameters;
  const hasNu = familyOf(model.family).parameters.some(({ key }) => key === "nu");
  if (!hasNu || nu !== undefined) {
    return estimate(yield* fitter(latentOf(sample.points, nu ?? Infinity)), nu);
  }

  const trials = new Map<number, CorrelationFit>();
  function* loss(inverse: number): Steps<number> {
    const fit = yield* fitter(latentOf(sample.points, 1 / inverse));
    trials.set(inverse, fit);
    yield 1 - 0.1 ** (trials.size / USUAL_TRIALS);
    return -fit.logLikelihood;
  }
  const { at } = yield* minimiseScalar(loss, [1 / LARGEST_NU, 1], 1e-6, 0.15);
  return estimate(trials.get(at)!, 1 / at);
}
