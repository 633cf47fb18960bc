import type { Correlations } from "../../copulas/copula";
import {
  type DiagonalSplit,
  distancesOf,
  exchangeableDistances,
  type Latent,
  logLikelihoodOf,
  splitByDiagonal,
} from "../../copulas/elliptical/density";
import { stepwise } from "../../math/optimise";
import { findRoot } from "../../math/roots";
import type { Steps } from "../../steps";
import { inStep } from "../refusals";

export interface CorrelationFit {
  readonly correlations: Correlations;
  readonly logLikelihood: number;
}

/** The best correlations for one value of ν. It is called for several, and may start from its last answer. */
export type CorrelationFitter = (latent: Latent) => Steps<CorrelationFit>;

/** Keeps the search clear of the singular matrices at either end. */
const EDGE = 1e-9;

export function givenCorrelations(correlations: Correlations): CorrelationFitter {
  return function* (latent) {
    const distances = yield* distancesOf(correlations, latent.columns);
    return { correlations, logLikelihood: logLikelihoodOf(latent, distances) };
  };
}

/** ∂ log-likelihood / ∂ρ, times a positive factor that keeps it bounded at both ends. */
function slopeAt({ size, along, across }: DiagonalSplit, nu: number, rho: number): number {
  const [ofAlong, ofAcross] = [1 / (1 + (size - 1) * rho), 1 / (1 - rho)];
  let [alongExcess, acrossExcess] = [0, 0];
  for (let row = 0; row < along.length; row++) {
    const a = along[row] * ofAlong;
    const b = across[row] * ofAcross;
    const weight = nu === Infinity ? 1 : (nu + size) / (nu + a + b);
    alongExcess += weight * a - 1;
    acrossExcess += weight * b - (size - 1);
  }
  return ((size - 1) * alongExcess) / ofAcross - acrossExcess / ofAlong;
}

/** One correlation for all pairs, as the root of the likelihood's slope on the side of 0 to which it rises. */
export const exchangeableCorrelation: CorrelationFitter = stepwise((latent: Latent) => {
  const split = splitByDiagonal(latent.columns);
  const slope = (rho: number): number => slopeAt(split, latent.nu, rho);
  const [low, high] = slope(0) > 0 ? [0, 1 - EDGE] : [EDGE - 1 / (split.size - 1), 0];
  const [atLow, atHigh] = [slope(low), slope(high)];
  if (!(atLow >= 0 && atHigh <= 0)) throw inStep("rho");
  const rho = findRoot(slope, low, high, { atLow, atHigh, tolerance: 1e-12 });
  return {
    correlations: { parameters: { rho } },
    logLikelihood: logLikelihoodOf(latent, exchangeableDistances(split, rho)),
  };
});
