// The upper tail of a loss on a lattice, for books of thousands of names with one row each. Only the states from
// `floor` up to `states` are of interest, so a node whose losses lie wholly below or above them needs no recursion.
import { LANES, Lanes, WIDTH, add, anyAbove, div, mul, splat, sub } from "./lanes";
import { high, low, setBand, startBand, trimBand } from "./band";
import { conditionalProbabilities, rows } from "./conditional";
import { addName } from "./losses";
import { addNode, nodes, pointsFrom, weightsFrom } from "./nodes";
import { fractionOf, unitsOf } from "./steps";
import { at, clear, collapse, put } from "./vectors";

let probabilities: usize = 0;
let mean = splat(0);
let variance = splat(0);
let longestStep: i32 = 0;
let negligible = splat(0);

/** Takes 2 × rows entries of `work`. Without `splits`, a step is its mean, as if the lattice were exact. */
function startNode(node: i32, cutoff: f64, splits: bool, work: usize): void {
  const chances = (probabilities = work + rows * WIDTH);
  conditionalProbabilities(pointsFrom(node), chances, work);
  const noise = splat(splits ? 1 : 0);
  let first = splat(0);
  let second = first;
  let longest = 0;
  for (let row = 0, count = rows; row < count; row++) {
    const fraction = fractionOf(row);
    const step = add(splat(unitsOf(row)), fraction);
    const added = mul(at(chances, row), step);
    const split = mul(mul(noise, at(chances, row)), mul(fraction, sub(splat(1), fraction)));
    first = add(first, added);
    second = add(second, add(mul(added, sub(step, added)), split));
    longest = max(longest, unitsOf(row) + 1);
  }
  mean = first;
  variance = second;
  longestStep = longest;
  negligible = div(splat(cutoff), weightsFrom(node));
}

/** Whether, by Bernstein's inequality, the loss strays this far from its mean with a chance below exp(−depth). */
function isRemote(distance: Lanes, depth: f64): bool {
  const needed = mul(splat(2 * depth), add(variance, mul(distance, splat(f64(longestStep) / 3))));
  return !anyAbove(splat(0), distance) && !anyAbove(needed, mul(distance, distance));
}

const isBelow = (floor: i32, depth: f64): bool => isRemote(sub(splat(floor - 0.5), mean), depth);
const isAbove = (states: i32, depth: f64): bool => isRemote(sub(mean, splat(states - 0.5)), depth);

/** The sums and check of E[(loss − centre)²]. `work` holds 2 × rows entries. */
export function sumMoments(centre: f64, work: usize, out: usize): void {
  for (let node = 0; node < nodes; node += LANES) {
    startNode(node, 0, false, work);
    const gap = sub(mean, splat(centre));
    put(work, 0, add(variance, mul(gap, gap)));
    addNode(node, work, 0, 0, out, out + WIDTH);
  }
  collapse(out, 2);
}

function addRow(distribution: usize, row: i32, states: i32): void {
  if (low > high) return;
  addName(distribution, 0, probabilities, row, states);
  trimBand(distribution, negligible);
}

/**
 * Writes to `out` the sums of the states from `floor` on, of P(loss ≥ states) and of E[(loss − states)⁺], and then
 * their checks. `work` is clear, and holds 2 × rows + states + 2 entries.
 */
export function sumTail(floor: i32, states: i32, cutoff: f64, work: usize, out: usize): void {
  const distribution = work + 2 * rows * WIDTH;
  const size = states - floor + 2;
  const sums = out - floor * WIDTH;
  const checks = sums + size * WIDTH;
  const depth = -Math.log(cutoff * (rows + states));
  for (let node = 0; node < nodes; node += LANES) {
    startNode(node, cutoff, true, work);
    if (isBelow(floor, depth)) continue;
    let beyond = splat(1);
    let excess = sub(mean, splat(states));
    if (!isAbove(states, depth)) {
      startBand(distribution);
      for (let row = 0; row < rows; row++) addRow(distribution, row, states);
      for (let k = low; k <= high; k++) {
        beyond = sub(beyond, at(distribution, k));
        excess = add(excess, mul(splat(states - k), at(distribution, k)));
      }
      addNode(node, distribution, max(low, floor), high, sums, checks);
      clear(distribution, states);
    }
    put(distribution, states, beyond);
    put(distribution, states + 1, excess);
    addNode(node, distribution, states, states + 1, sums, checks);
  }
  collapse(out, 2 * size);
}

