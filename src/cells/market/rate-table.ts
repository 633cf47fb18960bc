import { DeskError } from "../../engine/errors";
import { DAYS_A_YEAR } from "../../engine/market/calendar";
import {
  type Cell,
  isBlankOrZero,
  isErrorCell,
  isMissing,
  quoteCell,
  type Range,
  shorten,
  transpose,
  withCommas,
} from "../cell";
import { isDate } from "../dates";
import { decimalMarkOf, notANumber, parseQuantity, type Quantity } from "../numbers";
import { type HeaderUnit, splitHeader } from "../table/header-text";
import { defineTable, type Field, type TableLayout } from "../table/layout";
import { findColumn, readTable } from "../table/read";
import { parseTenor } from "../tenors";

/** One interest rate as it was written. */
export interface RateRow {
  /** A tenor, a number or a date. */
  readonly term: Cell;
  readonly rate: Quantity;
  /** Whether the rate is a bare 0, which may be a blank. */
  readonly mayBeBlank: boolean;
  /** The cell under `Type`, where there is such a column. */
  readonly type: Cell;
  /** Opens a message about this row. */
  readonly where: string;
}

/** Terms and their rates, without titles, notes, blank rows and missing rates. */
export interface RateTable {
  readonly rows: readonly RateRow[];
  readonly termUnit: HeaderUnit | undefined;
  readonly rateUnit: HeaderUnit | undefined;
  readonly rateHeader: string;
}

interface RateColumns extends Omit<RateTable, "rows"> {
  readonly terms: readonly Cell[];
  readonly rates: readonly Cell[];
  readonly types?: readonly Cell[];
}

/** A bare rate above this is more likely in percent. */
export const HIGHEST_BARE_RATE = 0.25;
/** A rate for every day of a hundred years. */
const MOST_POINTS = 40_000;
const SAYS_PERCENT = /\(%\)|in %|per ?cent/i;
const SUMMARY = /^\s*(?:total|sum|average|mean|count)\b/i;

const TERM: Field = {
  title: "Tenor",
  synonyms: ["Term", "Maturity", "Pillar", "Expiry", "Date", "Time", "T", "Years", "Months", "Days"],
  role: "label",
};
const ANY_RATE: Field = { title: "Rate", synonyms: ["Yield", "Quote", "Mid"], role: "essential" };
const ZERO_RATE: Field = {
  title: "Zero Rate",
  synonyms: ["Zero", "Zero Yield", "Zero Coupon Rate", "Zero Coupon Yield", "Spot Rate"],
  role: "essential",
};
const TYPE: Field = { title: "Type", synonyms: ["Instrument"] };

export const ZERO_CURVE = defineTable("rate", [TERM, ZERO_RATE, ANY_RATE, TYPE]);
export const INSTRUMENTS = defineTable("instruments", [TERM, ANY_RATE, TYPE]);

const isSpeltTerm = (cell: Cell): boolean =>
  typeof cell === "string" && !parseQuantity(cell) && (parseTenor(cell) !== undefined || isDate(cell));
const isTerm = (cell: Cell): boolean => isSpeltTerm(cell) || (parseQuantity(cell) ?? { unit: "%" }).unit === undefined;
const isFigure = (cell: Cell): boolean => cell !== 0 && (parseQuantity(cell, ".") !== undefined || isSpeltTerm(cell));
const isWord = (cell: Cell): cell is string => typeof cell === "string" && !isFigure(cell) && !isMissing(cell);

const areRates = (line: readonly Cell[]): boolean =>
  line.every((cell) => !isFigure(cell) || (typeof cell === "number" && Math.abs(cell) < HIGHEST_BARE_RATE));

function percentIn(notes: Range): HeaderUnit | undefined {
  return notes.some((row) => row.some((cell) => isWord(cell) && SAYS_PERCENT.test(cell))) ? "%" : undefined;
}

