import type { Copula } from "../copulas/copula";
import { expectation } from "../loss/expectation";
import { countLattice } from "../loss/lattice";
import { type Masses, type Payoffs, type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { rateAt } from "../market/curve";
import type { Obligor } from "../market/obligor";
import { factorFormOf, liveNames, probabilitiesAt } from "./pool";
import type { Profile } from "./profile";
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
export function basketProfile(
  basket: Basket,
  obligors: readonly Obligor[],
  copula: Copula,
  method: QuadratureMethod,
): Profile {
  const { names, positions } = liveNames(obligors);
  const layers = liveLayers(basket, obligors.length - names.length);
  const payments = basketPayments(basket, obligors);
  const { usual, excesses } = splitPayments(positions.map((position) => payments[position]));
  const deepest = layers.reduce((most, { last }) => Math.max(most, last), 1);
  const lattice = countLattice(names.length, deepest === names.length ? deepest : deepest - 1);
  const payoffs = layerPayoffs(layers, lattice.states, excesses !== undefined);
  const form = factorFormOf(copula, positions);
  const count = layers.length;
  const largest = Math.max(1, usual);
  return {
    size: count,
    shape: (horizon) => timeShape(names, [form], horizon),
    hasFlows: excesses !== undefined,
    taken: "writtenDown",
    *sample({ time, inside, pace }, tolerance) {
      // Where two names' curves cross at a knot, their order is that of the side being sampled.
      const probabilities = probabilitiesAt(names, excesses ? time + 1e-12 * (inside - time) : time);
      const speeds = excesses?.map(
        (excess, i) => excess * pace * rateAt(names[i].hazard, inside) * (1 - probabilities[i]),
      );
      const integrand = latticeIntegrand(lattice, payoffs, method, speeds);
      const { values, errors } = yield* expectation(form(probabilities), integrand, tolerance / largest);
      const taken = values.slice(0, count);
      return {
        paid: taken.map((probability) => usual * probability),
        writtenDown: taken,
        flows: speeds && values.slice(count),
        errors: taken.map((_, k) => Math.max(largest * errors[k], speeds ? errors[count + k] : 0)),
      };
    },
  };
}
