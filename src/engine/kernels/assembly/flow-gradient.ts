// Every name's effect on the rate at which the others trigger a payoff of the number of defaults.
import { LANES, WIDTH, add, loadSplat, mul, splat, sub } from "./lanes";
import { high, low, startBand, trimBands, widenBand } from "./band";
import { rows } from "./conditional";
import { addNameWithFlow } from "./counts";
import { nodes } from "./nodes";
import { byChance, byJump, endNode, endSums, layOutRows, probabilities, rates, spread, startNode } from "./gradient";
import { popBand, poppedHigh, poppedLow, pushBand } from "./gradient";
import { at, clear, mix, put } from "./vectors";

/**
 * For name i, Σ over the others j of speeds[j] × rate[j] × E[bends[defaults of neither]], where `bends` are the
 * payoff's second differences. `work` is clear as far as its rows and 4 × states + 2 entries, and has room after them
 * for 2 × states + 2 entries to every row.
 */
export function sumFlowGradient(states: i32, cutoff: f64, bends: usize, speeds: usize, work: usize, out: usize): void {
  const distribution = layOutRows(work);
  const flow = distribution + states * WIDTH;
  const bend = flow + states * WIDTH;
  const laterFlow = bend + (states + 1) * WIDTH;
  const stack = laterFlow + (states + 1) * WIDTH;
  for (let node = 0; node < nodes; node += LANES) {
    const negligible = startNode(node, cutoff);
    let top = stack;
    let row = 0;
    for (startBand(distribution); row < rows && low <= high; row++) {
      top = pushBand(pushBand(top, distribution), flow);
      widenBand(1, states);
      const rate = mul(at(rates, row), loadSplat(speeds + row * 8));
      addNameWithFlow(distribution, flow, at(probabilities, row), rate, low, high);
      trimBands(distribution, flow, negligible);
    }
    clear(distribution, 2 * states);

    spread(bend, bends, states);
    clear(laterFlow, states);
    for (row--; row >= 0; row--) {
      const flows = popBand(top);
      top = popBand(flows);
      let sum = splat(0);
      for (let k = poppedLow; k <= poppedHigh; k++) {
        sum = add(sum, add(mul(at(flows, k - poppedLow), at(bend, k)), mul(at(top, k - poppedLow), at(laterFlow, k))));
      }
      const q = at(probabilities, row);
      put(byChance, row, sum);
      put(byJump, row, mul(sub(splat(1), q), sum));
      const rate = mul(at(rates, row), loadSplat(speeds + row * 8));
      for (let k = max(poppedLow - 2, 0); k <= poppedHigh; k++) {
        put(laterFlow, k, add(mix(at(laterFlow, k), at(laterFlow, k + 1), q), mul(rate, at(bend, k))));
        put(bend, k, mix(at(bend, k), at(bend, k + 1), q));
      }
    }
    endNode(node, out);
  }
  endSums(out);
}
