import { logOneMinusExp, stirlingRemainder } from "../logarithms";
import { remember } from "../remember";
import { findRoot } from "../roots";
import { logGamma, normalCdf } from "../special";
import { tabulate } from "../tabulate";

/** A normal score beyond this has a probability below 1e-88. */
const FARTHEST_SCORE = 20;
const BREAKS = [-FARTHEST_SCORE, -10, -6, -3, -1.5, 0, 1.5, 3, 6, 10, FARTHEST_SCORE];
/** From this shape, Wilson and Hilferty's cubed normal is off by a few millionths of a standard deviation. */
const NEARLY_NORMAL = 1e5;
/** Below this logarithm of x, P(X < x) is x^shape / Γ(shape + 1) to rounding. */
const POWER_LAW = -36;

/** log P(X < x) or log P(X > x), by the series below the mean and by Legendre's continued fraction above it. */
function logTail(shape: number, x: number, upper: boolean): number {
  const logFront =
    shape * Math.log(x / shape) + shape - x + 0.5 * Math.log(shape / (2 * Math.PI)) - stirlingRemainder(shape);
  const bySeries = x < shape + 1;
  let rest = bySeries ? 0 : Infinity;
  for (let k = Math.ceil(120 + 10 * Math.sqrt(shape)); k >= 0; k--) {
    rest = bySeries ? (1 + x * rest) / (shape + k) : x + 2 * k + 1 - shape + ((k + 1) * (shape - k - 1)) / rest;
  }
  const logNear = logFront + Math.log(bySeries ? rest : 1 / rest);
  return bySeries === upper ? logOneMinusExp(-logNear) : logNear;
}

function logQuantile(shape: number, score: number): number {
  const tail = normalCdf(-Math.abs(score));
  const least = ((score < 0 ? Math.log(tail) : Math.log1p(-tail)) + logGamma(shape + 1)) / shape;
  if (least < POWER_LAW) return least;
  const excess = (logX: number): number => logTail(shape, Math.exp(logX), score > 0) - Math.log(tail);
  const spread = (FARTHEST_SCORE + 1) * Math.sqrt(shape);
  const low = Math.max(least - 0.01, Math.log(Math.max(shape - spread, 0)));
  return findRoot(excess, low, Math.log(shape + spread + FARTHEST_SCORE ** 2), { tolerance: 1e-13 });
}

/**
 * Turns a standard normal score into the logarithm of a gamma variable with this shape and a mean of 1, by
 * inversion, to about 1e-10. Unlike rejection, that keeps the evenness of Sobol points.
 */
export const logGammaOfScore = remember((shape: number): ((score: number) => number) => {
  if (shape > NEARLY_NORMAL) return (score) => 3 * Math.log1p(score / Math.sqrt(9 * shape) - 1 / (9 * shape));
  const noiseAt = (): number => 1e-10;
  const table = tabulate((score) => logQuantile(shape, score) - Math.log(shape), BREAKS, noiseAt);
  return (score) => table(Math.min(Math.max(score, -FARTHEST_SCORE), FARTHEST_SCORE));
});
