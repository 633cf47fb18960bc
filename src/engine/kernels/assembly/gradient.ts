// What the adjoint kernels share. Each runs a recursion forwards, keeping its states, and then carries a payoff
// backwards through the same names. Where the two meet at a name, they give the payoff without that name.
import { Lanes, WIDTH, add, div, loadSplat, mul, splat } from "./lanes";
import { high, low } from "./band";
import { probabilitiesAndRates, rows } from "./conditional";
import { addNode, pointsFrom, weightsFrom } from "./nodes";
import { at, clear, collapse, put } from "./vectors";

/** Rows past the last, which never default, so that names can be taken four at a time. */
const SPARE_ROWS: i32 = 4;

let spare: usize = 0;
export let probabilities: usize = 0;
/** ∂(a row's conditional probability) / ∂(its own). */
export let rates: usize = 0;
/** For each row: ∂payoff / ∂(its conditional probability), the rise if it defaults now, and ∂payoff / ∂amount. */
export let byChance: usize = 0;
export let byJump: usize = 0;
export let byAmount: usize = 0;
let byChanceAndFactor: usize = 0;

/** Takes 7 × (rows + 4) entries of `work`, and returns the address after them. */
export function layOutRows(work: usize): usize {
  const stride = (rows + SPARE_ROWS) * WIDTH;
  spare = work;
  probabilities = spare + stride;
  rates = probabilities + stride;
  byChance = rates + stride;
  byChanceAndFactor = byChance + stride;
  byJump = byChanceAndFactor + stride;
  byAmount = byJump + stride;
  return byAmount + stride;
}

/** Returns the mass that is negligible at this node, where the rates magnify it. */
export function startNode(node: i32, cutoff: f64): Lanes {
  probabilitiesAndRates(pointsFrom(node), probabilities, rates, spare);
  clear(byChance, 4 * (rows + SPARE_ROWS));
  let magnified = splat(1);
  for (let row = 0; row < rows; row++) magnified = add(magnified, at(rates, row));
  return div(splat(cutoff), mul(weightsFrom(node), magnified));
}

/** `out` holds sums and then checks, of four blocks of rows + 4: rate × byChance, that × the factor, byJump, byAmount. */
export function endNode(node: i32, out: usize): void {
  const x = pointsFrom(node);
  for (let row = 0; row < rows; row++) {
    const slope = mul(at(rates, row), at(byChance, row));
    put(byChance, row, slope);
    put(byChanceAndFactor, row, mul(slope, x));
  }
  const size = 4 * (rows + SPARE_ROWS);
  addNode(node, byChance, 0, size - 1, out, out + size * WIDTH);
}

export function endSums(out: usize): void {
  collapse(out, 8 * (rows + SPARE_ROWS));
}

/** Puts each of these doubles in every lane. */
export function spread(target: usize, doubles: usize, count: i32): void {
  for (let k = 0; k < count; k++) put(target, k, loadSplat(doubles + k * 8));
}

/** Stacks the band of a distribution at `top`, followed by its ends. Returns the new top. */
export function pushBand(top: usize, distribution: usize): usize {
  const bytes = (high - low + 1) * WIDTH;
  memory.copy(top, distribution + low * WIDTH, bytes);
  store<i32>(top + bytes, low);
  store<i32>(top + bytes, high, 4);
  return top + bytes + WIDTH;
}

export let poppedLow: i32 = 0;
export let poppedHigh: i32 = 0;

/** Returns the new top, which is where the state `poppedLow` of the band now lies. */
export function popBand(top: usize): usize {
  poppedLow = load<i32>(top - WIDTH);
  poppedHigh = load<i32>(top - WIDTH, 4);
  return top - (poppedHigh - poppedLow + 2) * WIDTH;
}
