import type { Copula } from "../copulas/copula";
import type { FactorForm, Factors } from "../copulas/factor-form";
import { expectation } from "../loss/expectation";
import type { Estimate, Integrand } from "../loss/integrand";
import { countLattice } from "../loss/lattice";
import { type Masses, type Payoffs, type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { rateAt } from "../market/curve";
import type { Obligor } from "../market/obligor";
import type { Steps } from "../steps";
import { factorFormOf, liveNames, probabilitiesAt } from "./pool";
import type { Profile, Sample, SampleDate, TimeShape } from "./profile";
import { sharedFactors } from "./shared-factors";
import { timeShape } from "./time-shape";

/** One contract on the `first` to the `last` default, counted from 1. Its legs are the mean of those ranks'. */
export interface Layer {
  readonly first: number;
  readonly last: number;
}

/** Contracts on the ranks of one portfolio. */
export interface Basket {
  readonly kind: "basket";
  readonly layers: readonly Layer[];
  /** What a rank pays: a swap the loss of the name that takes it, a note that name's recovery. */
  readonly pays: "loss" | "recovery";
}

/** What each name pays when it takes a rank. */
export function basketPayments({ pays }: Basket, obligors: readonly Obligor[]): number[] {
  if (pays === "recovery") return obligors.map(({ recovery }) => recovery);
  const meanNotional = obligors.reduce((sum, { notional }) => sum + notional, 0) / obligors.length;
  return obligors.map(({ recovery, notional }) => ((1 - recovery) * notional) / meanNotional);
}

/** A layer's ranks among the names still alive, each with its part of the notional. None is left if last < first. */
export interface LiveLayer extends Layer {
  readonly weight: number;
}

export function liveLayers({ layers }: Basket, defaults: number): LiveLayer[] {
  return layers.map(({ first, last }) => ({
    first: Math.max(first - defaults, 1),
    last: last - defaults,
    weight: 1 / (last - first + 1),
  }));
}

/** The fraction of each layer that earlier defaults have left. */
export function outstandingLayers({ layers }: Basket, obligors: readonly Obligor[]): number[] {
  const defaults = obligors.filter(({ defaulted }) => defaulted).length;
  return layers.map(({ first, last }) => Math.min(Math.max((last - defaults) / (last - first + 1), 0), 1));
}

/** Each layer's chance of being taken, then with `flows` the rate at which it is. */
export function layerPayoffs(layers: readonly LiveLayer[], states: number, flows: boolean): Payoffs {
  return {
    size: flows ? 2 * layers.length : layers.length,
    bound: 1,
    values({ of, start, beyond, flowStart }: Masses) {
      // atLeast[j] is P(at least states − j defaults). Summing from the top keeps the digits of remote ranks.
      const atLeast = [beyond];
      for (let count = states - 1; count > 0; count--) atLeast.push(atLeast[atLeast.length - 1] + of[start + count]);
      const values: number[] = [];
      for (const { first, last, weight } of layers) {
        let sum = 0;
        for (let rank = first; rank <= last; rank++) sum += atLeast[states - rank];
        values.push(weight * sum);
      }
      for (const { first, last, weight } of flows ? layers : []) {
        let sum = 0;
        for (let rank = first; rank <= last; rank++) sum += of[flowStart + rank - 1];
        values.push(weight * sum);
      }
      return values;
    },
  };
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
export class BasketProfile implements Profile {
  readonly size: number;
  readonly hasFlows: boolean;
  readonly taken = "writtenDown";
  private readonly names: readonly Obligor[];
  private readonly payments: ReturnType<typeof splitPayments>;
  private readonly form: FactorForm;
  private readonly factorsAt: (time: number) => Factors;
  private readonly integrand: (speeds?: readonly number[]) => Integrand;

  constructor(basket: Basket, obligors: readonly Obligor[], copula: Copula, method: QuadratureMethod) {
    const { names, positions } = liveNames(obligors);
    const layers = liveLayers(basket, obligors.length - names.length);
    const payments = basketPayments(basket, obligors);
    this.payments = splitPayments(positions.map((position) => payments[position]));
    this.hasFlows = this.payments.excesses !== undefined;
    const deepest = layers.reduce((most, { last }) => Math.max(most, last), 1);
    const lattice = countLattice(names.length, deepest === names.length ? deepest : deepest - 1);
    const payoffs = layerPayoffs(layers, lattice.states, this.hasFlows);
    const form = factorFormOf(copula, positions);
    this.size = layers.length;
    this.names = names;
    this.form = form;
    this.factorsAt = sharedFactors(obligors, copula, (time) => form(probabilitiesAt(names, time)));
    this.integrand = (speeds) => latticeIntegrand(lattice, payoffs, method, speeds);
  }

  shape(horizon: number): TimeShape {
    return timeShape(this.names, [this.form], horizon);
  }

  *sample(date: SampleDate, tolerance: number): Steps<Sample> {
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

  private withFlows({ time, inside, pace }: SampleDate, excesses: number[], tolerance: number): Steps<Estimate> {
    // Where two names' curves cross at a knot, their order is that of the side being sampled.
    const probabilities = probabilitiesAt(this.names, time + 1e-12 * (inside - time));
    const speeds = excesses.map(
      (excess, i) => excess * pace * rateAt(this.names[i].hazard, inside) * (1 - probabilities[i]),
    );
    return expectation(this.form(probabilities), this.integrand(speeds), tolerance);
  }
}
