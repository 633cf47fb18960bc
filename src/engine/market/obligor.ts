import type { Curve } from "./curve";

/** One name of a portfolio, ready for pricing. */
export interface Obligor {
  readonly hazard: Curve;
  readonly recovery: number;
  readonly notional: number;
  /** Has defaulted and settled: it uses up a rank, or erodes subordination. */
  readonly defaulted: boolean;
}
