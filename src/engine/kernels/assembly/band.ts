// The states `low` to `high` of a distribution that are not negligible. All others hold zero.
import { Lanes, add, anyAbove, mul, splat } from "./lanes";
import { at, put } from "./vectors";

export let low: i32 = 0;
export let high: i32 = 0;

/** Nothing has defaulted yet. The distribution must be clear. */
export function startBand(distribution: usize): void {
  put(distribution, 0, splat(1));
  low = 0;
  high = 0;
}

export function setBand(bottom: i32, top: i32): void {
  low = bottom;
  high = top;
}

export function widenBand(steps: i32, states: i32): void {
  high = min(high + steps, states - 1);
}

/** Clears both ends up to `cutoff`, and returns the mass cleared. The band may become empty. */
export function trimBand(distribution: usize, cutoff: Lanes): Lanes {
  let dropped = splat(0);
  let top = high;
  let bottom = low;
  for (; top >= bottom && !anyAbove(at(distribution, top), cutoff); top--) {
    dropped = add(dropped, at(distribution, top));
    put(distribution, top, splat(0));
  }
  for (; bottom <= top && !anyAbove(at(distribution, bottom), cutoff); bottom++) {
    dropped = add(dropped, at(distribution, bottom));
    put(distribution, bottom, splat(0));
  }
  high = top;
  low = bottom;
  return dropped;
}

/** Clears both ends where a distribution and a signed companion are both within `cutoff`. */
export function trimBands(distribution: usize, companion: usize, cutoff: Lanes): void {
  while (high >= low && clearIfNegligible(distribution, companion, high, cutoff)) high--;
  while (low <= high && clearIfNegligible(distribution, companion, low, cutoff)) low++;
}

function clearIfNegligible(distribution: usize, companion: usize, state: i32, cutoff: Lanes): bool {
  const signed = at(companion, state);
  if (anyAbove(at(distribution, state), cutoff) || anyAbove(mul(signed, signed), mul(cutoff, cutoff))) return false;
  put(distribution, state, splat(0));
  put(companion, state, splat(0));
  return true;
}
