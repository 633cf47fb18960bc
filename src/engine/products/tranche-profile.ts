import type { FactorForm, Factors } from "../copulas/factor-form";
import { expectation } from "../loss/expectation";
import { type Integrand, zeros } from "../loss/integrand";
import { type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { cappedPayoffs, splitVariance } from "../loss/strikes";
import type { Steps } from "../steps";
import { probabilitiesAt } from "./pool";
import type { Profile, Sample, SampleDate, TimeShape } from "./profile";
import { sharedFactors } from "./shared-factors";
import { timeShape } from "./time-shape";
import { type Side, type Tranches, amountOf } from "./tranche";
import { type Pass, type Rows, type TranchePlan, rowChances, rowProbabilities } from "./tranche-plan";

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

/** A pass, with what stays the same from date to date. */
interface ReadyPass extends Pass {
  readonly outputs: readonly number[];
  /** Absent on a split lattice, whose payoffs change with the date. */
  readonly integrand: Integrand | undefined;
  readonly factorsAt: (time: number) => Factors;
}

export class TrancheProfile implements Profile {
  readonly size: number;
  readonly hasFlows = false;
  readonly taken = "paid";
  private readonly passes: readonly ReadyPass[];
  private latest = { time: NaN, probabilities: [] as readonly number[] };

  constructor(
    private readonly deal: Tranches,
    private readonly plan: TranchePlan,
    private readonly method: QuadratureMethod,
    private readonly lattices: "judged" | "trusted",
  ) {
    const { obligors, rows, outputs } = plan;
    this.size = deal.tranches.length;
    this.passes = plan.passes.map(({ side, copula, form, lattice, parts }) => {
      const factorsAt = (time: number): Factors => form(rowProbabilities(rows, this.probabilitiesAt(time)));
      return {
        side,
        copula,
        form,
        lattice,
        parts,
        outputs: [...new Set(parts.map(({ output }) => output))],
        integrand: lattice.split
          ? undefined
          : latticeIntegrand(lattice, cappedPayoffs(lattice, parts, outputs, undefined), method),
        factorsAt: rows.outcomes === 1 ? sharedFactors(obligors, copula, factorsAt) : factorsAt,
      };
    });
  }

  shape(horizon: number): TimeShape {
    return trancheShape(this.plan, horizon);
  }

  *sample({ time }: SampleDate, tolerance: number): Steps<Sample> {
    const { rows, outputs, means } = this.plan;
    const values = zeros(outputs);
    const errors = zeros(outputs);
    const biases = zeros(outputs);
    for (const { side, output, coefficient } of means) {
      values[output] += coefficient * meanAmount(side, rows, this.probabilitiesAt(time));
    }
    for (const pass of this.passes) {
      const found = yield* expectation(
        pass.factorsAt(time),
        pass.integrand ?? this.splitIntegrand(pass, time),
        tolerance,
      );
      for (const output of pass.outputs) {
        values[output] += found.values[output];
        errors[output] += found.errors[output];
        if (pass.lattice.split && this.lattices === "judged")
          biases[output] += Math.abs(found.values[outputs + output]);
      }
    }
    const paid = this.deal.amortise ? values.slice(0, this.size) : values;
    return {
      paid,
      writtenDown: this.bothSides(values),
      errors: this.bothSides(errors),
      biases: this.bothSides(biases),
    };
  }

  private probabilitiesAt(time: number): readonly number[] {
    if (this.latest.time !== time) this.latest = { time, probabilities: probabilitiesAt(this.plan.rows.names, time) };
    return this.latest.probabilities;
  }

  private splitIntegrand({ lattice, parts }: Pass, time: number): Integrand {
    const variance = splitVariance(lattice, rowChances(this.plan.rows, time));
    return latticeIntegrand(lattice, cappedPayoffs(lattice, parts, this.plan.outputs, variance), this.method);
  }

  private bothSides(values: number[]): number[] {
    return this.deal.amortise ? values.slice(0, this.size).map((value, k) => value + values[this.size + k]) : values;
  }
}
