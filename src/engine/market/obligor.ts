import type { Curve } from "./curve";

/** One name of a market, ready for pricing. */
export interface Obligor {
  readonly hazard: Curve;
  readonly recovery: number;
  /** Has defaulted and settled: it uses up a rank, or erodes subordination. */
  readonly defaulted: boolean;
  /** For a loan, when it is repaid. */
  readonly end?: number;
}

/** An obligor as a member of one pool. */
export interface Constituent extends Obligor {
  readonly notional: number;
  /** How many like loans share that notional. One unless given. */
  readonly count?: number;
}

/** A loan cannot default once it is repaid, so its curve gets a last piece of no hazard. */
export function asLoans(obligors: readonly Constituent[]): readonly Constituent[] {
  if (obligors.every(({ end }) => end === undefined)) return obligors;
  return obligors.map((loan) => {
    if (loan.end === undefined) return loan;
    const end = Math.max(loan.end, Number.EPSILON);
    const knots = loan.hazard.knots.filter((knot) => knot < end);
    return { ...loan, hazard: { knots: [...knots, end], rates: [...loan.hazard.rates.slice(0, knots.length + 1), 0] } };
  });
}

/** Whether any loan is repaid before this time. */
export function runsOff(obligors: readonly Obligor[], time: number): boolean {
  return obligors.some(({ end, defaulted }) => end !== undefined && end < time * (1 - 1e-12) && !defaulted);
}
