import { type Cell, MOST_CELLS, type Range, toRange, withCommas } from "../cells/cell";
import { dayZeroOf } from "../cells/date-system";
import { DeskError } from "../engine/errors";
import { type StoredBook, openBook } from "../workbook/xlsx/book";
import { isDateFormat, numberFormatsOf } from "../workbook/xlsx/number-formats";
import { type StoredCell, readSheet } from "../workbook/xlsx/sheet";

/** The cells in use on the sheet that is named, or else on the only one that has any. */
async function chooseCells(book: StoredBook, wanted: string | undefined): Promise<StoredCell[]> {
  const matches: StoredCell[][] = [];
  for (const entry of book.sheets) {
    if (wanted === undefined ? entry.state !== undefined : entry.name.toLowerCase() !== wanted.toLowerCase()) continue;
    const cells = [...(await readSheet(book, entry)).cells.values()].filter(
      ({ value, formula }) => value !== null || formula,
    );
    if (wanted !== undefined || cells.length > 0) matches.push(cells);
    if (matches.length > 1) break;
  }
  if (matches.length === 1) return matches[0];
  const fault = wanted === undefined ? "name the sheet to read" : `it has no sheet "${wanted}"`;
  const names = book.sheets.map(({ name }) => `!${name}`).join(", ");
  throw new DeskError(`${fault}. After the file's name, write one of ${names}.`);
}

/** The values that Excel would pass to a formula, with dates as serials of 1900. */
export async function readWorkbook(zip: Uint8Array, sheetName: string | undefined): Promise<Range> {
  const book = await openBook(zip);
  const cells = await chooseCells(book, sheetName);
  // Some programs save no result for a formula that gives "", but one that does not calculate leaves out them all.
  const formulas = cells.filter(({ formula }) => formula);
  if (formulas.length > 0 && formulas.every(({ value }) => value === null)) {
    throw new DeskError(
      "its formulas have no saved results. Calculate them with copula-desk recalc, or save it in Excel.",
    );
  }

  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  for (const { row, column } of cells) {
    [top, left, bottom, right] = [
      Math.min(top, row),
      Math.min(left, column),
      Math.max(bottom, row),
      Math.max(right, column),
    ];
  }
  if (cells.length > 0 && (bottom - top + 1) * (right - left + 1) > MOST_CELLS) {
    throw new DeskError(
      `the sheet's values span more than the limit of ${withCommas(MOST_CELLS)} cells. Keep only the table in use.`,
    );
  }
  const showsDate = book.dateSystem === 1900 ? [] : numberFormatsOf(await book.part("styles")).map(isDateFormat);
  const rows: Cell[][] = [];
  for (const { row, column, value, style } of cells) {
    const isDate = typeof value === "number" && showsDate[style];
    (rows[row - top] ??= [])[column - left] = isDate ? value + dayZeroOf(book.dateSystem) : value;
  }
  return toRange(rows);
}
