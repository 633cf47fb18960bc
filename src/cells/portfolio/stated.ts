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

export interface StatedPortfolio {
  readonly names: readonly StatedName[];
  /** Whether the labels are the user's own, and so can be matched with a copula's. */
  readonly labelled: boolean;
  /** A row for each name and a column for each factor. */
  readonly loadings: readonly (readonly number[])[] | undefined;
}
