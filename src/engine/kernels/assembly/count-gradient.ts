// Every name's effect on a payoff of the number of defaults, four names to a pass.
import { LANES, Lanes, WIDTH, add, div, mul, splat, sub, total } from "./lanes";
import { high, low, startBand, trimBand, widenBand } from "./band";
import { bulkCounts } from "./bulk";
import { rows } from "./conditional";
import { nodes, pointsFrom, risksRise } from "./nodes";
import { addFourNames, quarticOf, removeFourNames, writeQuartics } from "./quartics";
import { byAmount, byChance, byJump, endNode, endSums, layOutRows, probabilities, spread, startNode } from "./gradient";
import { popBand, poppedHigh, poppedLow, pushBand } from "./gradient";
import { at, clear, mix, put } from "./vectors";

/** A payoff's expected value without each of the four names from `row`. `band` holds the names before them. */
function leaveEachOut(band: usize, payoff: usize, row: i32, out: usize): void {
  // The expected payoff if 0 to 3 of the four default.
  let e0 = splat(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  const last = payoff + poppedHigh * WIDTH;
  for (let state = payoff + poppedLow * WIDTH; state <= last; state += WIDTH, band += WIDTH) {
    const mass = load<Lanes>(band);
    e0 = add(e0, mul(mass, load<Lanes>(state)));
    e1 = add(e1, mul(mass, load<Lanes>(state, WIDTH)));
    e2 = add(e2, mul(mass, load<Lanes>(state, 2 * WIDTH)));
    e3 = add(e3, mul(mass, load<Lanes>(state, 3 * WIDTH)));
  }
  for (let pair = 0; pair < 4; pair += 2) {
    // First the other pair is averaged out, and then the name's partner.
    const first = at(probabilities, row + 2 - pair);
    const second = at(probabilities, row + 3 - pair);
    const middle = mix(e1, e2, first);
    const alone = mix(mix(e0, e1, first), middle, second);
    const withPartner = mix(middle, mix(e2, e3, first), second);
    put(out, row + pair, mix(alone, withPartner, at(probabilities, row + pair + 1)));
    put(out, row + pair + 1, mix(alone, withPartner, at(probabilities, row + pair)));
  }
}

function stepBack(band: usize, payoff: usize, quartics: usize, row: i32, out: usize): void {
  leaveEachOut(band, payoff, row, out);
  // Without a name that has surely defaulted, the band lies one state lower.
  removeFourNames(payoff, quarticOf(quartics, row), max(poppedLow - 1, 0), poppedHigh);
}

/**
 * After k other defaults, a name's own adds `rises[k]` to the payoff, and `slopes[k]` for each unit more that it
 * loses. Both are 0 from `states` on, and `slopes` may be absent. `work` is clear as far as its rows and 3 × states +
 * 8 entries, and has room after them for states + 6 entries to every four rows. With `hasBulk`, the bulk's
 * defaults count beside the rows'. Returns the bulk's weighted error, as the rows' rates magnify it.
 */
export function sumCountGradient(
  states: i32,
  cutoff: f64,
  hasBulk: bool,
  rises: usize,
  slopes: usize,
  work: usize,
  out: usize,
): f64 {
  const distribution = layOutRows(work);
  const rise = distribution + states * WIDTH;
  const slope = rise + (states + 4) * WIDTH;
  const quartics = slope + (states + 4) * WIDTH;
  const stack = quarticOf(quartics, rows + 3);
  let misplaced: f64 = 0;
  for (let node = 0; node < nodes; node += LANES) {
    const negligible = startNode(node, cutoff);
    writeQuartics(probabilities, rows, quartics);
    let top = stack;
    let row = 0;
    if (hasBulk)
      misplaced += cutoff * total(div(bulkCounts(pointsFrom(node), distribution, states, negligible), negligible));
    else startBand(distribution);
    let dropped = hasBulk ? trimBand(distribution, negligible) : splat(0);
    for (; row < rows && low <= high; row += 4) {
      top = pushBand(top, distribution);
      widenBand(4, states);
      addFourNames(distribution, quarticOf(quartics, row));
      dropped = add(dropped, trimBand(distribution, negligible));
    }
    // Later nodes leave no more mass within the states, and a name's rates average 1 over all nodes.
    if (low > high && risksRise && total(dropped) <= rows * cutoff) break;
    clear(distribution, states);

    spread(rise, rises, states);
    if (slopes) spread(slope, slopes, states);
    for (row -= 4; row >= 0; row -= 4) {
      top = popBand(top);
      stepBack(top, rise, quartics, row, byChance);
      if (slopes) stepBack(top, slope, quartics, row, byAmount);
    }
    for (row = 0; row < rows; row++) {
      const q = at(probabilities, row);
      put(byJump, row, mul(sub(splat(1), q), at(byChance, row)));
      put(byAmount, row, mul(q, at(byAmount, row)));
    }
    endNode(node, out);
  }
  endSums(out);
  return misplaced;
}
