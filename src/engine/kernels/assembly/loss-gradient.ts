// Every name's effect on a payoff of the loss on a lattice.
import { LANES, Lanes, WIDTH, add, mul, splat, sub } from "./lanes";
import { high, low, startBand, trimBand } from "./band";
import { rows } from "./conditional";
import { addName } from "./losses";
import { nodes } from "./nodes";
import { byAmount, byChance, byJump, endNode, endSums, layOutRows, probabilities, spread, startNode } from "./gradient";
import { popBand, poppedHigh, poppedLow, pushBand } from "./gradient";
import { fractionOf, isSplit, outcomes, reachOf, unitsOf } from "./steps";
import { addScaled, at, clear, mix, put } from "./vectors";

/** The expected payoff of the popped band, moved up by `units`. The payoff is 0 from `states` on. */
function expectedAt(band: usize, payoff: usize, units: i32, states: i32): Lanes {
  let sum = splat(0);
  let other = sum;
  const last = payoff + min(poppedHigh + units, states - 1) * WIDTH;
  let state = payoff + min(poppedLow + units, states) * WIDTH;
  // Two sums, so that each addition need not wait for the one before.
  for (; state < last; state += 2 * WIDTH, band += 2 * WIDTH) {
    sum = add(sum, mul(load<Lanes>(band), load<Lanes>(state)));
    other = add(other, mul(load<Lanes>(band, WIDTH), load<Lanes>(state, WIDTH)));
  }
  if (state === last) sum = add(sum, mul(load<Lanes>(band), load<Lanes>(state)));
  return add(sum, other);
}

function expectedAfter(band: usize, payoff: usize, row: i32, states: i32): Lanes {
  const near = expectedAt(band, payoff, unitsOf(row), states);
  return isSplit(row) ? mix(near, expectedAt(band, payoff, unitsOf(row) + 1, states), fractionOf(row)) : near;
}

/** The chance that this row is the one by which its name, whose rows start at `first`, has defaulted. */
function chanceOf(row: i32, first: i32): Lanes {
  return row === first ? at(probabilities, row) : sub(at(probabilities, row), at(probabilities, row - 1));
}

/** Carries a payoff back through a name with one row, in place. Upwards, as each state takes only from those above. */
function removeRow(payoff: usize, row: i32, from: i32, to: i32, states: i32): void {
  const units = min(unitsOf(row), states);
  const survival = sub(splat(1), at(probabilities, row));
  const further = mul(at(probabilities, row), fractionOf(row));
  const nearer = sub(at(probabilities, row), further);
  const shift = units * WIDTH;
  let k = from;
  for (let state = payoff + k * WIDTH, last = min(to, states - 2 - units); k <= last; k++, state += WIDTH) {
    const moved = add(mul(nearer, load<Lanes>(state + shift)), mul(further, load<Lanes>(state + shift, WIDTH)));
    store<Lanes>(state, add(mul(survival, load<Lanes>(state)), moved));
  }
  if (k === states - 1 - units && k <= to) {
    put(payoff, k, add(mul(survival, at(payoff, k)), mul(nearer, at(payoff, k + units))));
    k++;
  }
  for (; k <= to; k++) put(payoff, k, mul(survival, at(payoff, k)));
}

/** Carries states `from` to `to` of a payoff back through the name whose rows start at `first`. */
function removeName(payoff: usize, copy: usize, first: i32, from: i32, to: i32, states: i32): void {
  if (outcomes === 1) return removeRow(payoff, first, from, to, states);
  const survival = sub(splat(1), at(probabilities, first + outcomes - 1));
  for (let k = from; k <= to; k++) put(copy, k, mul(survival, at(payoff, k)));
  for (let row = first; row < first + outcomes; row++) {
    const units = min(unitsOf(row), states);
    const further = mul(chanceOf(row, first), fractionOf(row));
    addScaled(copy, payoff + units * WIDTH, sub(chanceOf(row, first), further), from, min(to, states - 1 - units));
    if (isSplit(row)) addScaled(copy, payoff + (units + 1) * WIDTH, further, from, min(to, states - 2 - units));
  }
  memory.copy(payoff + from * WIDTH, copy + from * WIDTH, (to - from + 1) * WIDTH);
}

/**
 * `payoffs` holds the payoff in each state, and then its slope. Both are 0 from `states` on. A name that defaults now
 * takes its row number `jump`. `work` is clear as far as its rows and 4 × states entries, and has room after them for
 * states + 1 entries to every name.
 */
export function sumLossGradient(states: i32, cutoff: f64, payoffs: usize, jump: i32, work: usize, out: usize): void {
  const distribution = layOutRows(work);
  const copy = distribution + states * WIDTH;
  const payoff = copy + states * WIDTH;
  const slope = payoff + states * WIDTH;
  const stack = slope + states * WIDTH;
  const reach = reachOf(0, rows - 1);
  for (let node = 0; node < nodes; node += LANES) {
    const negligible = startNode(node, cutoff);
    let top = stack;
    let first = 0;
    for (startBand(distribution); first < rows && low <= high; first += outcomes) {
      top = pushBand(top, distribution);
      addName(distribution, copy, probabilities, first, states);
      trimBand(distribution, negligible);
    }
    clear(distribution, states);

    spread(payoff, payoffs, 2 * states);
    for (first -= outcomes; first >= 0; first -= outcomes) {
      top = popBand(top);
      let next = expectedAt(top, payoff, 0, states);
      let expected = next;
      for (let row = first + outcomes - 1; row >= first; row--) {
        const after = expectedAfter(top, payoff, row, states);
        put(byChance, row, sub(after, next));
        put(byAmount, row, mul(chanceOf(row, first), expectedAfter(top, slope, row, states)));
        if (row === first + jump) put(byJump, first, after);
        expected = add(expected, mul(at(probabilities, row), sub(after, next)));
        next = after;
      }
      put(byJump, first, sub(at(byJump, first), expected));
      // An earlier name that is made to default lifts the band, however unlikely that was.
      removeName(payoff, copy, first, max(poppedLow - reach, 0), min(poppedHigh + reach, states - 1), states);
      removeName(slope, copy, first, poppedLow, poppedHigh, states);
    }
    endNode(node, out);
  }
  endSums(out);
}
