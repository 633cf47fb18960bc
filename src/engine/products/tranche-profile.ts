import type { FactorForm } from "../copulas/factor-form";
import { expectation } from "../loss/expectation";
import { zeros } from "../loss/integrand";
import { type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { cappedPayoffs, splitVariance } from "../loss/strikes";
import { probabilitiesAt } from "./pool";
import type { Profile, TimeShape } from "./profile";
import { timeShape } from "./time-shape";
import { type Side, type Tranches, amountOf } from "./tranche";
import { type Rows, type TranchePlan, rowChances, rowProbabilities } from "./tranche-plan";

/** Levels of recovery have the name's own as their mean, so they do not change this. */
function meanAmount(side: Side, { names, shares }: Rows, probabilities: readonly number[]): number {
  let mean = 0;
  for (let i = 0; i < names.length; i++) mean += probabilities[i] * amountOf(side, shares[i], names[i].recovery);
  return mean;
}

export function trancheShape({ rows, passes }: TranchePlan, horizon: number): TimeShape {
  const byName =
    (form: FactorForm): FactorForm =>
    (probabilities) =>
      form(rowProbabilities(rows, probabilities));
  return timeShape(
    rows.names,
    passes.map(({ form }) => byName(form)),
    horizon,
  );
}

export function trancheProfile(
  deal: Tranches,
  plan: TranchePlan,
  method: QuadratureMethod,
  lattices: "judged" | "trusted",
): Profile {
  const { rows, outputs, passes, means } = plan;
  const count = deal.tranches.length;
  const bothSides = (values: number[]): number[] =>
    deal.amortise ? values.slice(0, count).map((value, k) => value + values[count + k]) : values;
  const exact = passes.map(({ lattice, parts }) =>
    lattice.split ? undefined : latticeIntegrand(lattice, cappedPayoffs(lattice, parts, outputs, undefined), method),
  );
  return {
    size: count,
    shape: (horizon) => trancheShape(plan, horizon),
    hasFlows: false,
    taken: "paid",
    *sample({ time }, tolerance) {
      const probabilities = probabilitiesAt(rows.names, time);
      const [values, errors, biases] = [zeros(outputs), zeros(outputs), zeros(outputs)];
      for (const { side, output, coefficient } of means) {
        values[output] += coefficient * meanAmount(side, rows, probabilities);
      }
      for (const [p, { form, lattice, parts }] of passes.entries()) {
        const integrand =
          exact[p] ??
          latticeIntegrand(
            lattice,
            cappedPayoffs(lattice, parts, outputs, splitVariance(lattice, rowChances(rows, time))),
            method,
          );
        const found = yield* expectation(form(rowProbabilities(rows, probabilities)), integrand, tolerance);
        for (const output of new Set(parts.map((part) => part.output))) {
          values[output] += found.values[output];
          errors[output] += found.errors[output];
          if (lattice.split && lattices === "judged") biases[output] += Math.abs(found.values[outputs + output]);
        }
      }
      const paid = deal.amortise ? values.slice(0, count) : values;
      return { paid, writtenDown: bothSides(values), errors: bothSides(errors), biases: bothSides(biases) };
    },
  };
}
