import type { PricingContext } from "../../context";
import { selectNames } from "../../copulas/copula";
import { Refusal } from "../../errors";
import { defaultProbability } from "../../market/curve";
import type { Batch } from "../../simulation/batch";
import { meanOf, standardError, unseenChance } from "../../simulation/estimate";
import { LatentNames } from "../../simulation/latent-names";
import type { PathModel } from "../../simulation/model";
import { type PathPayoff, type Sums, sumPaths } from "../../simulation/paths";
import { planPaths } from "../../simulation/pilot";
import type { Sampling, Stretch } from "../../simulation/sampling";
import type { Steps } from "../../steps";
import { type Distribution, type HorizonRequest, attainableValues, horizonTotal } from "../distribution";
import { nameAmounts, rowAmounts } from "../outcomes";

export interface SimulatedHorizonRequest extends HorizonRequest {
  readonly sampling: Sampling;
}

/** All that a block of paths needs, as plain data. */
export interface HorizonPlan {
  readonly sampling: Sampling;
  /** Each serves the values above its own. None if every name has defaulted. */
  readonly passes: readonly { readonly model: PathModel; readonly above: number }[];
  /** What earlier defaults have added, and the further values that can occur: those that quadrature lists. */
  readonly settled: number;
  readonly values: Float64Array;
  /** What a name adds at each of its levels of recovery, and the share of its defaults at or below each. */
  readonly amounts: readonly number[];
  readonly cumulative: readonly number[];
}

export function* planHorizon(request: SimulatedHorizonRequest, context: PricingContext): Steps<HorizonPlan> {
  const { model, sampling } = request;
  if (model.kind === "skew") {
    const problem = "base correlation is not one model, so it has no paths to count losses on.";
    throw new Refusal({ argument: "method", problem, remedies: ["integrate"] });
  }
  const total = horizonTotal(request, context);
  const { rows, settled, maturity } = total;
  const { names, positions, cumulative } = rows;
  const amounts = rowAmounts(rows, total);
  const plan = { sampling, settled, amounts, cumulative };
  if (names.length === 0) return { ...plan, passes: [], values: Float64Array.of(0) };

  const values = attainableValues(total.lattice()).map(({ value }) => value);
  const stated = {
    copula: selectNames(model.copula, positions),
    probabilities: names.map(({ hazard }) => defaultProbability(hazard, maturity)),
    amounts: nameAmounts(rows, total.amount),
  };
  const { plain, tilted, rareFrom } = yield* planPaths(stated, values.slice(0, -1), sampling);
  const passes = [{ model: plain, above: -1 }, ...(tilted ? [{ model: tilted, above: rareFrom }] : [])];
  return { ...plan, passes, values: Float64Array.from(values) };
}

/** An amount between two listed values is shared between them so that its mean is kept. */
function histogram({ values, amounts, cumulative }: HorizonPlan): PathPayoff {
  const levels = cumulative.length;
  const levelOf = (batch: Batch, name: number, hazard: number): number => {
    const share = -Math.expm1(-hazard) / batch.names.model.probabilities[name];
    let level = 0;
    while (level < levels - 1 && share >= cumulative[level]) level++;
    return level;
  };
  return {
    size: values.length,
    add(batch, sums) {
      const hazards = levels > 1 ? batch.hazardsAtDefault() : undefined;
      for (let path = 0, next = 0; path < batch.size; path++) {
        let amount = 0;
        for (; next < batch.ends[path]; next++) {
          const name = batch.defaults[next];
          amount += amounts[name * levels + (hazards ? levelOf(batch, name, hazards[next]) : 0)];
        }
        let below = 0;
        for (let above = values.length; above - below > 1;) {
          const middle = (below + above) >> 1;
          if (values[middle] <= amount * (1 + 1e-12)) below = middle;
          else above = middle;
        }
        const excess = amount - values[below];
        const share =
          excess > 1e-12 * amount && below + 1 < values.length ? excess / (values[below + 1] - values[below]) : 0;
        sums[below] += (1 - share) * batch.weights[path];
        sums[below + 1] += share * batch.weights[path];
      }
    },
  };
}

export function* sumOutcomes(plan: HorizonPlan, stretch: Stretch): Steps<Sums[]> {
  const found: Sums[] = [];
  for (const { model } of plan.passes) {
    found.push(yield* sumPaths(new LatentNames(model), plan.sampling, stretch, histogram(plan)));
  }
  return found;
}

/** The distribution that a run's sums give. */
export function simulatedDistribution({ values, settled, passes }: HorizonPlan, sums: readonly Sums[]): Distribution {
  if (passes.length === 0) return { values: [settled], probabilities: [1], errors: [0] };
  const [probabilities, errors]: number[][] = [[], []];
  values.forEach((value, k) => {
    const pass = passes.findLastIndex(({ above }) => value > above);
    const mean = meanOf(sums[pass], k);
    probabilities.push(mean.value);
    errors.push(Math.hypot(standardError(mean), unseenChance(sums[pass], k, passes[pass].model)));
  });
  // A value that every path took is as unsure as one that none did.
  const certain = probabilities.indexOf(1);
  if (certain >= 0) errors[certain] = errors.reduce((most, error) => Math.max(most, error));
  return { values: Array.from(values, (value) => settled + value), probabilities, errors };
}
