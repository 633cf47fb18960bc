// The distribution of a loss on a lattice, by the positive recursion d[k] ← d[k](1 − q) + d[k − u]q.
import { LANES, Lanes, WIDTH, add, div, mul, splat, sub, total } from "./lanes";
import { high, low, startBand, trimBand, widenBand } from "./band";
import { conditionalProbabilities, rows } from "./conditional";
import { addNode, massAfter, nodes, pointsFrom, weightsFrom } from "./nodes";
import { fractionOf, isSplit, outcomes, reachOf, unitsOf } from "./steps";
import { at, clear, collapse } from "./vectors";

/** target ← keep × target + q × (source moved up by the row's step). Downwards, so that they may be one array. */
function addOutcome(target: usize, source: usize, keep: Lanes, q: Lanes, row: i32): void {
  const units = unitsOf(row);
  const bottom = target + low * WIDTH;
  const reached = bottom + units * WIDTH;
  const shift = source - target - units * WIDTH;
  let state = target + high * WIDTH;
  if (isSplit(row) && state >= reached) {
    const further = mul(q, fractionOf(row));
    const nearer = sub(q, further);
    let mass = load<Lanes>(state + shift);
    for (; state > reached; state -= WIDTH) {
      const below = load<Lanes>(state + shift - WIDTH);
      store<Lanes>(state, add(add(mul(keep, load<Lanes>(state)), mul(nearer, mass)), mul(further, below)));
      mass = below;
    }
    store<Lanes>(state, add(mul(keep, load<Lanes>(state)), mul(nearer, mass)));
    state -= WIDTH;
  }
  for (; state >= reached; state -= WIDTH) {
    store<Lanes>(state, add(mul(keep, load<Lanes>(state)), mul(q, load<Lanes>(state + shift))));
  }
  for (; state >= bottom; state -= WIDTH) store<Lanes>(state, mul(keep, load<Lanes>(state)));
}

/** Adds the name whose rows start at `first`. */
export function addName(distribution: usize, copy: usize, probabilities: usize, first: i32, states: i32): void {
  const last = first + outcomes - 1;
  widenBand(reachOf(first, last), states);
  if (outcomes > 1) memory.copy(copy + low * WIDTH, distribution + low * WIDTH, (high - low + 1) * WIDTH);
  addOutcome(distribution, distribution, sub(splat(1), at(probabilities, last)), at(probabilities, first), first);
  for (let row = first + 1; row <= last; row++) {
    addOutcome(distribution, copy, splat(1), sub(at(probabilities, row), at(probabilities, row - 1)), row);
  }
}

/** As `sumCounts`, for the steps that are set. `work` is clear, and holds 2 × rows + 2 × states entries. */
export function sumLosses(states: i32, cutoff: f64, work: usize, out: usize): f64 {
  const probabilities = work + rows * WIDTH;
  const distribution = probabilities + rows * WIDTH;
  const copy = distribution + states * WIDTH;
  let lost: f64 = 0;
  for (let node = 0; node < nodes; node += LANES) {
    const weight = weightsFrom(node);
    const negligible = div(splat(cutoff), weight);
    conditionalProbabilities(pointsFrom(node), probabilities, work);
    startBand(distribution);
    let dropped = splat(0);
    for (let row = 0; row < rows && low <= high; row += outcomes) {
      addName(distribution, copy, probabilities, row, states);
      dropped = add(dropped, trimBand(distribution, negligible));
    }
    addNode(node, distribution, low, high, out, out + states * WIDTH);
    clear(distribution + low * WIDTH, high - low + 1);
    lost += total(mul(weight, dropped));
    const rest = low > high ? massAfter(node, dropped) : Infinity;
    if (rest <= rows * cutoff) {
      lost += rest;
      break;
    }
  }
  collapse(out, 2 * states);
  return lost;
}
