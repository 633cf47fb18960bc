import { DeskError, type Fault } from "../../engine/errors";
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
import type { Options } from "../options";
import { passOver } from "../reading/notebook";
import { type HeaderUnit, splitHeader } from "../table/header-text";
import { defineTable, type Field, type TableLayout } from "../table/layout";
import { withoutIgnored } from "../table/ignore";
import { isTenorHeader, oneDayOf } from "../table/one-day";
import { type Column, findColumn, readTable, type Table } from "../table/read";
import { formatTenor, isLadder, mayBeMonths, parseTenor } from "../tenors";
import { RATES } from "./options";
import { tableFault } from "../table/faults";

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
  /** For the errors about it. */
  readonly fault: Fault;
}

/** Terms and their rates, without titles, notes, blank rows and missing rates. */
export interface RateTable {
  readonly rows: readonly RateRow[];
  readonly termUnit: HeaderUnit | undefined;
  readonly rateUnit: HeaderUnit | undefined;
  readonly rateHeader: string;
  /** The header, or rates=, says that they are discount factors. */
  readonly areFactors: boolean;
}

interface RateColumns extends Omit<RateTable, "rows" | "areFactors"> {
  readonly terms: readonly Cell[];
  readonly rates: readonly Cell[];
  readonly types?: readonly Cell[];
  readonly termHeader: string;
}

/** A bare rate above this is more likely in percent. */
export const HIGHEST_BARE_RATE = 0.25;
/** A rate for every day of a hundred years. */
const MOST_POINTS = 40_000;
/** Larger terms are days or dates. */
const MOST_MONTHS = 1200;
const LARGEST_USUAL_FACTOR = 1.2;
const SAYS_PERCENT = /\(%\)|in %|per ?cent/i;
export const NOT_ZERO_RATES = /forward|fwd|swap|\bpar\b/i;
const SUMMARY = /^\s*(?:total|sum|average|mean|count)\b/i;

const TERM: Field = {
  title: "Tenor",
  synonyms: ["Term", "Maturity", "Pillar", "Expiry", "Date", "Time", "T", "Years", "Months", "Days"],
  role: "label",
};
const ANY_RATE: Field = {
  title: "Rate",
  synonyms: ["Yield", "Quote", "Mid"],
  role: "essential",
  sides: "signed",
  bareSides: true,
};
const ZERO_RATE: Field = {
  title: "Zero Rate",
  synonyms: ["Zero", "Zero Yield", "Zero Coupon Rate", "Zero Coupon Yield", "Spot Rate"],
  sides: "signed",
  role: "essential",
};
const FACTOR: Field = {
  title: "Discount Factor",
  synonyms: [
    "Discount",
    "Disc Factor",
    "Disc",
    "DF",
    "DFs",
    "Zero Price",
    "Zero Coupon Price",
    "Zero Coupon Bond Price",
    "ZCB",
  ],
  role: "essential",
  incidental: true,
};
const TYPE: Field = { title: "Type", synonyms: ["Instrument"] };

export const ZERO_CURVE = defineTable("rate", [TERM, ZERO_RATE, ANY_RATE, FACTOR, TYPE]);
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

/** Zero rates are best, and discount factors better than rates of another kind. */
function chooseRates(table: Table, wantsFactors: boolean): Column | undefined {
  const [zero, any, factors] = [ZERO_RATE, ANY_RATE, FACTOR].map((field) => findColumn(table, field));
  const isOtherKind =
    any && (NOT_ZERO_RATES.test(any.header) || any.isImplied || findColumn(table, TYPE)?.cells.some(isInstrument));
  return wantsFactors || (!zero && isOtherKind) ? (factors ?? zero ?? any) : (zero ?? any ?? factors);
}

export const isInstrument = (type: Cell): boolean => /dep|swap|ois/i.test(String(type));

