// The defaults of many names that share a slope, in the time of a few. The logarithm of their generating function is
// a sum over their offsets, so Gauss's rule turns the function into Π (1 − q + qz)^weight over a few points.
import { setBand } from "./band";
import { applyLink, offsetsOfTerm, rows } from "./conditional";
import { gaussRule, MOST_POINTS, remainder } from "./gauss-rule";
import { add, anyAbove, div, exponential, Lanes, larger, loadSplat, logarithm, mul, splat, sub, WIDTH } from "./lanes";
import { at, put } from "./vectors";

/** Fewer names are as quick one by one, and follow a rule less well. */
const LEAST_NAMES: i32 = 48;
/** A name whose offset is this far above the mean stays out, since the riskiest point magnifies every error. */
const REACH: f64 = 0.8;
/** Masses are carried at e to this power times their size, as P(no default) underflows among a thousand names. */
const LIFT: f64 = 650;
const ROUNDING_PER_NAME: f64 = 4e-16;

/** The first rows, which are not in the bulk. */
export let outliers: i32 = 0;

let names: i32 = 0;
let slope: f64 = 0;
let size: i32 = 0;
let points: usize = 0;
let weights: usize = 0;
let odds: usize = 0;
let shares: usize = 0;
let quotients: usize = 0;

/** log(1 − q). Up to 0.08, five terms of 2 atanh(−q / (2 − q)) are good to 2e-16, and quicker. */
function logComplement(q: Lanes): Lanes {
  if (anyAbove(q, splat(0.08))) return logarithm(sub(splat(1), q));
  const t = div(q, sub(q, splat(2)));
  const square = mul(t, t);
  const high = add(splat(2.0 / 7), mul(square, splat(2.0 / 9)));
  return mul(t, add(splat(2), mul(square, add(splat(2.0 / 3), mul(square, add(splat(2.0 / 5), mul(square, high)))))));
}

/** Moves the first `count` values that lie too far above their mean to `rest`. Returns how many are left. */
function peel(values: usize, count: i32, rest: usize): i32 {
  let sum: f64 = 0;
  let highest: f64 = -Infinity;
  for (let row = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    sum += value;
    if (value > highest) highest = value;
  }
  const limit = sum / count + REACH;
  if (highest <= limit) return count;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    if (value <= limit) store<f64>(values + 8 * left++, value);
    else store<f64>(rest + 8 * (row - left), value);
  }
  return left;
}

/** Moves the offsets that must stay out of a bulk to `rest`, and returns how many are left at the start of `offsets`. */
export function gatherBulk(offsets: usize, count: i32, rest: usize): i32 {
  const left = peel(offsets, count, rest);
  // The first outliers had raised the mean.
  return left < count ? peel(offsets, left, rest + 8 * (count - left)) : left;
}

/**
 * Makes these gathered offsets the bulk, if a rule can stand for them to within `allowed`. The link must be the normal
 * one. There is room for one more offset, and `work` holds 2 × (count + 1) + 6 × MOST_POINTS entries, which stay in use.
 */
export function setBulk(offsets: usize, count: i32, commonSlope: f64, allowed: f64, work: usize): bool {
  if (count < LEAST_NAMES) return false;
  names = count;
  slope = commonSlope;
  points = work;
  weights = points + MOST_POINTS * WIDTH;
  odds = weights + MOST_POINTS * WIDTH;
  shares = odds + MOST_POINTS * WIDTH;
  quotients = shares + MOST_POINTS * WIDTH;
  store<f64>(offsets + 8 * count, 0);
  // The widest that keeps the remainder above the distribution's error in every pool tried, with room to spare.
  const radius = sqrt(0.6 * sqrt(f64(min(count, 200))));
  size = gaussRule(offsets, count, radius, allowed, quotients + MOST_POINTS * WIDTH, points, weights);
  return size > 0;
}

/**
 * Looks for a bulk among the rows of the one term, whose slopes must be equal, and puts the outliers first. `work`
 * holds 3 × (rows + 1) + 6 × MOST_POINTS entries.
 */
export function findBulk(allowed: f64, work: usize): bool {
  if (rows < LEAST_NAMES) return false;
  const offsets = offsetsOfTerm(0);
  memory.copy(work, offsets, 8 * rows);
  const count = gatherBulk(work, rows, offsets);
  outliers = rows - count;
  memory.copy(offsets + 8 * outliers, work, 8 * count);
  return setBulk(work, count, load<f64>(offsets + rows * 8), allowed, work + (rows + 1) * WIDTH);
}

/**
 * Writes the bulk's distribution at a node, sets the band, and returns a bound on the sum of its absolute errors.
 * With Hⱼ = G / (1 + oddsⱼ z), the generating function has G′ = Σ weightⱼ oddsⱼ Hⱼ, which gives one state after another.
 */
export function bulkCounts(x: Lanes, distribution: usize, states: i32, negligible: Lanes): Lanes {
  const one = splat(1);
  for (let j = 0; j < size; j++) put(odds, j, add(loadSplat(points + j * 8), mul(splat(slope), x)));
  applyLink(odds, size);
  let mean = splat(0);
  let logNone = mean;
  let totalShare = mean;
  let highestOdds = mean;
  for (let j = 0; j < size; j++) {
    const weight = loadSplat(weights + j * 8);
    const q = at(odds, j);
    const ratio = div(q, sub(one, q));
    mean = add(mean, mul(weight, q));
    logNone = add(logNone, mul(weight, logComplement(q)));
    totalShare = add(totalShare, mul(weight, ratio));
    highestOdds = larger(highestOdds, ratio);
    put(odds, j, ratio);
    put(shares, j, mul(weight, ratio));
    put(quotients, j, splat(0));
  }
  const isLifted = anyAbove(splat(-LIFT), logNone);
  const lowering = splat(isLifted ? Math.exp(-LIFT) : 1);
  let mass = exponential(isLifted ? add(logNone, splat(LIFT)) : logNone);
  // Dividing by 1 + odds × z multiplies an error by the odds at every state. This is what the masses would grow to.
  let envelope = mass;
  let carried = splat(0);
  let state = 0;
  let tail = carried;
  for (let count = one; ; count = add(count, one)) {
    put(distribution, state, mul(mass, lowering));
    if (state + 1 === states) break;
    if (!anyAbove(at(distribution, state), negligible) && !anyAbove(add(mean, one), count)) {
      tail = div(mul(larger(at(distribution, state), splat(0)), count), sub(count, mean));
      break;
    }
    const next = mul(sub(mul(totalShare, mass), carried), div(one, count));
    carried = splat(0);
    for (let j = 0; j < size; j++) {
      const quotient = mul(at(odds, j), sub(mass, at(quotients, j)));
      put(quotients, j, quotient);
      carried = add(carried, mul(at(shares, j), quotient));
    }
    mass = next;
    envelope = larger(mul(envelope, highestOdds), mass);
    state++;
  }
  setBand(0, state);
  let seed = splat(ROUNDING_PER_NAME * names);
  // Weights are not whole, so from odds of 1 the function has a branch point inside the unit circle.
  if (anyAbove(highestOdds, one))
    seed = add(seed, mul(splat(2), exponential(div(mul(splat(-2), totalShare), highestOdds))));
  if (anyAbove(splat(-2 * LIFT), logNone)) return splat(Infinity);
  return add(add(splat(remainder), tail), mul(seed, mul(envelope, lowering)));
}
