// The distribution of the number of defaults, by the positive recursion d[k] ← d[k](1 − q) + d[k − 1]q.
import { LANES, Lanes, WIDTH, add, allWithin, div, mul, splat, sub, total } from "./lanes";
import { high, low, startBand, trimBand, trimBands, widenBand } from "./band";
import { bulkCounts, findBulk, outliers } from "./bulk";
import { conditionalProbabilities, leadingProbabilities, probabilitiesAndRates, rows } from "./conditional";
import { addNode, massAfter, nodes, pointsFrom, weightsFrom } from "./nodes";
import { addFourNames, quarticOf, writeQuartics } from "./quartics";
import { at, clear, collapse, put } from "./vectors";

/** A node's bulk may err by this many negligible masses beyond twice its allowance, or it is redone name by name. */
const BULK_SLACK: f64 = 16;

/**
 * Writes the weighted sums of P(k defaults), k < `states`, then their checks, to `out`. Returns the weighted mass
 * that fell below `cutoff` or may be misplaced. `bulkAllowance` is the error that `findBulk` may leave, and 0 where
 * the rows do not suit it. `work` holds 7 × rows + states + 90 entries.
 */
export function sumCounts(states: i32, cutoff: f64, bulkAllowance: f64, work: usize, out: usize): f64 {
  const probabilities = work + rows * WIDTH;
  const distribution = probabilities + (rows + 4) * WIDTH;
  const quartics = distribution + states * WIDTH;
  clear(probabilities + rows * WIDTH, 4 + states);
  const hasBulk = bulkAllowance > 0 && findBulk(bulkAllowance, quarticOf(quartics, rows + 3));
  let lost: f64 = 0;
  for (let node = 0; node < nodes; node += LANES) {
    const weight = weightsFrom(node);
    const negligible = div(splat(cutoff), weight);
    let singly = rows;
    let misplaced = splat(0);
    if (hasBulk) {
      const error = bulkCounts(pointsFrom(node), distribution, states, negligible);
      if (allWithin(error, add(splat(2 * bulkAllowance), mul(splat(BULK_SLACK), negligible)))) {
        singly = outliers;
        misplaced = error;
      } else clear(distribution, high + 1);
    }
    if (singly < rows) {
      leadingProbabilities(pointsFrom(node), singly, probabilities);
      clear(probabilities + singly * WIDTH, 3);
    } else {
      conditionalProbabilities(pointsFrom(node), probabilities, work);
      startBand(distribution);
    }
    writeQuartics(probabilities, singly, quartics);
    let dropped = trimBand(distribution, negligible);
    for (let row = 0; row < singly && low <= high; row += 4) {
      widenBand(4, states);
      addFourNames(distribution, quarticOf(quartics, row));
      dropped = add(dropped, trimBand(distribution, negligible));
    }
    addNode(node, distribution, low, high, out, out + states * WIDTH);
    clear(distribution + low * WIDTH, high - low + 1);
    lost += total(mul(weight, add(dropped, misplaced)));
    if (low > high && massAfter(node, dropped) <= rows * cutoff) {
      lost += massAfter(node, add(dropped, misplaced));
      break;
    }
  }
  collapse(out, 2 * states);
  return lost;
}

/** One name's step of the recursion and of flow[k] = Σ rate[i] × P(k names other than i have defaulted). */
export function addNameWithFlow(distribution: usize, flow: usize, q: Lanes, rate: Lanes, from: i32, to: i32): void {
  const survival = sub(splat(1), q);
  let massBelow = splat(0);
  let flowBelow = massBelow;
  for (let k = from; k <= to; k++) {
    const mass = at(distribution, k);
    const current = at(flow, k);
    put(flow, k, add(add(mul(current, survival), mul(flowBelow, q)), mul(rate, mass)));
    put(distribution, k, add(mul(mass, survival), mul(massBelow, q)));
    massBelow = mass;
    flowBelow = current;
  }
}

/**
 * As `sumCounts`, followed by the sums and checks of the flow: the rate at which default k + 1 arrives, with each
 * name weighted as its speeds are. No name is ever divided out. `work` holds 3 × rows + 2 × states entries.
 */
export function sumCountsAndFlow(states: i32, cutoff: f64, work: usize, out: usize): void {
  const probabilities = work + rows * WIDTH;
  const rates = probabilities + rows * WIDTH;
  const distribution = rates + rows * WIDTH;
  const flow = distribution + states * WIDTH;
  for (let node = 0; node < nodes; node += LANES) {
    probabilitiesAndRates(pointsFrom(node), probabilities, rates, work);
    startBand(distribution);
    for (let row = 0; row < rows && low <= high; row++) {
      widenBand(1, states);
      addNameWithFlow(distribution, flow, at(probabilities, row), at(rates, row), low, high);
      trimBands(distribution, flow, splat(cutoff));
    }
    addNode(node, distribution, low, high, out, out + states * WIDTH);
    addNode(node, flow, low, high, out + 2 * states * WIDTH, out + 3 * states * WIDTH);
    clear(distribution, 2 * states);
  }
  collapse(out, 4 * states);
}