function headedColumns(range: Range, layout: TableLayout, wantsFactors: boolean): RateColumns | undefined {
  const table = readTable(range, layout, MOST_POINTS);
  const term = table && findColumn(table, TERM);
  const rate = table && chooseRates(table, wantsFactors);
  if (!table || !term || !rate) return undefined;
  for (const other of table.columns) {
    if (other !== rate && other.field.role === "essential")
      passOver(range, other.header, `${rate.header} is read in its place.`);
  }
  return {
    terms: term.cells,
    rates: rate.cells,
    types: findColumn(table, TYPE)?.cells,
    termUnit: term.unit,
    rateUnit: rate.unit ?? percentIn(table.notes),
    termHeader: term.header,
    rateHeader: rate.header,
  };
}

/** One row of rates under headers such as `1 Yr`, `Zero 5Y` or `OIS_10Y`, as one day of a history is. */
function wideColumns(range: Range, argument: string): RateColumns | undefined {
  const top = range.findIndex((row) => row.filter(isTenorHeader).length > 1);
  if (top < 0) return undefined;
  const below = range.slice(top + 1).filter((row) => row.some(isFigure));
  if (below.length !== 1 || below[0].some((cell) => parseTenor(cell) !== undefined)) return undefined;
  const places = range[top].flatMap((cell, at) => (isTenorHeader(cell) ? at : []));
  // Tenors with no word beside them need nothing of this, and a number under any other header may be a rate.
  if (below[0].some((cell, at) => !places.includes(at) && isFigure(cell))) return undefined;
  const texts = places.map((at) => splitHeader(range[top][at] as string)!);
  const isBare = places.map((at) => parseTenor(range[top][at]) !== undefined);
  if (!isBare.includes(false)) return undefined;
  const kinds = texts.map(({ words, unit }, i) => (isBare[i] ? "" : `${words.join(" ")} ${unit ?? ""}`.trim()));
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd >= 0) {
    const [first, other] = [0, odd].map((i) => quoteCell(range[top][places[i]]));
    throw tableFault(argument, `${first} and ${other} may be of two curves. Select one, and head its columns alike.`);
  }
  return {
    terms: texts.map(({ months }) => formatTenor(months!)),
    rates: places.map((at) => below[0][at]),
    termUnit: undefined,
    rateUnit: texts[0].unit ?? percentIn(range),
    termHeader: "",
    rateHeader: kinds[0],
  };
}

/** The lines that hold figures, if there are just two. A line of zeros counts only where the second is lacking. */
function twoLines(lines: Range): Range | undefined {
  const filled = lines.filter((line) => line.some((cell) => isFigure(cell) || isErrorCell(cell)));
  const next = lines[lines.indexOf(filled[0]) + 1];
  if (filled.length === 1 && next?.includes(0)) filled.push(next);
  return filled.length === 2 ? filled : undefined;
}

/** Two points can be read either way: the rates are the line with no tenor in it, or with their header, or of small numbers. */
function liesAcross(down: Range, across: Range): boolean {
  if (down[1].some(isSpeltTerm)) return true;
  if (areRates(down[1])) return false;
  if (areRates(across[1]) || across[1].some((cell) => ZERO_CURVE.recognise(cell)?.field.role === "essential"))
    return true;
  const numbersIn = (line: readonly Cell[]): number[] =>
    line.filter(isFigure).map((cell) => parseQuantity(cell)?.value ?? NaN);
  return (
    numbersIn(across[1]).every((factor) => factor < LARGEST_USUAL_FACTOR) &&
    isLadder(numbersIn(across[0])) &&
    !isLadder(numbersIn(down[0]))
  );
}

