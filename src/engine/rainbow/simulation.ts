import { Refusal } from "../errors";
import { discountFactor } from "../market/curve";
import { sum } from "../math/lists";
import { normalQuantile } from "../math/special";
import { insideUnitInterval } from "../pricing/live-names";
import { exactly, meanOf, plus, standardError } from "../simulation/estimate";
import { LatentNames } from "../simulation/latent-names";
import { withLoadings } from "../simulation/loadings";
import type { PathModel } from "../simulation/model";
import { type PathPayoff, type Sums, sumPaths } from "../simulation/paths";
import { REPLICATES, type Sampling, type Stretch } from "../simulation/sampling";
import type { Steps } from "../steps";
import { type Rainbow, type RainbowPrice, directionOf, logPricesOf, singlePayoffs } from "./option";

export interface SimulatedRainbow extends Rainbow {
  readonly sampling: Sampling;
}

export interface RainbowPlan extends SimulatedRainbow {
  readonly passes: readonly { readonly model: PathModel }[];
}

/** Assets are drawn as names that are sure to default: the hazard at which one does gives its uniform. */
export function* planRainbow(request: SimulatedRainbow): Steps<RainbowPlan> {
  const ones = request.assets.map(() => 1);
  const copula = yield* withLoadings(request.copula, ones.length);
  return { ...request, copula, passes: [{ model: { copula, probabilities: ones, amounts: ones, tilts: [] } }] };
}

/** The control, which is the sum of the options on each asset alone, and its square; then each payoff, and that × it. */
function rainbowPayoff(plan: RainbowPlan): PathPayoff {
  const { layers, strike } = plan;
  const [logPrices, direction] = [logPricesOf(plan), directionOf(plan)];
  const prices = new Float64Array(logPrices.length);
  const paidOn = (first: number, last: number): number => {
    let paid = 0;
    for (let rank = first; rank <= last; rank++) paid += Math.max(direction * (prices[rank - 1] - strike), 0);
    return paid;
  };
  return {
    size: 2 + 2 * layers.length,
    cost: 1.5e-4 * prices.length,
    add(batch, sums) {
      const hazards = batch.hazardsAtDefault();
      for (let path = 0, next = 0; path < batch.size; path++) {
        for (; next < batch.ends[path]; next++) {
          const asset = batch.defaults[next];
          const score = normalQuantile(insideUnitInterval(-Math.expm1(-hazards[next])));
          prices[asset] = Math.exp(logPrices[asset].mean + logPrices[asset].deviation * score);
        }
        prices.sort();
        const control = paidOn(1, prices.length);
        sums[0] += control;
        sums[1] += control * control;
        for (let k = 0; k < layers.length; k++) {
          const { first, last } = layers[k];
          const paid = paidOn(first, last) / (last - first + 1);
          sums[2 + 2 * k] += paid;
          sums[3 + 2 * k] += paid * control;
        }
      }
    },
  };
}

export function* sumRainbowPaths(plan: RainbowPlan, stretch: Stretch): Steps<Sums[]> {
  return [yield* sumPaths(new LatentNames(plan.passes[0].model), plan.sampling, stretch, rainbowPayoff(plan))];
}

/** Each mean payoff, less its regression on the control, whose own mean Black's formula gives. */
export function simulatedRainbow(plan: RainbowPlan, sums: Sums): RainbowPrice[] {
  const discount = discountFactor(plan.forwards, plan.maturity);
  const control = meanOf(sums, 0);
  const variance = meanOf(sums, 1).value - control.value ** 2;
  const surprise = plus(control, exactly(sum(singlePayoffs(plan))), -1);
  return plan.layers.map((_, k) => {
    const paid = meanOf(sums, 2 + 2 * k);
    const slope = variance > 0 ? (meanOf(sums, 3 + 2 * k).value - paid.value * control.value) / variance : 0;
    const corrected = plus(paid, surprise, -Math.min(Math.max(slope, 0), 1));
    // On Sobol points, a control that is much wilder than the payoff adds more error than it takes.
    const best = standardError(corrected) < 0.8 * standardError(paid) ? corrected : paid;
    return { price: discount * Math.max(best.value, 0), error: discount * standardError(best) };
  });
}

/** A price from a handful of paths would look as good as any other. */
export function checkPathsPay({ layers }: RainbowPlan, sums: Sums): void {
  const rare = layers.find((_, k) => sums.filter((row) => row[2 + 2 * k] > 0).length <= REPLICATES / 2);
  if (!rare) return;
  throw new Refusal({
    kind: "no-solution",
    argument: "strike",
    problem: `the option on rank ${rare.first} is so far out of the money that too few paths pay to give it a price.`,
    remedies: ["more-paths", "factor-form"],
  });
}