function headedColumns(range: Range, layout: TableLayout): RateColumns | undefined {
  const table = readTable(range, layout, MOST_POINTS);
  const term = table && findColumn(table, TERM);
  const rate = table && (findColumn(table, ZERO_RATE) ?? findColumn(table, ANY_RATE));
  if (!table || !term || !rate) return undefined;
  return {
    terms: term.cells,
    rates: rate.cells,
    types: findColumn(table, TYPE)?.cells,
    termUnit: term.unit,
    rateUnit: rate.unit ?? percentIn(table.notes),
    rateHeader: rate.header,
  };
}

/** The lines that hold figures, if there are just two. A line of zeros counts only where the second is lacking. */
function twoLines(lines: Range): Range | undefined {
  const filled = lines.filter((line) => line.some((cell) => isFigure(cell) || isErrorCell(cell)));
  const next = lines[lines.indexOf(filled[0]) + 1];
  if (filled.length === 1 && next?.includes(0)) filled.push(next);
  return filled.length === 2 ? filled : undefined;
}

/** Two columns, or two rows, whose headers are absent or unknown. */
function bareColumns(range: Range, argument: string): RateColumns {
  const rows = range.filter((row) => !row.every(isBlankOrZero));
  if (rows.length > MOST_POINTS) {
    throw new DeskError(
      `${argument}: found ${withCommas(rows.length)} rows, and the limit is ${withCommas(MOST_POINTS)}. Select fewer.`,
    );
  }
  const [down, across] = rows.length > 0 ? [twoLines(transpose(rows)), twoLines(rows)] : [];
  // Two points can be read either way: the rates are the line with no tenor in it, or else the one of small numbers.
  const isSideways = !down || (across && (down[1].some(isSpeltTerm) || (areRates(across[1]) && !areRates(down[1]))));
  const [terms, rates] = (isSideways ? across : down) ?? [];
  if (!terms || areRates(terms)) {
    throw new DeskError(
      `${argument}: found no two columns of tenors and rates. Select just those two, or head them Tenor and Rate.`,
    );
  }
  const first = terms.findIndex((term, row) => isFigure(term) && !isWord(rates[row]));
  const [termHeader, rateHeader] = [terms, rates].map((line) =>
    line.slice(0, Math.max(first, 0)).filter(isWord).slice(-2).join(" "),
  );
  return {
    terms,
    rates,
    termUnit: splitHeader(termHeader)?.unit,
    rateUnit: splitHeader(rateHeader)?.unit ?? percentIn(rows),
    rateHeader,
  };
}

/** The terms and rates of a range that lies either way, with or without headers. */
export function readRateTable(range: Range, layout: TableLayout): RateTable {
  const { argument } = layout;
  const { terms, rates, types, ...headers } = headedColumns(range, layout) ?? bareColumns(range, argument);
  const mark = decimalMarkOf(rates);
  const rows: RateRow[] = [];
  terms.forEach((term, row) => {
    const cell = rates[row];
    const isText = isWord(term) || isBlankOrZero(term);
    if (isMissing(cell) || (isText && (cell === 0 || isWord(cell) || SUMMARY.test(String(term))))) return;
    // Only the first point can be today's: a later 0 is a blank.
    if (!isTerm(term) || (term === 0 && rows.length > 0)) {
      throw new DeskError(
        `${argument}: found ${quoteCell(term)} beside ${quoteCell(cell)}. Write a tenor such as 5Y, years or a date.`,
      );
    }
    const where = `${argument} at ${shorten(String(term).trim())}`;
    const rate = parseQuantity(cell, mark);
    if (!rate) throw notANumber(cell, where);
    rows.push({ term, rate, mayBeBlank: cell === 0, type: types?.[row] ?? null, where });
  });
  if (rows.length === 0)
    throw new DeskError(`${argument}: found no rates. Select two columns, of tenors and of rates.`);
  return { rows, ...headers };
}

/** A tenor, or a number in the unit of its header, in months. Undefined for a date that is spelt out. */
export function termInMonths(term: Cell, unit: HeaderUnit | undefined): number | undefined {
  const count = parseQuantity(term)?.value;
  if (count === undefined) return parseTenor(term);
  return unit === "months" ? count : unit === "days" ? (12 * count) / DAYS_A_YEAR : 12 * count;
}
