// The distribution of the number of defaults, by the positive recursion d[k] ← d[k](1 − q) + d[k − 1]q.
import { LANES, Lanes, WIDTH, add, div, mul, splat, sub, total } from "./lanes";
import { high, low, startBand, trimBand, trimBands, widenBand } from "./band";
import { conditionalProbabilities, conditionalRates, rows } from "./conditional";
import { addNode, nodes, pointsFrom, weightsFrom } from "./nodes";
import { at, clear, collapse, put } from "./vectors";

/** Four names in one pass, as their generating polynomial: a quarter of the memory traffic, and fewer operations. */
export function addFourNames(distribution: usize, probabilities: usize): void {
  const one = splat(1);
  const q0 = at(probabilities, 0);
  const q1 = at(probabilities, 1);
  const q2 = at(probabilities, 2);
  const q3 = at(probabilities, 3);
  const a0 = mul(sub(one, q0), sub(one, q1));
  const a1 = add(mul(q0, sub(one, q1)), mul(q1, sub(one, q0)));
  const a2 = mul(q0, q1);
  const b0 = mul(sub(one, q2), sub(one, q3));
  const b1 = add(mul(q2, sub(one, q3)), mul(q3, sub(one, q2)));
  const b2 = mul(q2, q3);
  const c0 = mul(a0, b0);
  const c1 = add(mul(a0, b1), mul(a1, b0));
  const c2 = add(add(mul(a0, b2), mul(a2, b0)), mul(a1, b1));
  const c3 = add(mul(a1, b2), mul(a2, b1));
  const c4 = mul(a2, b2);

  // What earlier states have already contributed to the next four.
  let next1 = splat(0);
  let next2 = next1;
  let next3 = next1;
  let next4 = next1;
  for (let state = distribution + low * WIDTH, last = distribution + high * WIDTH; state <= last; state += WIDTH) {
    const mass = load<Lanes>(state);
    store<Lanes>(state, add(next1, mul(c0, mass)));
    next1 = add(next2, mul(c1, mass));
    next2 = add(next3, mul(c2, mass));
    next3 = add(next4, mul(c3, mass));
    next4 = mul(c4, mass);
  }
}

/**
 * Writes the weighted sums of P(k defaults), k < `states`, then their checks, to `out`. Returns the weighted mass
 * that fell below `cutoff`. `work` is clear, and holds 2 × rows + states + 4 entries.
 */
export function sumCounts(states: i32, cutoff: f64, work: usize, out: usize): f64 {
  const probabilities = work + rows * WIDTH;
  const distribution = probabilities + (rows + 4) * WIDTH;
  let dropped = splat(0);
  for (let node = 0; node < nodes; node += LANES) {
    const weight = weightsFrom(node);
    const negligible = div(splat(cutoff), weight);
    conditionalProbabilities(pointsFrom(node), probabilities, work);
    startBand(distribution);
    for (let row = 0; row < rows && low <= high; row += 4) {
      widenBand(4, states);
      addFourNames(distribution, probabilities + row * WIDTH);
      dropped = add(dropped, mul(weight, trimBand(distribution, negligible)));
    }
    addNode(node, distribution, low, high, out, out + states * WIDTH);
    clear(distribution + low * WIDTH, high - low + 1);
  }
  collapse(out, 2 * states);
  return total(dropped);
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
    conditionalProbabilities(pointsFrom(node), probabilities, work);
    conditionalRates(pointsFrom(node), rates, work);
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
