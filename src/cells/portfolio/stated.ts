import type { StatedName } from "../../engine/market/quotes";

export type { StatedCredit, StatedName, TenorValue } from "../../engine/market/quotes";

export interface StatedPortfolio {
  readonly names: readonly StatedName[];
  /** Whether the labels are the user's own, and so can be matched with a copula's. */
  readonly labelled: boolean;
  /** A row for each name and a column for each factor. */
  readonly loadings: readonly (readonly number[])[] | undefined;
}
