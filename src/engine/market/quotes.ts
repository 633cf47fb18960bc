import type { Convention } from "./convention";
import type { Curve } from "./curve";

/** A value for one tenor. `months` is undefined where the column names no tenor, as `Spread` and `Hazard` do. */
export interface TenorValue {
  readonly months: number | undefined;
  /** The header as the user wrote it, for messages. */
  readonly label: string;
  /** A fraction, never basis points. */
  readonly value: number;
}

/** What the portfolio says about a name's credit. Points ascend by tenor, without the missing ones. */
export type StatedCredit =
  | { readonly kind: "spread"; readonly points: readonly TenorValue[] }
  | { readonly kind: "hazard"; readonly points: readonly TenorValue[] }
  /** Default probabilities up to each tenor, from `PD` or `Survival` columns. A plain `PD` has 12 months. */
  | { readonly kind: "probability"; readonly points: readonly TenorValue[] }
  | { readonly kind: "upfront"; readonly upfront: number; readonly coupon: number };

/** One row of a portfolio, checked, with units and defaults applied. */
export interface StatedName {
  /** The user's label, or `Name 1`, `Name 2`, … where there is none. */
  readonly label: string;
  /** Undefined only for a defaulted name without quotes. */
  readonly credit: StatedCredit | undefined;
  readonly recovery: number;
  readonly notional: number;
  readonly defaulted: boolean;
}

/** What sets the one factor by which all hazards are scaled: the index's quote, or the factor that it gave. */
export type IndexBasis =
  | { readonly kind: "quote"; readonly spread: number; readonly coupon: number }
  | { readonly kind: "factor"; readonly factor: number };

/** The market side of a deal as it was stated. Plain data: it can go to a worker, and be copied with a change. */
export interface MarketQuotes {
  readonly names: readonly StatedName[];
  readonly forwards: Curve;
  readonly convention: Convention;
  /** Years from today to the end of protection; whole days, ACT/365F, under ISDA. Quotes with no tenor end here. */
  readonly maturity: number;
  /** The deal's premium payments a year. */
  readonly frequency: number;
  /** Whether the deal pays accrued premium on default. */
  readonly accrual: boolean;
  /** Whether a short first period pays a whole coupon, as a note's does. Under ISDA it always does. */
  readonly fullFirstCoupon?: boolean;
  readonly index?: IndexBasis;
}
