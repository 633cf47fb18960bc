// The `quotes` argument: tranches, and what the market pays for each.
import type { Tranche } from "../../engine/products/tranche";
import type { TrancheQuote } from "../../engine/risk/implied/quoted";
import { type Cell, type Range, quoteCell } from "../cell";
import { readMaturity } from "../market/maturity";
import { readConvention } from "../market/read";
import { BASIS_POINT, parseQuantity } from "../numbers";
import type { Options } from "../options";
import { trancheLabel } from "../pricing/contracts";
import { type Subject, note, tidy } from "../reading/notebook";
import { inBasisPoints } from "../reading/portfolio";
import { inRow, placeInTable, rowFault, tableFault } from "../table/faults";
import { type Field, defineTable } from "../table/layout";
import { badCell, readColumnNumbers, readFractions, readFullColumn } from "../table/numbers";
import { type Column, type Table, findColumn, noTable, readTable, requireColumn } from "../table/read";
import { selected } from "../table/selection";
import { readTermColumn } from "../table/terms";
import { formatMaturity } from "../tenors";

const TRANCHE: Field = { title: "Tranche", synonyms: ["Name"], role: "label" };
const ATTACH: Field = { title: "Attach", synonyms: ["Attachment", "Att", "AP", "Lower", "From", "K 1"] };
const DETACH: Field = { title: "Detach", synonyms: ["Detachment", "Det", "DP", "Upper", "K 2"], role: "essential" };
const SPREAD: Field = { title: "Spread", synonyms: ["Premium"], role: "essential", sides: "positive", bareSides: true };
const COUPON: Field = { title: "Coupon", synonyms: ["Running", "Running Spread", "Running Coupon", "Running Premium"] };
const UPFRONT: Field = {
  title: "Upfront",
  synonyms: ["UF", "PUF", "Upfront Premium", "Upfront Fee"],
  lookalikes: ["Price", "Points", "Fee"],
  sides: "signed",
  role: "essential",
};
const MATURITY: Field = { title: "Maturity", synonyms: ["Tenor", "Term"], strict: true, incidental: true };
const QUOTES = defineTable("quotes", [TRANCHE, ATTACH, DETACH, SPREAD, COUPON, UPFRONT, MATURITY]);

/** A quote with where it was written. */
export interface WrittenQuote extends TrancheQuote {
  /** Counted from 0. */
  readonly row: number;
  /** In years, in the quotes of a surface. */
  readonly maturity?: number;
  /** The same in words. */
  readonly term?: string;
}

const MOST_QUOTES = 400;
const ROUNDING = 1e-12;
const WHOLE = 1e-6;
/** An upfront is at most 100 points, and few equity tranches pay as little as 100 bp. */
const EQUITY_POINTS = 100 * BASIS_POINT;
const POINT = String.raw`(\d+(?:[.,]\d+)?) ?(%?)`;
const TRANCHE_TEXT = new RegExp(String.raw`(?:^|[^\d.,])${POINT} ?(?:[-–—_/]|to) ?${POINT}(?![\d.,]|[-/]\d)`);

/** `3-7%`, `Mezz 3% to 7%`, `Equity_0_3`: in percent, unless there is no sign and both points are at most 1. */
function parseTranche(cell: Cell): Tranche | undefined {
  const parts = typeof cell === "string" && TRANCHE_TEXT.exec(cell.replace(/\s+/g, " "));
  if (!parts) return undefined;
  const [low, high] = [parts[1], parts[3]].map((digits) => Number(digits.replace(",", ".")));
  const whole = parts[2] || parts[4] || high > 1 ? 100 : 1;
  return low < high && high <= whole ? { attach: low / whole, detach: high / whole } : undefined;
}

function readPoints(table: Table, column: Column): number[] {
  // An equity tranche's attachment is often left blank.
  const maturities = findColumn(table, MATURITY)?.cells;
  const isFirst = (row: number): boolean => row === (maturities?.indexOf(maturities[row]) ?? 0);
  const isBlankZero = (row: number): boolean => column.field === ATTACH && column.cells[row] === null && isFirst(row);
  const cells = column.cells.map((cell, row) => (isBlankZero(row) ? 0 : cell));
  return readFullColumn(table, { ...column, cells }).map((point, row) => {
    if (point >= 0 && point <= 1 + ROUNDING) return Math.min(point, 1);
    throw badCell(table, row, column, "Write a fraction such as 0.03 or 3%, or add (%) to the header.");
  });
}

