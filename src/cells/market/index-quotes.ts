// The `quotes` of CDS.INDEX, and what is made of them.
import { DeskError } from "../../engine/errors";
import { DAYS_A_YEAR, addYears } from "../../engine/market/calendar";
import type { Convention } from "../../engine/market/convention";
import type { IndexPillar, IndexQuote } from "../../engine/market/index-curve";
import { standardMaturity } from "../../engine/market/isda";
import { type Range, isMissing, mayBeBlank } from "../cell";
import type { ResultColumn } from "../columns";
import { UPFRONT as AGREED_UPFRONT } from "../contract";
import { BASIS_POINT } from "../numbers";
import type { Option, Options } from "../options";
import { type Subject, note, tidy } from "../reading/notebook";
import { inBasisPoints } from "../reading/portfolio";
import type { Table } from "../table/columns";
import { inRow, placeInTable, rowFault } from "../table/faults";
import { type Field, defineTable } from "../table/layout";
import { scaleOf } from "../table/numbers";
import { findColumn, noTable, readTable, requireColumn } from "../table/read";
import { selected } from "../table/selection";
import { readTermColumn } from "../table/terms";
import { formatTenor } from "../tenors";
import { maturityColumn, readMaturity } from "./maturity";
import { INDEX, INDEX_COUPON } from "./options";
import { STANDARD_INDEX_COUPON } from "./read";

const MATURITY: Field = { title: "Maturity", synonyms: ["Tenor", "Term"], role: "label" };
const SPREAD: Field = {
  title: "Spread",
  synonyms: ["Quoted Spread", "Quote"],
  role: "essential",
  sides: "positive",
  bareSides: true,
};
const UPFRONT: Field = {
  title: "Upfront",
  synonyms: ["PUF"],
  lookalikes: ["Price", "Points"],
  role: "essential",
  sides: "signed",
};
const COUPON: Field = { title: "Coupon", synonyms: ["Running", "Running Spread", "Running Coupon"] };
const QUOTES = defineTable("quotes", [MATURITY, SPREAD, UPFRONT, COUPON]);

const MOST_QUOTES = 60;

export interface WrittenIndexQuote extends IndexQuote {
  /** The tenor that ends at its maturity, which heads a column of the result. */
  readonly months: number;
  /** Opens a message about it. */
  readonly place: string;
  readonly row: number;
}

export const INDEX_QUOTES: Subject<readonly WrittenIndexQuote[]> = {
  *facts(quotes) {
    yield { item: "Maturities", value: quotes.length };
    for (const { months, spread, upfront, coupon } of quotes) {
      const name = formatTenor(months);
      yield spread === undefined
        ? { name, item: "Upfront", value: tidy(upfront!) }
        : { name, item: "Spread", ...inBasisPoints(spread) };
      yield { name, item: "Coupon", ...inBasisPoints(coupon) };
    }
  },
};

function monthsTo(maturity: number, convention: Convention, place: string): number {
  if (convention.kind === "textbook") return 12 * maturity;
  const day = addYears(convention.tradeDate, maturity);
  const months = 3 * Math.round((day - standardMaturity(convention, 0)) / (DAYS_A_YEAR / 4));
  if (months >= 0 && standardMaturity(convention, months) === day) return months;
  throw new DeskError(
    `${place}: an index ends on the 20th of March, June, September or December. Write such a date, or a tenor.`,
  );
}

function readQuote(table: Table, row: number, options: Options): Omit<IndexQuote, "maturity"> {
  const read = <Value>(field: Field, { read: reader }: Option<Value>, isZeroGiven = false): Value | undefined => {
    const column = findColumn(table, field);
    const cell = column?.cells[row] ?? null;
    if (!column || isMissing(cell) || (isZeroGiven ? mayBeBlank(cell) && table.blanksAreZeros : cell === 0))
      return undefined;
    const unit = scaleOf(column);
    const stated =
      typeof cell === "number" && unit ? (unit === "fraction" ? `${100 * cell}%` : `${cell}${unit}`) : cell;
    return reader(stated, placeInTable(table, row, column));
  };
  const coupon = read(COUPON, INDEX_COUPON) ?? options.get(INDEX_COUPON);
  const spread = read(SPREAD, INDEX);
  const upfront = read(UPFRONT, AGREED_UPFRONT, spread === undefined);
  if (spread === undefined && upfront === undefined)
    throw rowFault(table, row, "found no quote. Write a Spread or an Upfront, or leave the row out.");
  if (spread === undefined || upfront === undefined)
    return { spread, upfront, coupon: coupon ?? STANDARD_INDEX_COUPON };
  // With its coupon stated, a spread beside an upfront only restates it.
  if (coupon !== undefined) return { upfront, coupon };
  throw rowFault(
    table,
    row,
    "found a Spread and an Upfront. Keep one, or add the Coupon at which the upfront is quoted.",
  );
}

/** Ascending by maturity. */
export function readIndexQuotes(source: Range, convention: Convention, options: Options): WrittenIndexQuote[] {
  const range = selected(source, QUOTES, options);
  const table = readTable(range, QUOTES, MOST_QUOTES);
  if (!table) throw noTable(range, QUOTES, "Maturity, Spread or Upfront, and optionally Coupon");
  const terms = readTermColumn(table, requireColumn(table, MATURITY), options);
  const quotes = terms.map((cell, row): WrittenIndexQuote => {
    const place = `quotes, row ${row + 1}`;
    const maturity = readMaturity(cell, convention, place, options.dateSystem);
    return { ...readQuote(table, row, options), maturity, months: monthsTo(maturity, convention, place), place, row };
  });
  quotes.sort((a, b) => a.maturity - b.maturity);
  const repeated = quotes.find(({ maturity }, k) => maturity === quotes[k - 1]?.maturity);
  if (!repeated) return note(range, INDEX_QUOTES, quotes);
  throw inRow(
    table,
    repeated.row,
    `${repeated.place}: the maturity ${formatTenor(repeated.months)} is there twice. Keep one, and choose among several days with date=.`,
  );
}

export function unreachedQuote({ place, months, row }: WrittenIndexQuote, kind: "too-tight" | "too-wide"): DeskError {
  const cause =
    kind === "too-tight"
      ? "is so low that it needs negative hazards. Check it and the shorter quotes"
      : "is more than any scaling of the names' hazards gives. Check its unit, and that it is this portfolio's";
  return new DeskError(`${place}: the quote at ${formatTenor(months)} ${cause}.`, {
    kind: "no-solution",
    argument: "quotes",
    row: row + 1,
  });
}

export function basisColumns(convention: Convention): ResultColumn<IndexPillar & IndexQuote>[] {
  return [
    maturityColumn(convention),
    { header: "Quoted", value: ({ quoted }) => quoted / BASIS_POINT },
    { header: "Intrinsic", value: ({ intrinsic }) => intrinsic / BASIS_POINT },
    { header: "Basis", value: ({ quoted, intrinsic }) => (quoted - intrinsic) / BASIS_POINT },
    { header: "Factor", value: ({ factor }) => factor },
  ];
}
