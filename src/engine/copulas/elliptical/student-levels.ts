import { normalCdf, normalDensity } from "../../math/special";
import { student } from "../../math/distributions/student";
import type { CubePoints } from "../points";

const STEP = 1 / 32;
/** Beyond this normal score, a quantile is computed on its own. */
const REACH = 4.5;
const PIECES = REACH / STEP;
/** A step of Halley's method this small, beside x, leaves an error of its cube. */
const LAST_STEP = 1e-5;

/** Student's quantile x at a normal score z, and its first two derivatives by z in units of `STEP`. */
interface Knot {
  readonly x: number;
  readonly slope: number;
  readonly bend: number;
}

/**
 * x′ = φ(z)/f(x) and x″ = x′(x′x(ν + 1)/(ν + x²) − z), so each knot foretells the next, and Halley's method corrects
 * it. That is several times as quick as tabulating the quantiles of a ν that is tried only once.
 */
function knotsOf(nu: number): Knot[] {
  const { cdf, density } = student(nu);
  const decayAt = (x: number): number => (x * (nu + 1)) / (nu + x * x);
  const knots: Knot[] = [];
  for (let k = 0, x = 0; k <= PIECES; k++) {
    const z = k * STEP;
    const tail = normalCdf(-z);
    for (let step = Infinity; k > 0 && Math.abs(step) > LAST_STEP * x; x += step) {
      const newton = (cdf(-x) - tail) / density(x);
      step = newton / (1 - (newton * decayAt(x)) / 2);
    }
    const slope = (STEP * normalDensity(z)) / density(x);
    const bend = slope * (slope * decayAt(x) - STEP * z);
    knots.push({ x, slope, bend });
    x += slope + bend / 2;
  }
  return knots;
}

/** The quantile as a function of the score z ≥ 0, by quintic Hermite pieces of six coefficients, to about 11 digits. */
function quinticPieces(nu: number): Float64Array {
  const knots = knotsOf(nu);
  const coefficients = new Float64Array(6 * PIECES);
  for (let k = 0; k < PIECES; k++) {
    const [left, right] = [knots[k], knots[k + 1]];
    // What the parabola from the left knot misses at the right one: in value, slope and bend.
    const a = right.x - left.x - left.slope - left.bend / 2;
    const b = right.slope - left.slope - left.bend;
    const c = right.bend - left.bend;
    coefficients[6 * k] = left.x;
    coefficients[6 * k + 1] = left.slope;
    coefficients[6 * k + 2] = left.bend / 2;
    coefficients[6 * k + 3] = 10 * a - 4 * b + c / 2;
    coefficients[6 * k + 4] = -15 * a + 7 * b - c;
    coefficients[6 * k + 5] = 6 * a - 3 * b + c / 2;
  }
  return coefficients;
}

/** Student's quantile of each level. A fit needs all of them anew for each ν, so many are interpolated. */
export function studentLevels({ scores, tails }: CubePoints, nu: number): Float64Array {
  const { quantile } = student(nu);
  const c = scores.length > PIECES ? quinticPieces(nu) : undefined;
  const levels = new Float64Array(scores.length);
  for (let level = 0; level < scores.length; level++) {
    const place = Math.abs(scores[level]) / STEP;
    let size: number;
    if (c && place < PIECES) {
      const k = 6 * Math.floor(place);
      const t = place - Math.floor(place);
      size = c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * (c[k + 4] + t * c[k + 5]))));
    } else {
      size = -quantile(tails[level]);
    }
    levels[level] = Math.sign(scores[level]) * size;
  }
  return levels;
}
