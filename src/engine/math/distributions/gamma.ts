import { logOneMinusExp, stirlingRemainder } from "../logarithms";
import { remember } from "../remember";
import { logGamma, normalCdf } from "../special";
import { tabulate } from "../tabulate";

/** A normal score beyond this has a probability below 1e-88. */
const FARTHEST_SCORE = 20;
const BREAKS = [-FARTHEST_SCORE, -10, -6, -3, -1.5, 0, 1.5, 3, 6, 10, FARTHEST_SCORE];
/** From this shape, Wilson and Hilferty's cubed normal is off by a few millionths of a standard deviation. */
const NEARLY_NORMAL = 1e5;
/** Below this logarithm of x, P(X < x) is x^shape / Γ(shape + 1) to rounding. */
const POWER_LAW = -36;
/** A term, or a step of Newton's method whose square is the error left, that no longer counts. */
const [LEAST_TERM, LAST_STEP] = [1e-17, 1e-9];
const MOST_STEPS = 100;

/** P(X < x) over x times the density, by its series. For an x up to about the mean. */
function lowerRatio(shape: number, x: number): number {
  let sum = 1 / shape;
  for (let k = 1, term = sum; term > LEAST_TERM * sum; k++) sum += term *= x / (shape + k);
  return sum;
}

/** P(X > x) over the same, by Legendre's continued fraction in Lentz's form. For an x above the mean. */
function upperRatio(shape: number, x: number): number {
  let denominators = 1 / (x + 1 - shape);
  let ratio = denominators;
  for (let k = 1, numerators = Infinity, change = 0; Math.abs(change - 1) > 4 * Number.EPSILON; k++) {
    denominators = 1 / (x + 2 * k + 1 - shape + k * (shape - k) * denominators);
    numerators = x + 2 * k + 1 - shape + (k * (shape - k)) / numerators;
    ratio *= change = numerators * denominators;
  }
  return ratio;
}

/** Wilson and Hilferty's cubed normal, which is not a number far in a small shape's lower tail. */
const roughLogRatio = (shape: number, score: number): number =>
  3 * Math.log1p(score / Math.sqrt(9 * shape) - 1 / (9 * shape));

/** By Newton's method. The logarithm of either tail is concave in log x, so after one step it closes in from one side. */
function logQuantile(shape: number, score: number): number {
  const [tail, isUpper] = [normalCdf(-Math.abs(score)), score > 0];
  const least = ((isUpper ? Math.log1p(-tail) : Math.log(tail)) + logGamma(shape + 1)) / shape;
  if (least < POWER_LAW) return least;
  const most = Math.log(shape + (FARTHEST_SCORE + 1) * Math.sqrt(shape) + FARTHEST_SCORE ** 2);
  const [logShape, logPeak] = [Math.log(shape), 0.5 * Math.log(shape / (2 * Math.PI)) - stirlingRemainder(shape)];
  const rough = logShape + roughLogRatio(shape, score);
  let logX = rough > least ? Math.min(rough, most) : least;
  for (let count = 0, step = Infinity; count < MOST_STEPS && Math.abs(step) > LAST_STEP; count++) {
    const x = Math.exp(logX);
    const logFront = shape * Math.log(x / shape) + shape - x + logPeak;
    const bySeries = x < shape + 1;
    const logNear = logFront + Math.log(bySeries ? lowerRatio(shape, x) : upperRatio(shape, x));
    const logTail = bySeries === isUpper ? logOneMinusExp(-logNear) : logNear;
    step = (isUpper ? 1 : -1) * (logTail - Math.log(tail)) * Math.exp(logTail - logFront);
    logX = Math.min(logX + step, most);
  }
  return logX;
}

/**
 * Turns a standard normal score into the logarithm of a gamma variable with this shape and a mean of 1, by
 * inversion, to about 1e-10. Unlike rejection, that keeps the evenness of Sobol points.
 */
export const logGammaOfScore = remember((shape: number): ((score: number) => number) => {
  if (shape > NEARLY_NORMAL) return (score) => roughLogRatio(shape, score);
  const noiseAt = (): number => 1e-10;
  const table = tabulate((score) => logQuantile(shape, score) - Math.log(shape), BREAKS, noiseAt);
  return (score) => table(Math.min(Math.max(score, -FARTHEST_SCORE), FARTHEST_SCORE));
});
