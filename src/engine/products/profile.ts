import { zeros } from "../loss/integrand";
import type { Obligor } from "../market/obligor";
import type { Steps } from "../steps";

/** What is expected of each contract by one date, per unit of its notional and counted from today. */
export interface Sample {
  /** Protection paid. */
  readonly paid: readonly number[];
  /** Notional that no longer earns premium. */
  readonly writtenDown: readonly number[];
  /** The pace × the rate of further protection, which is not counted in `paid`. */
  readonly flows?: readonly number[];
  /** Bounds on the errors of all three. */
  readonly errors: readonly number[];
  /** Bounds on further errors, which come from a lattice and which no tolerance reduces. */
  readonly biases?: readonly number[];
}

export function nothingYet(contracts: number): Sample {
  const nothing = zeros(contracts);
  return { paid: nothing, writtenDown: nothing, errors: nothing };
}

export interface SampleDate {
  readonly time: number;
  /** A time on the same side of every hazard curve's knot, as a rate jumps there. */
  readonly inside: number;
  /** What a rate per year is multiplied by. */
  readonly pace: number;
}

export interface TimeShape {
  /** Ascending times at which the functions have a kink. */
  readonly knots: readonly number[];
  /** Whether they may also turn sharply elsewhere, as when one name overtakes another that moves in step with it. */
  readonly abrupt: boolean;
  /** The names that default in strict order of their probabilities. */
  readonly inStep: readonly Obligor[];
}

/** Contracts on one portfolio, as functions of time. This is all that the legs need of a product. */
export interface Profile {
  /** The number of contracts. */
  readonly size: number;
  /** Where the functions are not smooth, up to this time. */
  shape(horizon: number): TimeShape;
  readonly hasFlows: boolean;
  /** The curve that is the fraction taken by defaults. */
  readonly taken: "paid" | "writtenDown";
  sample(date: SampleDate, tolerance: number): Steps<Sample>;
}

/** A contract's two legs per unit of notional, as `Schedule` defines them. */
export interface Legs {
  readonly protection: number;
  readonly annuity: number;
  /** The expected fraction that defaults take from now to maturity: a tranche's loss, or a rank's chance. */
  readonly taken: number;
  /** An estimated bound on the par spread's error, or a simulation's standard error. */
  readonly error: number;
}

/** The error allowed in a spread: the larger of the two. */
export interface Accuracy {
  readonly absolute: number;
  readonly relative: number;
}

/** 0.01 bp or one part in a million. */
export const USUAL_ACCURACY: Accuracy = { absolute: 1e-6, relative: 1e-6 };
/** 0.05 bp or one part in 10,000, where losses share no common unit. */
export const SPLIT_ACCURACY: Accuracy = { absolute: 5e-6, relative: 1e-4 };
/** The error allowed in a probability. */
export const PROBABILITY_TOLERANCE = 1e-8;

export function allowedError({ absolute, relative }: Accuracy, spread: number): number {
  return Math.max(absolute, relative * spread);
}
