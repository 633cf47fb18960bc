import gammaln from "@stdlib/math-base-special-gammaln";
import { normalCdf } from "./distributions/normal-cdf";

export { normalCdf };
export { normalQuantile } from "./distributions/normal-quantile";

export const logGamma: (x: number) => number = gammaln;

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

export function logNormalDensity(x: number): number {
  return -0.5 * (x * x + Math.log(2 * Math.PI));
}

/** log Φ(x), by the asymptotic series of Mills's ratio where Φ itself would underflow. */
export function logNormalCdf(x: number): number {
  if (x > -37) return Math.log(normalCdf(x));
  const z = 1 / (x * x);
  return logNormalDensity(x) + Math.log((1 - z * (1 - 3 * z * (1 - 5 * z * (1 - 7 * z)))) / -x);
}

/** −log(1 − Φ(score)): the exponential variable at the same quantile as a normal one. */
export function exponentialOfScore(score: number): number {
  return score < 0 ? -Math.log1p(-normalCdf(score)) : -Math.log(normalCdf(-score));
}
