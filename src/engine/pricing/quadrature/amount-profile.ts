import type { PricingContext } from "../../context";
import type { FactorForm, Factors } from "../../copulas/factor-form";
import { expectation } from "../../loss/expectation";
import { type Integrand, zeros } from "../../loss/integrand";
import { type QuadratureMethod, latticeIntegrand } from "../../loss/payoffs";
import { splitVariance } from "../../loss/split-variance";
import { cappedPayoffs } from "../../loss/strikes";
import { dot } from "../../math/matrix";
import type { Total } from "../../products/payoff";
import type { Steps } from "../../steps";
import { probabilitiesAt } from "../live-names";
import { nameAmounts, rowChances, rowProbabilities } from "../outcomes";
import type { AmountPlan, LatticePass } from "./amount-plan";
import type { Profile, ProfileSample, SampleDate, TimeShape } from "./profile";
import { sharedFactors } from "./shared-factors";
import { timeShape } from "./time-shape";

/** How the blocks of outputs, one for each total, make up what is paid and what is written down. */
export function combineTotals({ totals }: AmountPlan, values: number[], curve: "paid" | "writtenDown"): number[] {
  if (totals.length === 1 && (curve === "writtenDown" || totals[0].payment === 1)) return values;
  const combined = zeros(values.length / totals.length);
  totals.forEach(({ payment = 0 }, total) => {
    const weight = curve === "paid" ? payment : 1;
    for (let k = 0; k < combined.length; k++) combined[k] += weight * values[total * combined.length + k];
  });
  return combined;
}

/** Where one total only stops the premium, the others' payments are the fraction triggered. */
export function triggeredCurve({ totals }: { readonly totals: readonly Total[] }): Profile["triggered"] {
  return totals.every(({ payment }) => payment !== undefined) ? "writtenDown" : "paid";
}

export function amountShape({ rows, passes }: AmountPlan, horizon: number): TimeShape {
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
interface ReadyPass extends LatticePass {
  readonly outputs: readonly number[];
  /** Absent on a split lattice, whose payoffs change with the date. */
  readonly integrand: Integrand | undefined;
  readonly factorsAt: (time: number) => Factors;
}

export class AmountProfile implements Profile {
  readonly size: number;
  readonly hasFlows = false;
  readonly triggered: Profile["triggered"];
  readonly losesPrincipal: boolean;
  /** For each total, what each name adds on average. */
  private readonly amounts: readonly number[][];
  private readonly passes: readonly ReadyPass[];
  private latest = { time: NaN, probabilities: [] as readonly number[] };

  constructor(
    private readonly plan: AmountPlan,
    private readonly method: QuadratureMethod,
    private readonly lattices: "judged" | "trusted",
    context: PricingContext,
  ) {
    const { obligors, rows, outputs } = plan;
    this.size = outputs / plan.totals.length;
    this.triggered = triggeredCurve(plan);
    this.losesPrincipal = plan.totals.some(({ payment }) => payment === 0);
    this.amounts = plan.totals.map(({ amount }) => nameAmounts(rows, amount));
    this.passes = plan.passes.map(({ total, copula, form, lattice, parts }) => {
      const factorsAt = (time: number): Factors => form(rowProbabilities(rows, this.probabilitiesAt(time)));
      return {
        total,
        copula,
        form,
        lattice,
        parts,
        outputs: [...new Set(parts.map(({ output }) => output))],
        integrand: lattice.split
          ? undefined
          : latticeIntegrand(lattice, cappedPayoffs(lattice, parts, outputs, undefined), method),
        factorsAt: (rows.levels === 1 && sharedFactors(obligors, copula, context)) || factorsAt,
      };
    });
  }

  shape(horizon: number): TimeShape {
    return amountShape(this.plan, horizon);
  }

  *sample({ time }: SampleDate, tolerance: number): Steps<ProfileSample> {
    const { plan } = this;
    const { outputs, means } = plan;
    const values = zeros(outputs);
    const errors = zeros(outputs);
    const biases = zeros(outputs);
    for (const { total, output, coefficient } of means) {
      values[output] += coefficient * dot(this.probabilitiesAt(time), this.amounts[total]);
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
    return {
      paid: combineTotals(plan, values, "paid"),
      writtenDown: combineTotals(plan, values, "writtenDown"),
      errors: combineTotals(plan, errors, "writtenDown"),
      biases: combineTotals(plan, biases, "writtenDown"),
    };
  }

  private probabilitiesAt(time: number): readonly number[] {
    if (this.latest.time !== time) this.latest = { time, probabilities: probabilitiesAt(this.plan.rows.names, time) };
    return this.latest.probabilities;
  }

  private splitIntegrand({ lattice, parts }: LatticePass, time: number): Integrand {
    const variance = splitVariance(lattice, rowChances(this.plan.rows, time));
    return latticeIntegrand(lattice, cappedPayoffs(lattice, parts, this.plan.outputs, variance), this.method);
  }
}
