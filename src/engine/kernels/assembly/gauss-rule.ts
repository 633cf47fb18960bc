// Gauss's rule for a list of values: a few points whose weighted powers add up to theirs (Golub and Welsch, 1969).
import { add, Lanes, LANES, mul, splat, sub, total, WIDTH } from "./lanes";

export const MOST_POINTS: i32 = 12;
/** More than the QL method has been seen to need for one point. */
const MOST_SWEEPS: i32 = 30;

/** What the latest rule leaves of Σ (value / radius)^(2 × points), which it is exact up to. */
export let remainder: f64 = 0;

function entry(array: usize, index: i32): f64 {
  return load<f64>(array + index * 8);
}

function setEntry(array: usize, index: i32, value: f64): void {
  store<f64>(array + index * 8, value);
}

/** One implicit QL sweep over rows `top` to `bottom` of a tridiagonal matrix, which also turns the row `first`. */
function sweep(diagonal: usize, beside: usize, first: usize, top: i32, bottom: i32): void {
  const gap = (entry(diagonal, top + 1) - entry(diagonal, top)) / (2 * entry(beside, top));
  const shift = entry(diagonal, top) - entry(beside, top) / (gap + copysign(sqrt(gap * gap + 1), gap));
  let pivot = entry(diagonal, bottom) - shift;
  let sine: f64 = 1;
  let cosine: f64 = 1;
  let moved: f64 = 0;
  for (let row = bottom - 1; row >= top; row--) {
    const bulge = sine * entry(beside, row);
    const kept = cosine * entry(beside, row);
    const length = sqrt(bulge * bulge + pivot * pivot);
    setEntry(beside, row + 1, length);
    sine = bulge / length;
    cosine = pivot / length;
    const lower = entry(diagonal, row + 1) - moved;
    const turned = (entry(diagonal, row) - lower) * sine + 2 * cosine * kept;
    moved = sine * turned;
    setEntry(diagonal, row + 1, lower + moved);
    pivot = cosine * turned - kept;
    const below = entry(first, row + 1);
    setEntry(first, row + 1, sine * entry(first, row) + cosine * below);
    setEntry(first, row, cosine * entry(first, row) - sine * below);
  }
  setEntry(diagonal, top, entry(diagonal, top) - moved);
  setEntry(beside, top, pivot);
  setEntry(beside, bottom, 0);
}

/** Leaves the eigenvalues in `diagonal`, and their vectors' first entries in `first`. False if they did not settle. */
function diagonalise(diagonal: usize, beside: usize, first: usize, size: i32): bool {
  for (let row = 0; row < size; row++) setEntry(first, row, f64(row === 0));
  for (let top = 0, sweeps = 0; top < size - 1;) {
    let bottom = top;
    while (bottom < size - 1 && !(abs(entry(beside, bottom)) <= f64.EPSILON)) bottom++;
    if (bottom === top) {
      top++;
      sweeps = 0;
    } else if (sweeps++ < MOST_SWEEPS) sweep(diagonal, beside, first, top, bottom);
    else return false;
  }
  return true;
}

/**
 * Writes the fewest `points` and `weights` whose `remainder` is within `allowed`, and returns how many they are, or 0
 * if the most will not do. `values` are of about unit size, and `work` holds 2 × (count + 1) + MOST_POINTS doubles.
 */
export function gaussRule(
  values: usize,
  count: i32,
  radius: f64,
  allowed: f64,
  work: usize,
  points: usize,
  weights: usize,
): i32 {
  // The orthogonal polynomials at each value, by Stieltjes's recurrence. A lane past the last value stays at 0.
  const bytes: usize = ((count + LANES - 1) / LANES) * WIDTH;
  const current = work;
  const previous = current + bytes;
  const beside = previous + bytes;
  memory.fill(work, 0, 2 * bytes);
  let centre: f64 = 0;
  for (let i = 0; i < count; i++) {
    setEntry(current, i, 1);
    centre += entry(values, i);
  }
  centre /= count;
  let norm: f64 = count;
  let growth: f64 = 0;
  let size = 0;
  for (remainder = norm; !(remainder <= allowed); size++) {
    if (size === MOST_POINTS) return 0;
    const byCurrent = splat(centre);
    const byPrevious = splat(growth);
    let squares = splat(0);
    let moment = squares;
    for (let place: usize = 0; place < bytes; place += WIDTH) {
      const value = load<Lanes>(values + place);
      const now = load<Lanes>(current + place);
      const next = sub(mul(sub(value, byCurrent), now), mul(byPrevious, load<Lanes>(previous + place)));
      store<Lanes>(previous + place, now);
      store<Lanes>(current + place, next);
      squares = add(squares, mul(next, next));
      moment = add(moment, mul(value, mul(next, next)));
    }
    setEntry(points, size, centre);
    growth = total(squares) / norm;
    norm = total(squares);
    centre = total(moment) / norm;
    setEntry(beside, size, sqrt(growth));
    remainder *= growth / (radius * radius);
  }
  if (!diagonalise(points, beside, weights, size)) return 0;
  for (let j = 0; j < size; j++) setEntry(weights, j, count * entry(weights, j) * entry(weights, j));
  return size;
}
