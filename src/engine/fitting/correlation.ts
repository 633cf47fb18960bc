import type { Copula } from "../copulas/copula";
import {
  type Distances,
  distancesOf,
  ellipticalLogDensities,
  exchangeableDistances,
  type Latent,
} from "../copulas/density-elliptical";
import { DeskError } from "../errors";
import { sum } from "../math/matrix";
import { minimiseScalar, stepwise } from "../math/optimise";
import type { Steps } from "../steps";

/** The correlations of a Gaussian or t copula, in one of their three forms. */
export type Correlations = Pick<Copula, "parameters" | "matrix" | "loadings">;

export interface CorrelationFit {
  readonly correlations: Correlations;
  readonly logLikelihood: number;
}

/** The best correlations for one value of ν. It is called for several, and may start from its last answer. */
export type CorrelationFitter = (latent: Latent) => Steps<CorrelationFit>;

/** Keeps the search clear of the singular matrices at either end. */
const EDGE = 1e-9;

export function logLikelihoodOf(latent: Latent, distances: Distances): number {
  return sum(ellipticalLogDensities(latent, distances));
}

export function notConverged(what: string, cure: string): DeskError {
  return new DeskError(`data: the fit of ${what} did not converge. ${cure}`, "no-solution");
}

export function givenCorrelations(correlations: Correlations): CorrelationFitter {
  return function* (latent) {
    const distances = yield* distancesOf({ family: "gaussian", survival: false, ...correlations }, latent.columns);
    return { correlations, logLikelihood: logLikelihoodOf(latent, distances) };
  };
}

export const exchangeableCorrelation: CorrelationFitter = function* (latent) {
  const distancesAt = exchangeableDistances(latent.columns);
  const range = [EDGE - 1 / (latent.columns.length - 1), 1 - EDGE] as const;
  const loss = stepwise((rho: number) => -logLikelihoodOf(latent, distancesAt(rho)));
  const { at, value } = yield* minimiseScalar(loss, range, 1e-8);
  if (range.includes(at)) throw notConverged("rho", "The series move as one in too many rows. Remove the copies.");
  return { correlations: { parameters: { rho: at } }, logLikelihood: -value };
};
