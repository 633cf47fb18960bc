// Finds the tenors that run down a table's side, or across from a corner that says so.
import { DeskError } from "../../engine/errors";
import { yearsBetween } from "../../engine/market/calendar";
import { tenorEnd } from "../../engine/market/convention";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose } from "../cell";
import { dateOrderOf, isDate, parseDate } from "../dates";
import { VALUATION } from "../market/options";
import { readConvention } from "../market/read";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { tableFault } from "../table/faults";
import { splitHeader } from "../table/header-text";
import { holdsNumber } from "../table/locate";
import { mayBeMonths, parseTenor } from "../tenors";
import { NAME, PORTFOLIO, TENOR } from "./fields";
import { isTimeHeader } from "./quantities";

const MOST_ROWS_ABOVE = 50;
const MOST_COLUMNS_BEFORE = 4;
const LONGEST_CURVE_IN_YEARS = 30;

export const numberIn = (cell: Cell): number | undefined => parseQuantity(cell)?.value || undefined;
const isSpelt = (cell: Cell | undefined): boolean => parseTenor(cell ?? null) !== undefined;
export const isTenorLike = (cell: Cell | undefined): boolean =>
  cell !== undefined && (numberIn(cell) !== undefined || isSpelt(cell));
const isName = (cell: Cell): boolean => PORTFOLIO.recognise(cell)?.field === NAME;

/** Strictly, in either direction. */
export const isSorted = (values: readonly number[]): boolean =>
  isAscending(values) || isAscending([...values].reverse());

