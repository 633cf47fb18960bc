import { normalCdf, normalDensity } from "../../math/special";
import { student } from "../../math/distributions/student";
import type { CubePoints } from "../points";

const STEP = 1 / 32;
/** Beyond this normal score, a quantile is computed on its own. */
const REACH = 4.5;
const PIECES = REACH / STEP;

/**
 * Student's quantile x as a function of the normal score z ≥ 0, by quintic Hermite pieces, to about 11 digits.
 * Its derivatives are known: x′ = φ(z)/f(x) and x″ = x′(x′x(ν + 1)/(ν + x²) − z). Six coefficients a piece.
 */
function quinticPieces(nu: number): Float64Array {
  const { quantile, density } = student(nu);
  const knots = Array.from({ length: PIECES + 1 }, (_, k) => {
    const z = k * STEP;
    const x = -quantile(normalCdf(-z));
    const slope = normalDensity(z) / density(x);
    return { x, slope: STEP * slope, bend: STEP ** 2 * slope * ((slope * x * (nu + 1)) / (nu + x * x) - z) };
  });
  const coefficients = new Float64Array(6 * PIECES);
  for (let k = 0; k < PIECES; k++) {
    const [left, right] = [knots[k], knots[k + 1]];
    // What the parabola from the left knot misses at the right one: in value, slope and bend.
    const a = right.x - left.x - left.slope - left.bend / 2;
    const b = right.slope - left.slope - left.bend;
    const c = right.bend - left.bend;
    const higher = [10 * a - 4 * b + c / 2, -15 * a + 7 * b - c, 6 * a - 3 * b + c / 2];
    coefficients.set([left.x, left.slope, left.bend / 2, ...higher], 6 * k);
  }
  return coefficients;
}

/** Student's quantile of each level. A fit needs all of them anew for each ν, so many are interpolated. */
export function studentLevels({ scores, tails }: CubePoints, nu: number): Float64Array {
  const { quantile } = student(nu);
  const c = scores.length > 4 * PIECES ? quinticPieces(nu) : undefined;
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
