// As `loss-gradient.ts`, on a split lattice with one row to a name. There the payoff's slope is its central
// difference, which commutes with adding a name, so one backward pass gives both.
import { LANES, Lanes, WIDTH, add, mul, splat, sub } from "./lanes";
import { high, low, startBand, trimBand, widenBand } from "./band";
import { rows } from "./conditional";
import { nodes } from "./nodes";
import { byAmount, byChance, byJump, endNode, endSums, layOutRows, probabilities, spread, startNode } from "./gradient";
import { fractionOf, reachOf, unitsOf } from "./steps";
import { at, put } from "./vectors";

/** Writes to `next` the band with this row added. Outside their bands, both may hold anything. */
function addRow(band: usize, next: usize, row: i32, states: i32): void {
  const units = min(unitsOf(row), states);
  const survival = sub(splat(1), at(probabilities, row));
  const further = mul(at(probabilities, row), fractionOf(row));
  const nearer = sub(at(probabilities, row), further);
  let k = high + 1;
  for (widenBand(units + 1, states); k <= high; k++) put(band, k, splat(0));
  const end: usize = (high + 1) * WIDTH;
  let place: usize = low * WIDTH;
  let source = band + place;
  for (const reached = min<usize>(place + units * WIDTH, end); place < reached; place += WIDTH) {
    store<Lanes>(next + place, mul(survival, load<Lanes>(band + place)));
  }
  for (let below = splat(0); place < end; place += WIDTH, source += WIDTH) {
    const mass = load<Lanes>(source);
    const moved = add(mul(nearer, mass), mul(further, below));
    store<Lanes>(next + place, add(mul(survival, load<Lanes>(band + place)), moved));
    below = mass;
  }
}

/** Carries states `from` to `to` of the payoff back through a row. Upwards, as each takes only from those above. */
function removeRow(payoff: usize, row: i32, units: i32, from: i32, to: i32): void {
  const survival = sub(splat(1), at(probabilities, row));
  const further = mul(at(probabilities, row), fractionOf(row));
  const nearer = sub(at(probabilities, row), further);
  for (let k = from; k <= to; k++) {
    const moved = add(mul(nearer, at(payoff, k + units)), mul(further, at(payoff, k + units + 1)));
    put(payoff, k, add(mul(survival, at(payoff, k)), moved));
  }
}

/** Meets the band before a row with the payoff after it, and carries that back as far as `reach` around the band. */
function meetAtRow(band: usize, bottom: i32, top: i32, payoff: usize, row: i32, reach: i32, states: i32): void {
  const units = min(unitsOf(row), states);
  const chance = at(probabilities, row);
  const further = fractionOf(row);
  const nearer = sub(splat(1), further);
  // The payoffs if the row defaults, from one state lower and from this one.
  let before = add(mul(nearer, at(payoff, bottom + units - 1)), mul(further, at(payoff, bottom + units)));
  let upper = at(payoff, bottom + units + 1);
  let here = add(mul(nearer, at(payoff, bottom + units)), mul(further, upper));
  // An earlier name that is made to default lifts the band, however unlikely that was.
  removeRow(payoff, row, units, max(bottom - reach, -1), bottom - 1);
  let rises = splat(0);
  let differences = rises;
  const ahead = payoff + (units + 2) * WIDTH;
  for (let place: usize = bottom * WIDTH, end: usize = (top + 1) * WIDTH; place < end; place += WIDTH) {
    const highest = load<Lanes>(ahead + place);
    const after = add(mul(nearer, upper), mul(further, highest));
    const mass = load<Lanes>(band + place);
    const value = load<Lanes>(payoff + place);
    const rise = sub(here, value);
    store<Lanes>(payoff + place, add(value, mul(chance, rise)));
    rises = add(rises, mul(mass, rise));
    differences = add(differences, mul(mass, sub(after, before)));
    before = here;
    here = after;
    upper = highest;
  }
  removeRow(payoff, row, units, top + 1, min(top + reach, states));
  put(byChance, row, rises);
  put(byJump, row, mul(sub(splat(1), chance), rises));
  put(byAmount, row, mul(chance, differences));
}

/**
 * `payoffs` holds the payoff from state −1 to state `states`, and it is 0 beyond. The derivatives by amount are for two
 * units. `work` is clear as far as its rows and 2 × states + 4 entries, and has room after them for states + 1 entries
 * to every name and one more.
 */
export function sumSplitGradient(states: i32, cutoff: f64, payoffs: usize, work: usize, out: usize): void {
  const payoff = layOutRows(work) + WIDTH;
  // Each band is followed by its two ends.
  const stack = payoff + (2 * states + 3) * WIDTH;
  const ends: usize = states * WIDTH;
  const reach = reachOf(0, rows - 1) + 2;
  for (let node = 0; node < nodes; node += LANES) {
    const negligible = startNode(node, cutoff);
    let band = stack;
    let row = 0;
    for (startBand(band); row < rows && low <= high; row++) {
      store<i32>(band + ends, low);
      store<i32>(band + ends, high, 4);
      addRow(band, band + ends + WIDTH, row, states);
      band += ends + WIDTH;
      trimBand(band, negligible);
    }
    spread(payoff - WIDTH, payoffs, states + 2);
    for (row--; row >= 0; row--) {
      band -= ends + WIDTH;
      meetAtRow(band, load<i32>(band + ends), load<i32>(band + ends, 4), payoff, row, reach, states);
    }
    endNode(node, out);
  }
  endSums(out);
}
