import { isOn, find } from "../xlsx/xml";
import { formulaReader } from "../formulas/reader";
import { type StoredBook } from "../xlsx/book";
import type { Sheet } from "../xlsx/sheet";
import { type RecalcHost, calculate } from "./calculate";
import { type Difference, copyWithResults, differencesOn } from "./changes";
import { type FormulaError, errorsIn, notesOn } from "./findings";
import { sheetModelOf } from "./model";
import { readSetting } from "./settings";
import { DeskError } from "../../engine/errors";

export interface Recalculation {
  readonly formulas: number;
  readonly errors: readonly FormulaError[];
  readonly differences: readonly Difference[];
  readonly notes: readonly string[];
  /** The file with the new values. */
  copy(): Promise<Uint8Array>;
}

/** Calculates every formula of a workbook, after `settings` such as `Market!B2=0.04`. */
export async function recalculate(
  book: StoredBook,
  stored: readonly Sheet[],
  written: readonly string[],
  host: RecalcHost,
): Promise<Recalculation> {
  if (!isOn(find(book.root, "calcPr")?.attributes.fullPrecision ?? "1")) {
    throw new DeskError(
      'The workbook has "Set precision as displayed" on, and recalc does not round values so. Turn it off in Excel.',
    );
  }
  const reader = formulaReader(book);
  const settings = written.map((one) => readSetting(one, stored, reader.findName, book.dateSystem));
  const sheets = stored.map((sheet) => sheetModelOf(book, sheet, reader, settings));
  const functions = await calculate(sheets, reader, book.dateSystem === 1904, host);
  return {
    formulas: sheets.reduce((sum, { formulas }) => sum + formulas.size, 0),
    errors: errorsIn(sheets, reader, functions),
    differences: sheets.flatMap(differencesOn),
    notes: notesOn(book, sheets),
    copy: () => copyWithResults(book, sheets, settings),
  };
}
