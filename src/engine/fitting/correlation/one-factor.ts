import { type Latent, pointWeights, logLikelihoodOf } from "../../copulas/elliptical/density";
import { sum } from "../../math/lists";
import { minimise, stepwise } from "../../math/optimise";
import { notConverged } from "../refusals";
import type { CorrelationFit, CorrelationFitter } from "./fitter";

/** Loadings are this times the sine of an angle, so that the search is free and the matrix is never singular. */
const LARGEST_LOADING = 1 - 1e-8;

/** The factor's mean at each point, given the series, and its precision 1 + Σβ²/ψ. */
function hiddenFactor({ columns }: Latent, loadings: Float64Array): { factor: Float64Array; precision: number } {
  const precision = 1 + sum(loadings.map((loading) => loading ** 2 / (1 - loading ** 2)));
  const factor = new Float64Array(columns[0].length);
  columns.forEach((column, j) => {
    const weight = loadings[j] / (1 - loadings[j] ** 2) / precision;
    for (let row = 0; row < factor.length; row++) factor[row] += weight * column[row];
  });
  return { factor, precision };
}

/**
 * Minus the mean log-likelihood, and its gradient by the angles. With loadings β, ψ = 1 − β² and the factor m,
 * xᵀR⁻¹x = m² + Σ(x − βm)²/ψ and |R| = precision × Πψ. A series that is the factor itself is left out of both.
 */
function loss(latent: Latent, observed: number | undefined, angles: Float64Array, gradient: Float64Array): number {
  const { columns } = latent;
  const rows = columns[0].length;
  const loadings = angles.map((angle) => LARGEST_LOADING * Math.sin(angle));
  const { factor, precision } =
    observed === undefined ? hiddenFactor(latent, loadings) : { factor: columns[observed], precision: 1 };
  const others = [...columns.keys()].filter((j) => j !== observed);
  const squares = factor.map((m) => m * m);
  let logDeterminant = Math.log(precision);
  for (const j of others) {
    const [column, loading, noise] = [columns[j], loadings[j], 1 - loadings[j] ** 2];
    for (let row = 0; row < rows; row++) squares[row] += (column[row] - loading * factor[row]) ** 2 / noise;
    logDeterminant += Math.log(noise);
  }

  const distances = { squares, logDeterminant };
  const weights = pointWeights(latent, distances);
  for (const j of others) {
    const [column, loading, noise] = [columns[j], loadings[j], 1 - loadings[j] ** 2];
    let byDistances = 0;
    for (let row = 0; row < rows; row++) {
      const residual = (column[row] - loading * factor[row]) / noise;
      byDistances += weights[row] * residual * (loading * residual - factor[row]);
    }
    const byDeterminant = (observed === undefined ? loading / (noise ** 2 * precision) : 0) - loading / noise;
    gradient[j] = (byDistances / rows + byDeterminant) * LARGEST_LOADING * Math.cos(angles[j]);
  }
  return -logLikelihoodOf(latent, distances) / rows;
}

function fitAt(latent: Latent, observed: number | undefined, angles: Float64Array): CorrelationFit {
  const loadings = Array.from(angles, (angle, j) => (j === observed ? 1 : LARGEST_LOADING * Math.sin(angle)));
  const sign = observed === undefined && sum(loadings) < 0 ? -1 : 1;
  return {
    correlations: { parameters: {}, loadings: loadings.map((loading) => [sign * loading]) },
    logLikelihood: -loss(latent, observed, angles, new Float64Array(angles.length)) * latent.logMargins.length,
  };
}

/** Loadings that were estimated in another way. */
export function givenLoadings(loadings: readonly number[], observed: number | undefined): CorrelationFitter {
  const angles = Float64Array.from(loadings, (x) => Math.asin(Math.max(-1, Math.min(1, x / LARGEST_LOADING))));
  return stepwise((latent: Latent) => fitAt(latent, observed, angles));
}

/** The likeliest loadings on one factor: hidden, or the series `observed`, whose own loading is 1. */
export function factorCorrelation(guess: readonly number[], observed: number | undefined): CorrelationFitter {
  let angles: ArrayLike<number> = guess.map((loading) => Math.asin(0.98 * loading));
  return function* (latent) {
    const objective = stepwise((at: Float64Array, gradient: Float64Array) => loss(latent, observed, at, gradient));
    const { at, slope } = yield* minimise(objective, angles, 1e-8);
    // One series may turn out to be the factor. If two do, the likelihood has no bound.
    const atBound = at.filter((angle, j) => j === observed || Math.abs(Math.sin(angle)) > 1 - 1e-7).length;
    if (!(slope < 1e-4) || atBound > 1) throw notConverged("the loadings", ["one-correlation", "kendall"]);
    angles = at;
    return fitAt(latent, observed, at);
  };
}
