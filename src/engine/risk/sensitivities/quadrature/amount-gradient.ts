import type { AdjointRequest } from "../../../loss/adjoint";
import { addScaled, zeros } from "../../../loss/integrand";
import { splitVariance } from "../../../loss/split-variance";
import { type CappedPart, cappedByState } from "../../../loss/strikes";
import { type RecoveryLevel, SAME_RECOVERY, meanRecovery } from "../../../market/recovery-levels";
import type { ResolvedUnderlying } from "../../../market/underlying";
import { probabilitiesAt } from "../../../pricing/live-names";
import { amountsByRecovery, nameAmounts, rowChances, rowProbabilities } from "../../../pricing/outcomes";
import type { AmountPlan, LatticePass } from "../../../pricing/quadrature/amount-plan";
import { amountShape, combineTotals, triggeredCurve } from "../../../pricing/quadrature/amount-profile";
import {
  BLOCKS,
  type GradientNames,
  type GradientProfile,
  HAZARD,
  JUMP,
  RECOVERY,
  gradientAt,
} from "./gradient-profile";

const isMean = (levels: readonly RecoveryLevel[], { recovery }: RecoveryLevel): boolean =>
  Math.abs(recovery - meanRecovery(levels)) < SAME_RECOVERY;

/** A name that defaults now settles at its stated recovery, so the levels' mean must be one of them, if of no weight. */
export function withMeanLevel(resolved: ResolvedUnderlying): ResolvedUnderlying {
  const levels = resolved.recoveryLevels;
  if (!levels || levels.some((level) => isMean(levels, level))) return resolved;
  const added = [...levels, { recovery: meanRecovery(levels), weight: 0 }];
  return { ...resolved, recoveryLevels: added.sort((a, b) => a.recovery - b.recovery) };
}

/** For each total and then each name, what that name's default alone writes down. */
function writtenDownAtOnce({ passes, means }: AmountPlan, amounts: readonly number[][]): number[] {
  const count = amounts[0].length;
  const values = zeros(amounts.length * count);
  const add = (total: number, { strike, coefficient }: CappedPart): void => {
    const own = amounts[total];
    for (let i = 0; i < count; i++) values[total * count + i] += coefficient * Math.min(own[i], strike);
  };
  for (const { total, parts } of passes) for (const part of parts) add(total, part);
  for (const part of means) add(part.total, part);
  return values;
}

/** A step from coarser lattices, which is expected to change the derivatives by at most `size` of them. */
export interface Refinement {
  readonly coarser: AmountPlan;
  readonly size: number;
}

function payoffAt(
  time: number,
  rows: AmountPlan["rows"],
  pass: LatticePass,
): Pick<AdjointRequest, "lattice" | "payoff"> {
  // One more state, so that a strike on the last is seen from both sides.
  const lattice = { ...pass.lattice, states: Math.min(pass.lattice.states + 1, pass.lattice.span) };
  const variance = lattice.split ? splitVariance(lattice, rowChances(rows, time)) : undefined;
  return { lattice, payoff: cappedByState(lattice, pass.parts, variance) };
}

/** With a `refinement`, only what that changes. */
export function amountGradient(
  plan: AmountPlan,
  live: GradientNames,
  { recoveryLevels }: ResolvedUnderlying,
  refinement?: Refinement,
): GradientProfile {
  const { totals, rows, passes } = plan;
  const means = refinement ? [] : plan.means;
  const { names, cumulative } = rows;
  const count = names.length;
  const size = BLOCKS * count;
  const jumpRow = recoveryLevels?.findIndex((level) => isMean(recoveryLevels, level)) ?? 0;
  const amounts = totals.map(({ amount }) => nameAmounts(rows, amount));
  const byRecovery = totals.map(({ amount }) => amountsByRecovery(rows, amount));
  const atOnce = refinement ? zeros(totals.length * count) : writtenDownAtOnce(plan, amounts);
  const curves = (values: number[]): GradientProfile["atOnce"] => ({
    paid: combineTotals(plan, values, "paid"),
    writtenDown: combineTotals(plan, values, "writtenDown"),
  });

  return {
    size,
    atOnce: curves(atOnce),
    shape: (horizon) => amountShape(plan, horizon),
    hasFlows: false,
    triggered: triggeredCurve(plan),
    *sample({ time }, tolerance) {
      const probabilities = probabilitiesAt(names, time);
      const values = zeros(totals.length * size);
      const errors = zeros(size);
      for (const [place, pass] of passes.entries()) {
        const { total, form } = pass;
        const coarser = refinement?.coarser.passes[place];
        if (coarser && !coarser.lattice.split && !pass.lattice.split) continue;
        const request = { ...payoffAt(time, rows, pass), probabilities, cumulative, jumpRow };
        const less = coarser && { ...payoffAt(time, rows, coarser), size: refinement.size };
        const factors = form(rowProbabilities(rows, probabilities));
        const found = yield* gradientAt(time, live, factors, request, tolerance, less);
        for (let i = 0; i < count; i++) {
          found.values[RECOVERY * count + i] *= byRecovery[total][i];
          found.errors[RECOVERY * count + i] *= Math.abs(byRecovery[total][i]);
        }
        for (let k = 0; k < size; k++) values[total * size + k] += found.values[k];
        addScaled(errors, found.errors);
      }
      for (const { total, coefficient } of means) {
        probabilities.forEach((probability, i) => {
          const unlessDefaulted = coefficient * (1 - probability) * amounts[total][i];
          values[total * size + HAZARD * count + i] += time * unlessDefaulted;
          values[total * size + JUMP * count + i] += unlessDefaulted;
          values[total * size + RECOVERY * count + i] += coefficient * probability * byRecovery[total][i];
        });
      }
      atOnce.forEach((part, j) => (values[Math.floor(j / count) * size + JUMP * count + (j % count)] -= part));
      return { ...curves(values), errors };
    },
  };
}
