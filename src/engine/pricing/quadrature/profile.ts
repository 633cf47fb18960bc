import { zeros } from "../../loss/integrand";
import type { Obligor } from "../../market/obligor";
import type { Steps } from "../../steps";

/** What is expected of each contract by one date, per unit of its notional and counted from today. */
export interface ProfileSample {
  /** Protection paid. */
  readonly paid: readonly number[];
  /** Notional that no longer earns premium. */
  readonly writtenDown: readonly number[];
  /** The jacobian × the rate of further protection, which is not counted in `paid`. */
  readonly flows?: readonly number[];
  /** Bounds on the errors of all three. */
  readonly errors: readonly number[];
  /** Bounds on further errors, which come from a lattice and which no tolerance reduces. */
  readonly biases?: readonly number[];
}

export function nothingYet(contracts: number): ProfileSample {
  const nothing = zeros(contracts);
  return { paid: nothing, writtenDown: nothing, errors: nothing };
}

export interface SampleDate {
  readonly time: number;
  /** A time on the same side of every hazard curve's knot, as a rate jumps there. */
  readonly inside: number;
  /** dt/dx, which turns a rate per year into one on the span's own scale. */
  readonly jacobian: number;
}

export interface TimeShape {
  /** Ascending times at which the functions have a kink. */
  readonly knots: readonly number[];
  /** Whether they may also turn sharply elsewhere, as when one name overtakes another that moves in step with it. */
  readonly abrupt: boolean;
  /** The names that default in strict order of their probabilities. */
  readonly inStep: readonly Obligor[];
}

/** Contracts on one pool, as functions of time. This is all that the legs need of a product. */
export interface Profile {
  /** The number of contracts. */
  readonly size: number;
  /** Where the functions are not smooth, up to this time. */
  shape(horizon: number): TimeShape;
  readonly hasFlows: boolean;
  /** Whether some of what is written down is lost and not paid for, as a note's principal is. */
  readonly losesPrincipal?: boolean;
  /** The curve that is the fraction triggered. */
  readonly triggered: "paid" | "writtenDown";
  sample(date: SampleDate, tolerance: number): Steps<ProfileSample>;
}
