import { student } from "../../math/distributions/student";
import { integrate } from "../../math/kronrod";
import { type ReadonlyMatrix, symmetricOf } from "../../math/matrix";
import type { Orthant } from "./orthant";

/** Every two names more nest another integral, and take some 300 times as long. */
export const MOST_PLACKETT_NAMES = 5;
/** A conditional variance below this is rounding. */
const LEAST_VARIANCE = 1e-16;
/** The error of an inner integral, which an outer one cannot remove. */
const INNER_NOISE = 1e-10;

function closestPair(matrix: ReadonlyMatrix): [number, number] {
  let pair: [number, number] = [0, 1];
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j < i; j++) if (matrix[i][j] > matrix[pair[0]][pair[1]]) pair = [i, j];
  }
  return pair;
}

/**
 * An orthant's probability. One name starts as the twin of another, which
 * removes a dimension, and its correlations move in a straight line to their true values. Along it, Plackett's identity
 * in Genz's form for t gives ∂P/∂ρ = (1 + q/ν)^(−ν/2) / (2π √(1 − ρ²)) × (P of the other names given the pair), where
 * q is the pair's squared Mahalanobis length. So each nested integral removes two dimensions.
 */
export function plackettProbability({ limits, matrix, nu }: Orthant): number {
  const { cdf } = student(nu);
  if (limits.length < 2) return limits.length ? cdf(limits[0]) : 1;

  const [moving, twin] = closestPair(matrix);
  const others = [...limits.keys()].filter((name) => name !== moving);
  const atStart = plackettProbability({
    limits: others.map((name) => (name === twin ? Math.min(limits[twin], limits[moving]) : limits[name])),
    matrix: others.map((i) => others.map((j) => matrix[i][j])),
    nu,
  });

  const slopeBy = (partner: number): ((gone: number, left: number) => number) => {
    const [from, to] = [matrix[twin][partner], matrix[moving][partner]];
    const rest = others.filter((name) => name !== partner);
    return (gone, left) => {
      // The sum and the difference of the pair are uncorrelated, and keep their digits as ρ nears ±1.
      const sumScale = Math.sqrt(2 * (left * (1 + from) + gone * (1 + to)));
      const gapScale = Math.sqrt(2 * (left * (1 - from) + gone * (1 - to)));
      const sum = (limits[moving] + limits[partner]) / sumScale;
      const gap = (limits[moving] - limits[partner]) / gapScale;
      const q = sum * sum + gap * gap;
      const weight =
        Math.exp(nu === Infinity ? -q / 2 : (-nu / 2) * Math.log1p(q / nu)) / (Math.PI * sumScale * gapScale);
      if (rest.length === 0 || weight === 0) return (to - from) * weight;

      const withMoving = rest.map((name) => left * matrix[twin][name] + gone * matrix[moving][name]);
      const onSum = rest.map((name, k) => (withMoving[k] + matrix[partner][name]) / sumScale);
      const onGap = rest.map((name, k) => (withMoving[k] - matrix[partner][name]) / gapScale);
      const covariance = (k: number, l: number): number =>
        matrix[rest[k]][rest[l]] - onSum[k] * onSum[l] - onGap[k] * onGap[l];
      const scales = rest.map((_, k) => Math.sqrt(Math.max(covariance(k, k), LEAST_VARIANCE)));
      const given = plackettProbability({
        limits: rest.map(
          (name, k) => (limits[name] - onSum[k] * sum - onGap[k] * gap) / scales[k] / Math.sqrt(1 + q / nu),
        ),
        matrix: symmetricOf(rest.length, (k, l) =>
          k === l ? 1 : Math.max(-1, Math.min(1, covariance(k, l) / (scales[k] * scales[l]))),
        ),
        nu,
      });
      return (to - from) * weight * given;
    };
  };
  const slopes = others.filter((name) => matrix[twin][name] !== matrix[moving][name]).map(slopeBy);
  if (slopes.length === 0) return atStart;

  // The fraction gone is sin² of an angle, which removes the poles at both ends. Close limits leave a thin layer at 0.
  const layer = Math.abs(limits[moving] - limits[twin]);
  const breaks = [0, ...[1, 30, 1000].map((times) => times * layer).filter((x) => x > 0 && x < 0.05), Math.PI / 2];
  // The error is relative to the integral, which may be close to 0. So a bound on the probability is added to it.
  const bound = cdf(Math.min(...limits));
  const integrand = (angle: number): number => {
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    return bound + 2 * sin * cos * slopes.reduce((total, slope) => total + slope(sin * sin, cos * cos), 0);
  };
  return atStart + integrate(integrand, breaks, limits.length > 3 ? INNER_NOISE : 0) - (bound * Math.PI) / 2;
}
