// Forces defaults on one path, by raising each name's odds by about exp(twist × its amount) (Glasserman and Li, 2005).
// Any factor gives unbiased results, as the weights use the same one.
import { LANES, add, div, ifBelow, mul, product, splat, sub, total } from "./lanes";
import { at, nearlyExp, put } from "./vectors";

/** Amounts are at most 1, so no odds grow by more than 2⁶⁴. */
const STRONGEST: f64 = 64;
const MOST_STEPS: i32 = 12;

let amounts: usize = 0;
let vectors: i32 = 0;

export function setAmounts(block: usize, width: i32): void {
  amounts = block;
  vectors = width / LANES;
}

/** The twist, of at least `least`, that brings the mean amount in default close to `aim`. By Newton's method. */
export function twistFor(chances: usize, aim: f64, least: f64): f64 {
  const one = splat(1);
  let low = least;
  let high = STRONGEST;
  let twist = least;
  for (let step = 0; step < MOST_STEPS; step++) {
    let means = splat(0);
    let variances = means;
    for (let k = 0; k < vectors; k++) {
      const raised = mul(at(chances, k), nearlyExp(mul(splat(twist), at(amounts, k))));
      const chance = div(raised, add(raised, sub(one, at(chances, k))));
      const mean = mul(chance, at(amounts, k));
      means = add(means, mean);
      variances = add(variances, mul(mean, sub(at(amounts, k), mean)));
    }
    const mean = total(means);
    const variance = total(variances);
    const gap = aim - mean;
    if (!(variance > 0) || gap * gap < 0.05 * variance || (gap < 0 && step === 0)) break;
    if (gap > 0) low = twist;
    else high = twist;
    twist += (Math.log(aim / mean) * mean * (1 + twist / 64)) / variance;
    if (!(twist > low && twist < high)) twist = (low + high) / 2;
  }
  return twist;
}

export function twistChances(chances: usize, twist: f64, out: usize): void {
  for (let k = 0; k < vectors; k++) {
    const raised = mul(at(chances, k), nearlyExp(mul(splat(twist), at(amounts, k))));
    put(out, k, div(raised, add(raised, sub(splat(1), at(chances, k)))));
  }
}

/** log of how much likelier this twist makes the path's defaults: the names whose uniform is below its limit. */
export function logTwistRatio(chances: usize, twist: f64, uniforms: usize, limits: usize): f64 {
  const one = splat(1);
  let sum: f64 = 0;
  // Seven factors in each of two lanes cannot overflow.
  for (let start = 0; start < vectors; start += 7) {
    let above = one;
    let below = one;
    for (let k = start; k < min(start + 7, vectors); k++) {
      const factor = nearlyExp(mul(splat(twist), at(amounts, k)));
      above = mul(above, ifBelow(at(uniforms, k), at(limits, k), factor, one));
      below = mul(below, add(mul(at(chances, k), factor), sub(one, at(chances, k))));
    }
    sum += Math.log(product(above) / product(below));
  }
  return sum;
}