function readTranches(table: Table): Tranche[] {
  const labels = findColumn(table, TRANCHE);
  if (labels && !findColumn(table, ATTACH) && !findColumn(table, DETACH)) {
    return labels.cells.map((cell, row) => {
      const tranche = parseTranche(cell);
      if (tranche) return tranche;
      throw inRow(
        table,
        row,
        `quotes, row ${row + 1}: found the tranche ${quoteCell(cell)}. Write its points, as in 3-7%, or add the ` +
          "columns Attach and Detach.",
      );
    });
  }
  const columns = [ATTACH, DETACH].map((field) => requireColumn(table, field));
  const [attachments, detachments] = columns.map((column) => readPoints(table, column));
  return attachments.map((attach, row) => {
    if (detachments[row] > attach) return { attach, detach: detachments[row] };
    throw badCell(table, row, columns[1], `Write a point above the attachment, ${attach}.`);
  });
}

/** NaN where there is none. */
function readRunning(table: Table, column: Column | undefined): readonly number[] {
  if (!column) return new Array<number>(table.size).fill(NaN);
  const [values] = readFractions(table, [column], "bp");
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0) throw badCell(table, negative, column, "Write basis points, from 0 up.");
  const { units } = readColumnNumbers(table, column);
  const bare = values.map((value, row) => (column.unit || units?.[row] ? NaN : value));
  const first = bare.findIndex((value) => value > 0);
  if (first >= 0 && !bare.some((value) => value >= BASIS_POINT)) {
    throw badCell(
      table,
      first,
      column,
      "All are below 1, so probably fractions. Write basis points, or add (bp) or (fraction) to the header.",
    );
  }
  return values.map((value, row) => (table.blanksAreZeros && column.cells[row] === 0 ? NaN : value));
}

function readUpfronts(table: Table): readonly number[] {
  const column = findColumn(table, UPFRONT);
  if (!column) return new Array<number>(table.size).fill(NaN);
  const [values] = readFractions(table, [column]);
  const large = values.findIndex((value) => Math.abs(value) > 1);
  if (large < 0) return values;
  throw badCell(table, large, column, "Write a fraction of the tranche, such as 0.3 or 30%, or add (%) to the header.");
}

/** Under headers such as `Mezz_3_7_Spread`, nothing says which spreads are coupons and which are par spreads. */
function refuseTranchesInHeaders(range: Range): void {
  const isTrancheQuote = (cell: Cell): boolean =>
    QUOTES.recognise(cell)?.field.role === "essential" && parseTranche(cell) !== undefined;
  const header = range
    .slice(0, MOST_QUOTES)
    .map((row) => row.slice(0, MOST_QUOTES).filter(isTrancheQuote))
    .find((headers) => headers.length > 1)?.[0];
  if (header === undefined) return;
  throw tableFault(
    "quotes",
    `the tranches are in the headers, as in ${quoteCell(header)}. For one date and maturity, write a row for ` +
      "each tranche under Attach, Detach, Spread, Upfront. Beside an upfront, Spread is the running coupon.",
  );
}

/** Coupons are whole basis points. Any other spread beside an upfront restates it, and is no premium to be paid on top. */
function refuseDoubtfulCoupon(table: Table, row: number, column: Column, running: number): void {
  const points = running / BASIS_POINT;
  if (points < 1 && !column.unit && !parseQuantity(column.cells[row])?.unit) {
    throw badCell(table, row, column, "Write the coupon in basis points, such as 100 or 500, or with its unit.");
  }
  const isPar =
    Math.abs(points - Math.round(points)) > WHOLE || /(?:\b|_)par(?:\b|_|s)|break.?even|equiv/i.test(column.header);
  if (column.field === COUPON || !isPar) return;
  const cure =
    "Beside an upfront that would be the running coupon, but it looks like the par spread. Add a Coupon column, with the coupon at which the upfront is quoted.";
  throw badCell(table, row, column, cure);
}