export function isAscending(values: readonly number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** When the standard contract of this tenor ends. Undefined where there is none, or it has ended. */
export function standardEnd(options: Options, months: number): number | undefined {
  const convention = readConvention(options);
  try {
    return convention.kind === "isda" ? tenorEnd(convention, months, "") : undefined;
  } catch (error) {
    if (error instanceof DeskError) return undefined;
    throw error;
  }
}

/** Maturities written as dates are the tenors whose standard contracts end on them. */
function tenorsOfDates(cells: readonly Cell[], corner: string, options: Options): Cell[] {
  const [order, tradeDate] = [dateOrderOf(cells), options.get(VALUATION)];
  return cells.map((cell) => {
    if (!isDate(cell)) return cell;
    const day = parseDate(cell, order, options.dateSystem);
    if (tradeDate !== undefined && day !== undefined) {
      const years = yearsBetween(tradeDate, day);
      const months = 12 + 3 * Math.round(4 * (years - standardEnd(options, 12)!));
      if (months >= 0 && standardEnd(options, months) === years) return `${months}M`;
    }
    throw tableFault(
      "portfolio",
      `found the date ${quoteCell(cell)} at ${quoteCell(corner)}. Write tenors such as 5Y, or the maturities of standard CDS with their trade date in valuation=.`,
    );
  });
}

/** Tenors written as dates, or as bare numbers in the unit that their corner states. Unstated, they are years if not like months. */
export function spellTenors(cells: readonly Cell[], corner: string, options: Options): Cell[] {
  const unit = splitHeader(corner)?.unit;
  const written = unit !== "days" && cells.some(isDate) ? tenorsOfDates(cells, corner, options) : cells;
  const numbers = written.flatMap((cell) => numberIn(cell) ?? []);
  const isQuarters = numbers.every((number) => number % 3 === 0) && numbers.some((number) => number >= 6);
  const isDoubtful = isQuarters || mayBeMonths(numbers) || numbers.some((number) => number > LONGEST_CURVE_IN_YEARS);
  if (unit === "days" ? numbers.length > 0 : isDoubtful && unit !== "years" && unit !== "months") {
    const fault = unit === "days" ? "are in days" : "have no unit, and may be months or years";
    const shown = [...new Set(numbers)].slice(0, 4).join(", ");
    throw tableFault("portfolio", `the tenors ${shown} at ${quoteCell(corner)} ${fault}. Write them as 6M and 5Y.`);
  }
  return written.map((cell) =>
    numberIn(cell) === undefined ? cell : `${numberIn(cell)}${unit === "months" ? "M" : "Y"}`,
  );
}

/** A table turned so that its tenors run down the column `left`, from under the row `top`. */
export interface Axis {
  readonly grid: Range;
  readonly top: number;
  readonly left: number;
  /** Whether `grid` is the range on its side. */
  readonly isTurned: boolean;
  /** What the corner says: `Tenor`, a vaguer word such as `Time`, or nothing about tenors, which are then spelt out. */
  readonly corner: "tenor" | "time" | "other";
}

/** `line` is the cells that follow the corner. */
function cornerBefore(cell: Cell, line: readonly Cell[]): Axis["corner"] | undefined {
  const isGap = (next: Cell): boolean =>
    isBlankOrZero(next) || (typeof next === "string" && /^\W*(?:0|years?|months?)\W*$/i.test(next));
  const [first, second] = line.filter((next) => !isGap(next));
  if (first === undefined) return undefined;
  if (PORTFOLIO.recognise(cell)?.field === TENOR) return isTenorLike(first) || isDate(first) ? "tenor" : undefined;
  if (isSpelt(first) && isSpelt(second))
    return isTenorLike(cell) || !(isSpelt(line[0]) || line[0] === 0) ? undefined : "other";
  if (typeof cell !== "string" || !isTimeHeader(cell)) return undefined;
  const isOrdered = isSorted(
    [first, second].map((next) => (next === undefined ? NaN : (numberIn(next) ?? parseDate(next) ?? NaN))),
  );
  const isTerm = isDate(first) ? /matur|expir/i.test(cell) : numberIn(first)! <= LONGEST_CURVE_IN_YEARS;
  return isOrdered && isTerm ? "time" : undefined;
}

const LOOK_AHEAD = 5;

/** The first place where tenors follow a corner, in a table that has no column of names. */
export function findAxis(range: Range): Axis | undefined {
  for (let row = 0; row < Math.min(range.length, MOST_ROWS_ABOVE); row++) {
    const below = range.slice(row + 1, row + LOOK_AHEAD);
    for (let column = 0; column < Math.min(range[0].length, MOST_COLUMNS_BEFORE); column++) {
      const cell = range[row][column];
      const across = cornerBefore(cell, range[row].slice(column + 1, column + LOOK_AHEAD));
      const isAlone = range[row].every((other, at) => (at < column ? isBlankOrZero(other) : !isName(other)));
      // `Tenor | 5Y` above a table is a term of the deal.
      const hasRun = range[row].filter(isTenorLike).length > 1 || (across === "tenor" && range.length === row + 2);
      if (across && hasRun && (across !== "other" || isAlone)) {
        return { grid: transpose(range), top: column, left: row, isTurned: true, corner: across };
      }
      const down = cornerBefore(
        cell,
        below.map((cells) => cells[column]),
      );
      if (!down) continue;
      const followsHeaders = row > 0 && range[row - 1].filter((other) => !isBlankOrZero(other)).length > 1;
      if (down === "other" && (followsHeaders || holdsNumber(range[row]))) continue;
      return { grid: range, top: row, left: column, isTurned: false, corner: down };
    }
  }
  return undefined;
}

/** `grid` has its tenors across the row of the corner cell, and a row under them for each name. */
function headByTenor(grid: Range, top: number, left: number, options: Options): Range {
  const headers = spellTenors(grid[top].slice(left + 1), grid[top][left] as string, options);
  return grid.map((row, i) => (i === top ? [...row.slice(0, left), NAME.title, ...headers] : row));
}

/**
 * A table of names' curves whose corner says `Tenor`, or whose tenors are bare numbers, with the usual headers in their
 * place. Undefined where the range is no such table.
 */
export function withTenorHeaders(range: Range, options: Options): Range | undefined {
  for (let row = 0; row < Math.min(range.length, MOST_ROWS_ABOVE); row++) {
    for (let column = 0; column < Math.min(range[0].length, MOST_COLUMNS_BEFORE); column++) {
      const corner = PORTFOLIO.recognise(range[row][column]);
      if (corner?.field === TENOR) {
        if (isTenorLike(range[row][column + 1])) return headByTenor(range, row, column, options);
        if (isTenorLike(range[row + 1]?.[column])) return headByTenor(transpose(range), column, row, options);
      } else if (corner?.field === NAME) {
        // 1, 2, 3 beside Name may as well number the names of a table on its side.
        const numbers = range[row].flatMap((cell) => numberIn(cell) ?? []);
        if (numbers.some((number, i) => number !== i + 1)) return headByTenor(range, row, column, options);
      }
    }
  }
  return undefined;
}