/** Two columns, or two rows, whose headers are absent or unknown. */
function bareColumns(range: Range, argument: string): RateColumns {
  const rows = range.filter((row) => !row.every(isBlankOrZero));
  if (rows.length > MOST_POINTS) {
    throw tableFault(
      argument,
      `found ${withCommas(rows.length)} rows, and the limit is ${withCommas(MOST_POINTS)}. Select fewer.`,
    );
  }
  const [down, across] = rows.length > 0 ? [twoLines(transpose(rows)), twoLines(rows)] : [];
  const isSideways = !down || (across && liesAcross(down, across));
  const [terms, rates] = (isSideways ? across : down) ?? [];
  if (!terms || areRates(terms)) {
    throw tableFault(
      argument,
      `found no two columns of tenors and rates. Select just those two, or head them Tenor and Rate.`,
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
    termHeader,
  };
}

function refuseBareMonths(rows: readonly RateRow[], { termUnit, termHeader }: RateColumns, argument: string): void {
  const numbers = rows.flatMap(({ term }) => parseQuantity(term)?.value ?? []);
  if (termUnit || numbers.some((number) => number > MOST_MONTHS) || !mayBeMonths(numbers)) return;
  const at = termHeader && ` at ${quoteCell(termHeader)}`;
  throw tableFault(
    argument,
    `the tenors ${numbers.slice(0, 5).join(", ")}${at} have no unit, and may be days, months or years. Write them as 90D, 6M and 5Y, or head them Days, Months or Years.`,
  );
}

/** `Discount` alone may head discount rates too. */
function saysFactors(header: string, rows: readonly RateRow[]): boolean {
  if (ZERO_CURVE.recognise(header)?.field !== FACTOR) return false;
  if (/factor|df|price|zcb/i.test(header)) return true;
  return (
    rows.some(({ rate }) => rate.unit === undefined && rate.value > 0.5) &&
    rows.every(({ rate }) => rate.value < LARGEST_USUAL_FACTOR) &&
    !splitHeader(header)?.unit
  );
}

/** The terms and rates of a range that lies either way, with or without headers, or of one day of a history. */
export function readRateTable(source: Range, layout: TableLayout, options: Options): RateTable {
  const { argument } = layout;
  const kept = withoutIgnored(source, options, layout);
  const range = oneDayOf(kept, layout, options, "curve") ?? kept;
  const wantsFactors = options.has(RATES) && options.get(RATES) === "discount";
  const columns =
    wideColumns(range, argument) ??
    wideColumns(transpose(range), argument) ??
    headedColumns(range, layout, wantsFactors) ??
    bareColumns(range, argument);
  const { terms, rates, types, termUnit, rateUnit, rateHeader } = columns;
  const mark = decimalMarkOf(rates);
  const rows: RateRow[] = [];
  terms.forEach((term, row) => {
    const cell = rates[row];
    const isText = isWord(term) || isBlankOrZero(term);
    if (isMissing(cell) || (isText && (cell === 0 || isWord(cell) || SUMMARY.test(String(term))))) return;
    const label = shorten(String(term).trim());
    const fault = { argument, row: rows.length + 1, label };
    // Only the first point can be today's, or one that discounts nothing: any other 0 is a blank.
    if (!isTerm(term) || (term === 0 && rows.length > 0 && cell !== 1)) {
      const message = `found ${quoteCell(term)} beside ${quoteCell(cell)}. Write a tenor such as 5Y, years or a date.`;
      throw new DeskError(`${argument}: ${message}`, { argument, row: fault.row });
    }
    const where = `${argument} at ${label}`;
    const rate = parseQuantity(cell, mark);
    if (!rate) throw new DeskError(notANumber(cell, where).message, fault);
    rows.push({ term, rate, mayBeBlank: cell === 0, type: types?.[row] ?? null, where, fault });
  });
  if (rows.length === 0) throw tableFault(argument, "found no rates. Select two columns, of tenors and of rates.");
  refuseBareMonths(rows, columns, argument);
  return { rows, termUnit, rateUnit, rateHeader, areFactors: wantsFactors || saysFactors(rateHeader, rows) };
}

/** An error about one point. */
export function pointFault({ where, fault }: Pick<RateRow, "where" | "fault">, sentences: string): DeskError {
  return new DeskError(`${where}: ${sentences}`, fault);
}

/** A tenor, or a number in the unit of its header, in months. Undefined for a date that is spelt out. */
export function termInMonths(term: Cell, unit: HeaderUnit | undefined): number | undefined {
  const count = parseQuantity(term)?.value;
  if (count === undefined) return parseTenor(term);
  return unit === "months" ? count : unit === "days" ? (12 * count) / DAYS_A_YEAR : 12 * count;
}