/** A slot holds the ends of a band, and then its states. */
function save(slot: usize, distribution: usize): void {
  store<i32>(slot, low);
  store<i32>(slot, high, 4);
  if (low <= high) memory.copy(slot + WIDTH, distribution + low * WIDTH, (high - low + 1) * WIDTH);
}

function restore(slot: usize, distribution: usize, states: i32): void {
  setBand(load<i32>(slot), load<i32>(slot, 4));
  clear(distribution, states);
  if (low <= high) memory.copy(distribution + low * WIDTH, slot + WIDTH, (high - low + 1) * WIDTH);
}

/**
 * `spared` is each state's chance of ending outside the tail, given the names after this row, and `slot` holds the
 * distribution of those before it. Takes `spared` back past the row, and returns that chance given its default.
 */
function stepBack(slot: usize, spared: usize, row: i32, states: i32): Lanes {
  const q = at(probabilities, row);
  const fraction = fractionOf(row);
  const moved = min(unitsOf(row), states) * WIDTH;
  let given = splat(0);
  let mass = slot + WIDTH;
  let state = spared + load<i32>(slot) * WIDTH;
  for (const last = spared + load<i32>(slot, 4) * WIDTH; state <= last; state += WIDTH, mass += WIDTH) {
    const near = load<Lanes>(state + moved);
    const after = add(near, mul(fraction, sub(load<Lanes>(state + moved, WIDTH), near)));
    const without = load<Lanes>(state);
    given = add(given, mul(load<Lanes>(mass), after));
    store<Lanes>(state, add(without, mul(q, sub(after, without))));
  }
  return given;
}

/**
 * The sums and checks of each name's chance of defaulting in the tail. `outside` has each state's share that is not
 * in the tail: 1 below `floor`. The recursion runs forwards once, keeping every `run`th distribution, and then again
 * for each run of names as the tail is carried back through it, so that memory grows as √rows.
 * `work` is clear, and holds 2 × rows + 3 × states + 1 entries, and 2 × run slots of states + 1.
 */
export function sumTailShares(
  floor: i32,
  states: i32,
  cutoff: f64,
  outside: usize,
  run: i32,
  work: usize,
  out: usize,
): void {
  const distribution = work + 2 * rows * WIDTH;
  const spared = distribution + states * WIDTH;
  const slot = (states + 1) * WIDTH;
  const kept = spared + (2 * states + 1) * WIDTH;
  const recent = kept + run * slot;
  const depth = -Math.log(cutoff * (rows + states));
  for (let node = 0; node < nodes; node += LANES) {
    startNode(node, cutoff, true, work);
    if (isBelow(floor, depth)) continue;
    if (!isAbove(states, depth)) {
      const lastRun = (rows - 1) / run;
      clear(distribution, states);
      startBand(distribution);
      for (let row = 0; row < lastRun * run; row++) {
        if (row % run === 0) save(kept + (row / run) * slot, distribution);
        addRow(distribution, row, states);
      }
      save(kept + lastRun * slot, distribution);
      for (let k = 0; k < states; k++) put(spared, k, splat(load<f64>(outside + k * 8)));
      for (let first = lastRun * run; first >= 0; first -= run) {
        const count = min(run, rows - first);
        restore(kept + (first / run) * slot, distribution, states);
        for (let j = 0; j < count; j++) {
          save(recent + j * slot, distribution);
          addRow(distribution, first + j, states);
        }
        for (let j = count - 1; j >= 0; j--) {
          const inTail = sub(splat(1), stepBack(recent + j * slot, spared, first + j, states));
          put(probabilities, first + j, mul(at(probabilities, first + j), inTail));
        }
      }
    }
    addNode(node, probabilities, 0, rows - 1, out, out + rows * WIDTH);
  }
  collapse(out, 2 * rows);
}
