import { expectation } from "../loss/expectation";
import { zeros } from "../loss/integrand";
import { type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { cappedPayoffs, splitVariance } from "../loss/strikes";
import type { Obligor } from "../market/obligor";
import { probabilitiesAt } from "./pool";
import type { Profile } from "./profile";
import { timeShape } from "./time-shape";
import { type Side, type Tranches, amountOf, outstandingTranches } from "./tranche";
import { type Rows, type TranchePlan, rowChances, rowProbabilities } from "./tranche-plan";

/** Levels of recovery have the name's own as their mean, so they do not change this. */
function meanAmount(side: Side, { names, shares }: Rows, probabilities: readonly number[]): number {
  let mean = 0;
  for (let i = 0; i < names.length; i++) mean += probabilities[i] * amountOf(side, shares[i], names[i].recovery);
  return mean;
}

export function trancheProfile(
  deal: Tranches,
  obligors: readonly Obligor[],
  { rows, outputs, passes, means }: TranchePlan,
  method: QuadratureMethod,
): Profile {
  const count = deal.tranches.length;
  const bothSides = (values: number[]): number[] =>
    deal.amortise ? values.slice(0, count).map((value, k) => value + values[count + k]) : values;
  const exact = passes.map(({ lattice, parts }) =>
    lattice.split ? undefined : latticeIntegrand(lattice, cappedPayoffs(lattice, parts, outputs, undefined), method),
  );
  return {
    outstanding: outstandingTranches(deal, obligors),
    shape: (horizon) =>
      timeShape(
        rows.names,
        passes.map(
          ({ form }) =>
            (own) =>
              form(rowProbabilities(rows, own)),
        ),
        horizon,
      ),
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
          if (lattice.split) biases[output] += Math.abs(found.values[outputs + output]);
        }
      }
      const paid = deal.amortise ? values.slice(0, count) : values;
      return { paid, writtenDown: bothSides(values), errors: bothSides(errors), biases: bothSides(biases) };
    },
  };
}
