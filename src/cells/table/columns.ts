import type { Cell, Range } from "../cell";
import type { HeaderUnit } from "./header-text";
import type { Field } from "./layout";

export interface Column {
  readonly field: Field;
  /** As the user wrote it. */
  readonly header: string;
  /** How well the header fits: see `EXACT`. */
  readonly fit: number;
  /** The tenor in months, or the number, where the field is indexed and the header has one. */
  readonly index: number | undefined;
  readonly unit: HeaderUnit | undefined;
  /** It is headed as a bid, an ask or a mid, with no word for what is quoted. */
  readonly isImplied?: boolean;
  /** One for each row of data. */
  readonly cells: readonly Cell[];
}

/** A column that is not read as any field. */
export interface OtherColumn {
  readonly header: string;
  /** A sentence for `show=inputs`. */
  readonly why: string;
  /** One for each row of data, or none where the column lies outside the table. */
  readonly cells: readonly Cell[];
}

export interface Table {
  readonly argument: string;
  /** The argument's range, by which notes know it. */
  readonly source: Range;
  /** The number of rows of data, at least one. */
  readonly size: number;
  /** The recognised columns: one for each field and index. */
  readonly columns: readonly Column[];
  readonly others: readonly OtherColumn[];
  /** Whether the range shows that the host passes blanks as 0. */
  readonly blanksAreZeros: boolean;
  readonly sideways: boolean;
  /** The titles and notes before the table. */
  readonly notes: Range;
}
