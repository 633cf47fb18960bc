import type { Convention } from "../../engine/market/convention";
import type { StatedName } from "../../engine/market/quotes";
import type { OtherColumn } from "../table/columns";

export type { StatedCredit, StatedName, TenorValue } from "../../engine/market/quotes";

export interface StatedPortfolio {
  readonly names: readonly StatedName[];
  /** Whether the labels are the user's own, and so can be matched with a copula's. */
  readonly labelled: boolean;
  /** Undefined where it has no column of loans or sectors. */
  readonly tape?: LoanTape;
  /** The columns that say nothing of the names' credit. */
  readonly others?: readonly OtherColumn[];
  /** A row for each name and a column for each factor. */
  readonly loadings: readonly (readonly number[])[] | undefined;
}

/** Each part is read only by the functions that use it, so that no other fails on it. */
export interface LoanTape {
  /** Whether the rows have notionals of their own. Otherwise each loan is one unit. */
  readonly hasNotionals: boolean;
  /** As written, for a result that is itself a portfolio. */
  columns(): readonly Pick<OtherColumn, "header" | "cells">[];
  counts(): readonly number[] | undefined;
  /** In years. A maturity that may be the quote's is refused if it comes before `horizon`. */
  ends(convention: Convention, horizon: number): readonly (number | undefined)[] | undefined;
  sectors(): readonly string[] | undefined;
}
