import type { PricingContext } from "../../context";
import type { Copula } from "../../copulas/copula";
import type { FactorForm, Factors } from "../../copulas/factor-form";
import { expectation } from "../../loss/expectation";
import type { Expectation, Integrand } from "../../loss/integrand";
import { type WeightedLayer, layerLattice, layerPayoffs } from "../../loss/layers";
import { type QuadratureMethod, latticeIntegrand } from "../../loss/payoffs";
import { rateAt } from "../../market/curve";
import type { Obligor } from "../../market/obligor";
import { type OnDefault, type Total, settledAmount } from "../../products/payoff";
import type { Steps } from "../../steps";
import { factorFormOf, liveNames, probabilitiesAt } from "../live-names";
import { nameAmounts } from "../outcomes";
import type { Profile, ProfileSample, SampleDate, TimeShape } from "./profile";
import { sharedFactors } from "./shared-factors";
import { timeShape } from "./time-shape";

/** Each contract's ranks among the names still alive. */
export function liveLayers(total: Total, obligors: readonly Obligor[]): WeightedLayer[] {
  const defaults = settledAmount(total, obligors);
  return total.slices.map(({ low, high, width }) => ({
    first: Math.max(low - defaults, 0) + 1,
    last: high - defaults,
    weight: 1 / width,
  }));
}

/** The payment of the live names: the middle of their range, and how far each name's lies from it. */
export function splitPayments(payments: readonly number[]): { usual: number; excesses: number[] | undefined } {
  const [least, most] = [Math.min(...payments), Math.max(...payments)];
  const usual = (least + most) / 2;
  return { usual, excesses: most - least > 1e-14 * most ? payments.map((payment) => payment - usual) : undefined };
}

/**
 * Every rank pays the usual payment, and where names differ, also the excess of the name that takes it. That excess
 * arrives at the rate Σ excessᵢ × dqᵢ/dt × P(k − 1 others have defaulted) (Laurent and Gregory, 2002).
 */
export class RankProfile implements Profile {
  readonly size: number;
  readonly hasFlows: boolean;
  readonly triggered = "writtenDown";
  private readonly names: readonly Obligor[];
  private readonly payments: ReturnType<typeof splitPayments>;
  private readonly form: FactorForm;
  private readonly factorsAt: (time: number) => Factors;
  private readonly integrand: (speeds?: readonly number[]) => Integrand;

  constructor(
    total: Total<OnDefault>,
    obligors: readonly Obligor[],
    copula: Copula,
    method: QuadratureMethod,
    context: PricingContext,
  ) {
    const live = liveNames(obligors);
    const { names, positions } = live;
    const layers = liveLayers(total, obligors);
    this.payments = splitPayments(nameAmounts(live, total.payment));
    this.hasFlows = this.payments.excesses !== undefined;
    const lattice = layerLattice(layers, names.length);
    const payoffs = layerPayoffs(layers, lattice.states, this.hasFlows);
    const form = factorFormOf(copula, positions);
    this.size = layers.length;
    this.names = names;
    this.form = form;
    this.factorsAt = sharedFactors(obligors, copula, context) ?? ((time) => form(probabilitiesAt(names, time)));
    this.integrand = (speeds) => latticeIntegrand(lattice, payoffs, method, speeds);
  }

  shape(horizon: number): TimeShape {
    return timeShape(this.names, [this.form], horizon);
  }

  *sample(date: SampleDate, tolerance: number): Steps<ProfileSample> {
    const { usual, excesses } = this.payments;
    const largest = Math.max(1, usual);
    const { values, errors } = yield* excesses
      ? this.withFlows(date, excesses, tolerance / largest)
      : expectation(this.factorsAt(date.time), this.integrand(), tolerance / largest);
    const { size } = this;
    const paid: number[] = [];
    const bounds: number[] = [];
    for (let k = 0; k < size; k++) {
      paid.push(usual * values[k]);
      bounds.push(Math.max(largest * errors[k], excesses ? errors[size + k] : 0));
    }
    return { paid, writtenDown: values.slice(0, size), flows: excesses && values.slice(size), errors: bounds };
  }

  private withFlows({ time, inside, jacobian }: SampleDate, excesses: number[], tolerance: number): Steps<Expectation> {
    // Where two names' curves cross at a knot, their order is that of the side being sampled.
    const probabilities = probabilitiesAt(this.names, time + 1e-12 * (inside - time));
    const speeds = excesses.map(
      (excess, i) => excess * jacobian * rateAt(this.names[i].hazard, inside) * (1 - probabilities[i]),
    );
    return expectation(this.form(probabilities), this.integrand(speeds), tolerance);
  }
}
