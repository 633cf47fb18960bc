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

/** What the market says of one name, checked, with units and defaults applied. */
export interface NameQuote {
  /** The user's label, or `Name 1`, `Name 2`, … where there is none. */
  readonly label: string;
  /** Undefined only for a defaulted name without quotes. */
  readonly credit: StatedCredit | undefined;
  readonly recovery: number;
  readonly defaulted: boolean;
}

/** One row of a portfolio: a name's quotes, and its weight in the pool of all rows. */
export interface StatedName extends NameQuote {
  readonly notional: number;
}

/** A market as it was stated. */
export interface MarketQuotes {
  readonly names: readonly NameQuote[];
  readonly forwards: Curve;
  readonly convention: Convention;
  /** Years from today to the end of the contracts whose quotes name no tenor. */
  readonly quotedTo: number;
}
