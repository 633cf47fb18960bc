// How far each row's default moves a loss up a lattice.
import { Lanes, loadSplat } from "./lanes";

let units: usize = 0;
let fractions: usize = 0;
/** Rows to a name. With several, their probabilities are cumulative, and each has a loss of its own. */
export let outcomes: i32 = 1;

/** A row moves by its whole units or, with the probability of its fraction, by one more. */
export function setSteps(wholeUnits: usize, fractionalParts: usize, rowsPerName: i32): void {
  units = wholeUnits;
  fractions = fractionalParts;
  outcomes = rowsPerName;
}

export function unitsOf(row: i32): i32 {
  return i32(load<f64>(units + row * 8));
}

export function isSplit(row: i32): bool {
  return load<f64>(fractions + row * 8) > 0;
}

export function fractionOf(row: i32): Lanes {
  return loadSplat(fractions + row * 8);
}

/** The furthest that any of these rows moves. */
export function reachOf(first: i32, last: i32): i32 {
  let reach = 0;
  for (let row = first; row <= last; row++) reach = max(reach, unitsOf(row) + i32(isSplit(row)));
  return reach;
}
