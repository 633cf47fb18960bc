// What a cell, or a glance at a line of cells, shows about the part that it plays in a history.
import { type Cell, isBlankOrZero, isMissing } from "../cell";
import { isDate } from "../dates";
import { parseQuantity } from "../numbers";

export type SeriesLine = readonly Cell[];

/** How many cells of a line are looked at to tell what it holds. */
export const GLANCE = 50;

const TIME_HEADER =
  /^<?(?:(?:trade|as ?of|obs(?:ervation)?|pricing|quote|exchange)[ _]?)?(?:dates?|datum|datetime|time(?:stamp)?|day|week|month|year|period)>?$/i;
const CURRENCY_SIGN = /^\s*[$€£¥]|[$€£¥]\s*$/;

/** Only changes in a price are used, so its currency does not matter. */
export const withoutCurrency = (cell: Cell): Cell =>
  typeof cell === "string" && /\d/.test(cell) ? cell.replace(CURRENCY_SIGN, "") : cell;

const isWrittenNumber = (cell: string): boolean => parseQuantity(withoutCurrency(cell), ".") !== undefined;

/** Other than 0, which may be a blank. */
export const isNumber = (cell: Cell): boolean =>
  typeof cell === "number" ? cell !== 0 : typeof cell === "string" && isWrittenNumber(cell);
export const isWord = (cell: Cell): cell is string =>
  typeof cell === "string" && !isMissing(cell) && !isWrittenNumber(cell) && !isDate(cell);
export const isTextDate = (cell: Cell): boolean => typeof cell === "string" && !parseQuantity(cell) && isDate(cell);
export const isTimeHeader = (cell: Cell | undefined): boolean =>
  typeof cell === "string" && TIME_HEADER.test(cell.trim());

export const count = (cells: SeriesLine, test: (cell: Cell) => boolean): number => cells.filter(test).length;
export const isMostly = (cells: SeriesLine, test: (cell: Cell) => boolean): boolean =>
  2 * count(cells, test) > count(cells, (cell) => !isBlankOrZero(cell));

/** Whether each value lies beyond the one before it, all in one direction. */
export function neverTurnsBack(values: readonly number[]): boolean {
  const direction = Math.sign(values[1] - values[0]);
  return values.every((value, i) => i === 0 || (value - values[i - 1]) * direction > 0);
}
