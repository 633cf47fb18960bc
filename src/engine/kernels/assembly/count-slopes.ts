// Every name's effect on a payoff of the number of defaults, four names to a pass.
import { LANES, Lanes, WIDTH, add, mul, splat, sub } from "./lanes";
import { high, low, startBand, trimBand, widenBand } from "./band";
import { rows } from "./conditional";
import { addFourNames } from "./counts";
import { nodes } from "./nodes";
import { byAmount, byChance, byJump, endNode, endSums, layOutRows, probabilities, spread, startNode } from "./slopes";
import { popBand, poppedHigh, poppedLow, pushBand } from "./slopes";
import { at, clear, mix, put } from "./vectors";

/**
 * Carries a payoff back through the four names from `row`, and writes its expected value without each of them.
 * `band` is the distribution of the names before.
 */
function removeFourNames(band: usize, payoff: usize, row: i32, without: usize): void {
  const one = splat(1);
  const q0 = at(probabilities, row);
  const q1 = at(probabilities, row + 1);
  const q2 = at(probabilities, row + 2);
  const q3 = at(probabilities, row + 3);
  const a0 = mul(sub(one, q0), sub(one, q1));
  const a1 = add(mul(q0, sub(one, q1)), mul(q1, sub(one, q0)));
  const a2 = mul(q0, q1);
  const b0 = mul(sub(one, q2), sub(one, q3));
  const b1 = add(mul(q2, sub(one, q3)), mul(q3, sub(one, q2)));
  const b2 = mul(q2, q3);

  // The expected payoff if m of the four default.
  let e0 = splat(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  const last = payoff + poppedHigh * WIDTH;
  for (let state = payoff + poppedLow * WIDTH, from = band; state <= last; state += WIDTH, from += WIDTH) {
    const mass = load<Lanes>(from);
    e0 = add(e0, mul(mass, load<Lanes>(state)));
    e1 = add(e1, mul(mass, load<Lanes>(state, WIDTH)));
    e2 = add(e2, mul(mass, load<Lanes>(state, 2 * WIDTH)));
    e3 = add(e3, mul(mass, load<Lanes>(state, 3 * WIDTH)));
  }
  const b = add(add(mul(b0, e0), mul(b1, e1)), mul(b2, e2));
  const bAndOne = add(add(mul(b0, e1), mul(b1, e2)), mul(b2, e3));
  const a = add(add(mul(a0, e0), mul(a1, e1)), mul(a2, e2));
  const aAndOne = add(add(mul(a0, e1), mul(a1, e2)), mul(a2, e3));
  put(without, row, mix(b, bAndOne, q1));
  put(without, row + 1, mix(b, bAndOne, q0));
  put(without, row + 2, mix(a, aAndOne, q3));
  put(without, row + 3, mix(a, aAndOne, q2));

  const c0 = mul(a0, b0);
  const c1 = add(mul(a0, b1), mul(a1, b0));
  const c2 = add(add(mul(a0, b2), mul(a2, b0)), mul(a1, b1));
  const c3 = add(mul(a1, b2), mul(a2, b1));
  const c4 = mul(a2, b2);
  // Without a name that has surely defaulted, the band lies one state lower.
  for (let state = payoff + max(poppedLow - 1, 0) * WIDTH; state <= last; state += WIDTH) {
    const near = add(mul(c0, load<Lanes>(state)), mul(c1, load<Lanes>(state, WIDTH)));
    const far = add(mul(c2, load<Lanes>(state, 2 * WIDTH)), mul(c3, load<Lanes>(state, 3 * WIDTH)));
    store<Lanes>(state, add(add(near, far), mul(c4, load<Lanes>(state, 4 * WIDTH))));
  }
}

/**
 * After k other defaults, a name's own adds `rises[k]` to the payoff, and `slopes[k]` for each unit more that it
 * loses. Both are 0 from `states` on, and `slopes` may be absent. `work` is clear as far as its rows and 3 × states +
 * 8 entries, and has room after them for states + 1 entries to every four rows.
 */
export function sumCountSlopes(states: i32, cutoff: f64, rises: usize, slopes: usize, work: usize, out: usize): void {
  const distribution = layOutRows(work);
  const rise = distribution + states * WIDTH;
  const slope = rise + (states + 4) * WIDTH;
  const stack = slope + (states + 4) * WIDTH;
  for (let node = 0; node < nodes; node += LANES) {
    const negligible = startNode(node, cutoff);
    let top = stack;
    let row = 0;
    for (startBand(distribution); row < rows && low <= high; row += 4) {
      top = pushBand(top, distribution);
      widenBand(4, states);
      addFourNames(distribution, probabilities + row * WIDTH);
      trimBand(distribution, negligible);
    }
    clear(distribution, states);

    spread(rise, rises, states);
    if (slopes) spread(slope, slopes, states);
    for (row -= 4; row >= 0; row -= 4) {
      top = popBand(top);
      removeFourNames(top, rise, row, byChance);
      if (slopes) removeFourNames(top, slope, row, byAmount);
    }
    for (row = 0; row < rows; row++) {
      const q = at(probabilities, row);
      put(byJump, row, mul(sub(splat(1), q), at(byChance, row)));
      put(byAmount, row, mul(q, at(byAmount, row)));
    }
    endNode(node, out);
  }
  endSums(out);
}