/** A tranche pays more than any above it. One that seems not to is quoted in points, or was typed as a percentage. */
function refuseDoubtfulSpreads(
  table: Table,
  column: Column,
  tranches: readonly Tranche[],
  spreads: readonly number[],
  upfronts: readonly number[],
): void {
  const hasOtherTerms = findColumn(table, COUPON) ?? findColumn(table, UPFRONT);
  if (column.isImplied && hasOtherTerms) {
    throw tableFault(
      "quotes",
      `${quoteCell(column.header)} may be spreads or upfronts. Say which in the headers, as in Spread Bid or Upfront Bid.`,
    );
  }
  const maturities = findColumn(table, MATURITY)?.cells;
  const isBelowSenior = (row: number, ratio: number): boolean =>
    tranches.some(
      ({ attach }, other) =>
        maturities?.[other] === maturities?.[row] &&
        attach >= tranches[row].detach &&
        !upfronts[other] &&
        spreads[other] > ratio * spreads[row],
    );
  spreads.forEach((spread, row) => {
    if (!(spread > 0) || upfronts[row] || parseQuantity(column.cells[row])?.unit === "bp") return;
    if (
      column.isImplied &&
      (isBelowSenior(row, 1) || (tranches[row].attach === 0 && tranches[row].detach < 1 && spread < EQUITY_POINTS))
    ) {
      throw badCell(
        table,
        row,
        column,
        "It may be a spread, or an upfront in points. Head the columns Spread and Upfront.",
      );
    }
    if (spread < BASIS_POINT && isBelowSenior(row, 10)) {
      throw badCell(
        table,
        row,
        column,
        "The others are in basis points, and this may be a percentage typed among them. Write basis points, or an upfront under Upfront.",
      );
    }
  });
}

export function quoteLabel(quote: WrittenQuote): string {
  return trancheLabel(quote) + (quote.term ? ` at ${quote.term}` : "");
}

function readMaturities(table: Table, options: Options): number[] {
  const [column, convention] = [requireColumn(table, MATURITY), readConvention(options)];
  return readTermColumn(table, column, options).map((cell, row) =>
    readMaturity(cell, convention, placeInTable(table, row, column), options.dateSystem),
  );
}

export const TRANCHE_QUOTES: Subject<readonly WrittenQuote[]> = {
  *facts(quotes) {
    yield { item: "Tranches", value: quotes.length };
    for (const quote of quotes) {
      const name = quoteLabel(quote);
      if (quote.upfront) yield { name, item: "Upfront", value: tidy(quote.upfront) };
      yield { name, item: quote.upfront ? "Coupon" : "Spread", ...inBasisPoints(quote.coupon) };
    }
  },
};

/** Beside an upfront, `Coupon` is what runs, and any `Spread` only restates the two. A row with no quote is left out. */
export function readTrancheQuotes(source: Range, options: Options, form: "skew" | "surface" = "skew"): WrittenQuote[] {
  const range = selected(source, QUOTES, options);
  refuseTranchesInHeaders(range);
  const table = readTable(range, QUOTES, MOST_QUOTES);
  if (!table) throw noTable(range, QUOTES, "Attach, Detach, Spread, and optionally Upfront");
  const tranches = readTranches(table);
  const couponColumn = findColumn(table, COUPON);
  const spreadColumn = couponColumn ? findColumn(table, SPREAD) : requireColumn(table, SPREAD);
  const [spreads, coupons] = [spreadColumn, couponColumn].map((column) => readRunning(table, column));
  const upfronts = readUpfronts(table);
  if (spreadColumn) refuseDoubtfulSpreads(table, spreadColumn, tranches, spreads, upfronts);

  const maturities = form === "surface" ? readMaturities(table, options) : undefined;
  const quotes = tranches.flatMap((points, row): WrittenQuote[] => {
    const term = maturities && formatMaturity(maturities[row], readConvention(options));
    const tranche = { ...points, row, maturity: maturities?.[row], term };
    const [spread, coupon, upfront] = [spreads[row], coupons[row], upfronts[row]];
    if (!(Math.abs(upfront) > ROUNDING))
      return spread || coupon ? [{ ...tranche, coupon: spread || coupon, upfront: 0 }] : [];
    const running = Number.isNaN(coupon) ? spread : coupon;
    if (running > 0) refuseDoubtfulCoupon(table, row, (Number.isNaN(coupon) ? spreadColumn : couponColumn)!, running);
    if (running >= 0) return [{ ...tranche, coupon: running, upfront }];
    throw rowFault(table, row, `found an upfront with no running coupon. Write the coupon beside it, or 0bp.`);
  });
  if (quotes.length === 0) throw tableFault("quotes", "no row has a spread or an upfront. Write the quotes.");
  const labels = quotes.map(quoteLabel);
  const repeated = quotes.find((_, k) => labels.indexOf(labels[k]) < k);
  if (!repeated) return note(range, TRANCHE_QUOTES, quotes);
  const cure = maturities ? "Keep one" : "Keep the quotes of one maturity, or use CDO.SURFACE";
  throw inRow(
    table,
    repeated.row,
    `quotes, row ${repeated.row + 1}: the tranche from ${quoteLabel(repeated)} is there twice. ${cure}, and choose among several days with date=.`,
  );
}
