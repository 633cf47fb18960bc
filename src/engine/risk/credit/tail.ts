// A exposures's loss near its quantile, on one lattice.
import type { Factors } from "../../copulas/factor-form";
import { expectation } from "../../loss/expectation";
import { largestSize } from "../../loss/integrand";
import type { Lattice } from "../../loss/lattice";
import { sum } from "../../math/lists";
import type { Steps } from "../../steps";
import type { Exposures } from "./exposures";
import { type Window, shareIntegrand, tailIntegrand } from "./integrands";

/** Losses of a tally that are this close are one loss, added up in two ways. */
const ROUNDING = 1e-13;

/** A step past the last state may as well end there, and the kernels' whole numbers cannot hold every step. */
function shortened(lattice: Lattice, floor: number): Window {
  const { states } = lattice;
  const fractions = lattice.fractions.map((fraction, row) => (lattice.units[row] < states ? fraction : 0));
  return { ...lattice, floor, fractions, units: lattice.units.map((units) => Math.min(units, states)) };
}

/** The quantile lies among the places from `first` up to `end`, which share one loss. */
export interface Quantile {
  readonly first: number;
  readonly end: number;
  readonly probability: number;
  /** The share of their probability that is in the tail. */
  readonly share: number;
  readonly loss: number;
}

/** Places count the states by ascending loss, from the floor. */
export class Tail {
  private constructor(
    private readonly window: Window,
    /** P(loss ≥ place), up to the place past the last state. */
    private readonly atLeast: readonly number[],
    /** E[(loss − that place)⁺]. */
    private readonly beyond: number,
    private readonly slack: number,
    /** A bound on the error of each probability. */
    readonly error: number,
  ) {}

  /** The states from the loss `lowest` on, each probability to `tolerance`. */
  static *of(exposures: Exposures, factors: Factors, lattice: Lattice, lowest: number, tolerance: number): Steps<Tail> {
    const { unit, states, tally } = lattice;
    const window = shortened(lattice, tally ? 0 : Math.min(Math.max(Math.floor(lowest / unit), 0), states - 1));
    const scale = Math.max(states, (sum(window.units) + sum(window.fractions)) / 10);
    const { values, errors } = yield* expectation(factors, tailIntegrand(window, scale), tolerance);
    const cutOff = exposures.amounts.map(
      (amount, i) => exposures.probabilities[i] * Math.max(amount - states * unit, 0),
    );
    const beyond = tally ? 0 : Math.max(values.at(-1)!, 0) * scale * unit + sum(cutOff);
    return new Tail(window, values.slice(0, -1), beyond, tolerance, largestSize(errors));
  }

  private get places(): number {
    return this.atLeast.length - 1;
  }

  private lossAt(place: number): number {
    const { tally, floor, unit } = this.window;
    return tally ? tally.amounts[Math.min(place, this.places - 1)] : (floor + place) * unit;
  }

  /** The least loss that is exceeded with at most this chance. Undefined where that lies outside the window. */
  quantile(chance: number): Quantile | undefined {
    const { atLeast, window } = this;
    let end = atLeast.findIndex((probability) => probability <= chance + this.slack);
    if (end <= 0) return undefined;
    let first = end - 1;
    const loss = this.lossAt(first);
    while (first > 0 && this.lossAt(first - 1) >= loss * (1 - ROUNDING)) first--;
    while (end < this.places && this.lossAt(end) <= loss * (1 + ROUNDING)) end++;
    const probability = atLeast[first] - atLeast[end];
    const share = Math.min(Math.max((chance - atLeast[end]) / probability, 0), 1);
    // A state of a split lattice stands for the losses within half a unit of it. State 0 is mostly no default at all.
    return {
      first,
      end,
      probability,
      share,
      loss: window.split && loss > 0 ? loss + (0.5 - share) * window.unit : loss,
    };
  }

  /** The mean loss in the tail of this chance. */
  shortfall({ first, end }: Quantile, chance: number): number {
    let excess = this.beyond;
    for (let place = end; place <= this.places; place++) {
      excess += Math.max(this.atLeast[place], 0) * (this.lossAt(place) - this.lossAt(place - 1));
    }
    return this.lossAt(first) + excess / chance;
  }

  /** Each name's chance of defaulting in the tail, which takes the same share of every outcome at the quantile. */
  *chancesIn({ first, end, share }: Quantile, factors: Factors, tolerance: number): Steps<number[]> {
    const { window } = this;
    const { tally, floor } = window;
    const outside = new Array<number>(tally ? window.states : floor + end).fill(tally ? 0 : 1);
    for (let place = 0; place < end; place++)
      outside[tally ? tally.order[place] : floor + place] = place < first ? 1 : 1 - share;
    const narrow = tally ? window : shortened({ ...window, states: floor + end }, floor + first);
    const { values } = yield* expectation(factors, shareIntegrand(narrow, outside), tolerance);
    return values.map((chance) => Math.max(chance, 0));
  }
}
