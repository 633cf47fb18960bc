// The law of one name's latent variable in a mean-variance mixture.
import { findRoot } from "../../math/roots";
import { normalCdf, normalDensity, normalQuantile } from "../../math/special";
import type { MixtureState } from "../copula";

export const mirrored = (states: readonly MixtureState[]): MixtureState[] =>
  states.map((state) => ({ ...state, mean: -state.mean }));

export function cdfOf(states: readonly MixtureState[], x: number): number {
  return states.reduce((sum, { weight, mean, sigma }) => sum + weight * normalCdf((x - mean) / sigma), 0);
}

/** The mixture's quantile, which lies between those of its states. */
export function thresholdOf(states: readonly MixtureState[], probability: number): number {
  if (probability > 0.5) return -thresholdOf(mirrored(states), 1 - probability);
  const z = normalQuantile(probability);
  const low = Math.min(...states.map(({ mean, sigma }) => mean + sigma * (z - 0.01)));
  const high = Math.max(...states.map(({ mean, sigma }) => mean + sigma * (z + 0.01)));
  return findRoot((x) => cdfOf(states, x) - probability, low, high, { tolerance: 1e-16 * (high - low) });
}

export function densityOf(states: readonly MixtureState[], x: number): number {
  return states.reduce((sum, { weight, mean, sigma }) => sum + (weight * normalDensity((x - mean) / sigma)) / sigma, 0);
}
