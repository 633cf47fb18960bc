import { SMALLEST_TAIL } from "../copulas/density-points";
import { dot, matrixOf, mean, type Rows } from "../math/matrix";
import { RandomStream } from "../math/random";
import { logNormalCdf, logNormalDensity } from "../math/special";
import { student } from "../math/student";
import { NORMAL } from "../math/symmetric";
import { SOBOL_BITS, sobolDirections } from "../simulation/sobol";
import type { Steps } from "../steps";

/** A probability and its standard error, which is 0 where nothing was simulated. */
export interface Probability {
  readonly value: number;
  readonly error: number;
}

export interface Sampling {
  readonly paths: number;
  readonly seed: number;
}

const SHIFTS = 32;
/** Less variance than this is rounding: the earlier names determine this one. */
const LEAST_VARIANCE = 1e-12;
const COORDINATES_PER_PAUSE = 4000;

/** A name's limit, and its row of the Cholesky factor: `earlier` up to the diagonal, and `own` on it. */
interface Constraint {
  readonly limit: number;
  readonly earlier: Float64Array;
  readonly own: number;
}

/** Next comes the name least likely to stay below its limit, with the earlier ones at their means (Gibson et al.). */
function* tightestFirst(limits: readonly number[], matrix: Rows): Steps<Constraint[]> {
  const lower = matrixOf(limits.length, () => 0);
  const [centres, variances] = [limits.map(() => 0), limits.map(() => 1)];
  const waiting = new Set(limits.keys());
  const scoreOf = (name: number): number =>
    variances[name] > LEAST_VARIANCE ? (limits[name] - centres[name]) / Math.sqrt(variances[name]) : Infinity;
  const constraints: Constraint[] = [];
  for (let k = 0; k < limits.length; k++) {
    const next = [...waiting].reduce((best, name) => (scoreOf(name) < scoreOf(best) ? name : best));
    const score = scoreOf(next);
    const own = score < Infinity ? Math.sqrt(variances[next]) : 0;
    waiting.delete(next);
    constraints.push({ limit: limits[next], earlier: lower[next].subarray(0, k), own });
    const expected = score < -30 ? score : -Math.exp(logNormalDensity(score) - logNormalCdf(score));
    for (const name of own ? waiting : []) {
      lower[name][k] = (matrix[name][next] - dot(lower[name], lower[next], k)) / own;
      centres[name] += lower[name][k] * expected;
      variances[name] -= lower[name][k] ** 2;
    }
    yield;
  }
  return constraints;
}

/** Draws each name below its limit, given the earlier ones. The path weighs the product of the chances of that. */
function pathWeigher(constraints: readonly Constraint[], nu: number): (bits: Uint32Array) => number {
  const laws = constraints.map((_, known) => (nu === Infinity ? NORMAL : student(nu + known)));
  const drawn = new Float64Array(constraints.length);
  return (bits) => {
    let weight = 1;
    for (let k = 0, squares = 0; k < constraints.length; k++) {
      const { limit, earlier, own } = constraints[k];
      const room = limit - dot(earlier, drawn);
      const scale = nu === Infinity ? 1 : Math.sqrt((nu + squares) / (nu + k));
      const chance = own ? laws[k].cdf(room / (own * scale)) : Number(room >= 0);
      weight *= chance;
      if (weight < SMALLEST_TAIL) return 0;
      if (!own || k === constraints.length - 1) continue;
      drawn[k] = scale * laws[k].quantile((chance * (bits[k] + 0.5)) / 2 ** 32);
      squares += drawn[k] ** 2;
    }
    return weight;
  };
}

/**
 * P(X ≤ limits) for a t vector, or a normal one where ν is infinite, by Genz's separation of variables. The error
 * comes from the spread between independent digital shifts of the Sobol points.
 */
export function* genzProbability(
  limits: readonly number[],
  matrix: Rows,
  nu: number,
  { paths, seed }: Sampling,
): Steps<Probability> {
  const weigh = pathWeigher(yield* tightestFirst(limits, matrix), nu);
  const directions = Uint32Array.from(sobolDirections(limits.length));
  // Sobol points are most even in powers of two.
  const points = 2 ** Math.ceil(Math.log2(paths / SHIFTS));
  const pause = Math.ceil(COORDINATES_PER_PAUSE / limits.length);
  const estimates = new Float64Array(SHIFTS);
  for (let shift = 0; shift < SHIFTS; shift++) {
    const random = new RandomStream(seed, shift);
    const bits = Uint32Array.from(limits, () => random.bits());
    for (let point = 1; point <= points; point++) {
      estimates[shift] += weigh(bits) / points;
      const changed = 31 - Math.clz32(point & -point);
      for (let k = 0; k < bits.length; k++) bits[k] ^= directions[k * SOBOL_BITS + changed];
      if (point % pause === 0 || point === points) yield (shift + point / points) / SHIFTS;
    }
  }
  const value = mean(estimates);
  return { value, error: Math.sqrt(mean(estimates.map((each) => (each - value) ** 2)) / (SHIFTS - 1)) };
}
