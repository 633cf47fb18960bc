import { logGamma } from "../math/special";

/** The exact recursion takes 80 n^1.5 steps. Past this many values, the corrected limit is within 2e-5. */
const MOST_EXACT = 2500;
/** Past this n D², a path that crosses both boundaries is too rare to count. */
const FAR_OUT = 4;
/** 1 / 20! is below rounding. */
const LONGEST_JUMP = 20;

/** The largest gap between the distribution function of ascending values and that of a uniform variable. */
export function kolmogorovDistance(ascending: Float64Array): number {
  const { length } = ascending;
  return ascending.reduce((largest, u, i) => Math.max(largest, u - i / length, (i + 1) / length - u), 0);
}

/** P(D⁺ ≥ d) = d Σ C(n, j) (d + j/n)^(j − 1) (1 − d − j/n)^(n − j), by Birnbaum and Tingey's formula. */
function oneSidedTail(d: number, n: number): number {
  let total = 0;
  for (let j = 0, logChoices = 0; 1 - d - j / n > 0; logChoices += Math.log((n - j) / ++j)) {
    total += Math.exp(logChoices + (j - 1) * Math.log(d + j / n) + (n - j) * Math.log(1 - d - j / n));
  }
  return d * total;
}

/** P(D < d), from the nth power of Durbin's matrix: the chance that a Poisson path stays within the band. */
function exactCdf(d: number, n: number): number {
  const middle = Math.floor(n * d);
  const size = 2 * middle + 1;
  const h = middle + 1 - n * d;
  const jumps = Float64Array.from({ length: LONGEST_JUMP + 1 }, (_, j) => Math.exp(-1 - logGamma(j + 1)));
  const atEdge = jumps.map((weight, j) => weight * (1 - h ** j));
  const atCorner = (jumps[size] ?? 0) * (1 - 2 * h ** size + Math.max(0, 2 * h - 1) ** size);
  let [state, next] = [new Float64Array(size), new Float64Array(size)];
  state[middle] = 1;
  for (let step = 0; step < n; step++) {
    for (let i = 0; i < size; i++) {
      const isLast = i === size - 1;
      const weights = isLast ? atEdge : jumps;
      let total = i < LONGEST_JUMP ? state[0] * (isLast ? atCorner : atEdge[i + 1]) : 0;
      for (let j = isLast ? 1 : 0, most = Math.min(i, LONGEST_JUMP); j <= most; j++) {
        total += weights[j] * state[i + 1 - j];
      }
      next[i] = total;
    }
    [state, next] = [next, state];
  }
  return state[middle] * Math.exp(logGamma(n + 1) + n - n * Math.log(n));
}

/** Kolmogorov's limit, at an argument that is corrected for the sample's size. */
function limitingTail(d: number, n: number): number {
  const scaled = d * Math.sqrt(n);
  const x = scaled + 1 / (6 * Math.sqrt(n)) + (scaled - 1) / (4 * n);
  if (x < 0.15) return 1;
  let total = 0;
  for (let k = 40; k > 0; k--) total = 2 * Math.exp(-2 * (k * x) ** 2) - total;
  return total;
}

/** The chance that `count` uniform values lie at least this far from their distribution. */
export function kolmogorovPValue(distance: number, count: number): number {
  if (count * distance ** 2 > FAR_OUT || distance > 0.5) return 2 * oneSidedTail(distance, count);
  const tail = count > MOST_EXACT ? limitingTail(distance, count) : 1 - exactCdf(distance, count);
  return Math.min(tail, 1);
}
