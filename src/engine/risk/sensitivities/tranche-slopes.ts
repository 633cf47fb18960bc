import { addScaled, zeros } from "../../loss/integrand";
import { cappedByState, splitVariance } from "../../loss/strikes";
import type { Obligor } from "../../market/obligor";
import { probabilitiesAt } from "../../products/pool";
import { type RecoveryLevel, type Side, type Tranches, amountOf } from "../../products/tranche";
import { type TranchePlan, rowChances, rowProbabilities } from "../../products/tranche-plan";
import { trancheShape } from "../../products/tranche-profile";
import { BLOCKS, HAZARD, JUMP, RECOVERY, type SlopeNames, type SlopeProfile } from "./slope-profile";
import { slopesAt, withEveryKnot } from "./slope-profile";

const isLevelOf = ({ recovery }: Obligor, level: RecoveryLevel): boolean => Math.abs(level.recovery - recovery) < 1e-9;

/** A name that defaults now settles at its stated recovery, so that must be among the levels, if with no weight. */
export function withStatedRecovery(deal: Tranches, name: Obligor): Tranches {
  const levels = deal.recoveryLevels;
  if (!levels || levels.some((level) => isLevelOf(name, level))) return deal;
  const added = [...levels, { recovery: name.recovery, weight: 0 }];
  return { ...deal, recoveryLevels: added.sort((a, b) => a.recovery - b.recovery) };
}

/** What the default of each name alone takes from the tranche, through one side. */
function takenAtOnce(side: Side, { rows, passes, means }: TranchePlan): number[] {
  const parts = [
    ...passes.flatMap((pass) => (pass.side === side ? pass.parts : [])),
    ...means.filter((part) => part.side === side),
  ];
  return rows.names.map(({ recovery }, i) => {
    const amount = amountOf(side, rows.shares[i], recovery);
    return parts.reduce((sum, { strike, coefficient }) => sum + coefficient * Math.min(amount, strike), 0);
  });
}

export function trancheSlopes(deal: Tranches, plan: TranchePlan, live: SlopeNames): SlopeProfile {
  const { rows, passes, means } = plan;
  const { names, shares, cumulative } = rows;
  const count = names.length;
  const size = BLOCKS * count;
  const jumpRow = deal.recoveryLevels?.findIndex((level) => isLevelOf(names[0], level)) ?? 0;
  const atOnce = { loss: takenAtOnce("loss", plan), recovered: takenAtOnce("recovered", plan) };
  const byRecovery = (side: Side, i: number): number => (side === "loss" ? -shares[i] : shares[i]);
  const bothSides = ({ loss, recovered }: Record<Side, number[]>): number[] =>
    deal.amortise ? loss.map((value, k) => value + recovered[k]) : loss;

  return {
    size,
    atOnce: { paid: atOnce.loss, writtenDown: bothSides(atOnce) },
    shape: (horizon) => withEveryKnot(trancheShape(plan, horizon), names),
    hasFlows: false,
    taken: "paid",
    *sample({ time }, tolerance) {
      const probabilities = probabilitiesAt(names, time);
      const sides = { loss: zeros(size), recovered: zeros(size) };
      const errors = zeros(size);
      for (const { side, form, lattice: own, parts } of passes) {
        // One more state, so that a strike on the last is seen from both sides.
        const lattice = { ...own, states: Math.min(own.states + 1, own.span) };
        const variance = lattice.split ? splitVariance(lattice, rowChances(rows, time)) : undefined;
        const request = {
          lattice,
          payoff: cappedByState(lattice, parts, variance),
          probabilities,
          cumulative,
          jumpRow,
        };
        const found = yield* slopesAt(time, live, form(rowProbabilities(rows, probabilities)), request, tolerance);
        for (let i = 0; i < count; i++) {
          found.values[RECOVERY * count + i] *= byRecovery(side, i);
          found.errors[RECOVERY * count + i] *= shares[i];
        }
        addScaled(sides[side], found.values);
        addScaled(errors, found.errors);
      }
      for (const { side, coefficient } of means) {
        probabilities.forEach((probability, i) => {
          const unlessDefaulted = coefficient * (1 - probability) * amountOf(side, shares[i], names[i].recovery);
          sides[side][HAZARD * count + i] += time * unlessDefaulted;
          sides[side][JUMP * count + i] += unlessDefaulted;
          sides[side][RECOVERY * count + i] += coefficient * probability * byRecovery(side, i);
        });
      }
      for (let i = 0; i < count; i++) {
        sides.loss[JUMP * count + i] -= atOnce.loss[i];
        sides.recovered[JUMP * count + i] -= atOnce.recovered[i];
      }
      return { paid: sides.loss, writtenDown: bothSides(sides), errors };
    },
  };
}
