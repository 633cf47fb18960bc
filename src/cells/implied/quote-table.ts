// The `quotes` argument: tranches, and what the market pays for each.
import { DeskError } from "../../engine/errors";
import type { Tranche } from "../../engine/products/tranche";
import type { TrancheQuote } from "../../engine/risk/implied/quoted";
import { type Cell, type Range, quoteCell } from "../cell";
import { BASIS_POINT } from "../numbers";
import { trancheLabel } from "../pricing/layout";
import { type Field, defineTable } from "../table/layout";
import { badCell, readColumnNumbers, readFractions, readFullColumn } from "../table/numbers";
import { type Column, type Table, findColumn, noTable, placeInTable, readTable, requireColumn } from "../table/read";

const TRANCHE: Field = { title: "Tranche", synonyms: ["Name"], role: "label" };
const ATTACH: Field = { title: "Attach", synonyms: ["Attachment", "Att", "AP", "Lower", "From", "K 1"] };
const DETACH: Field = { title: "Detach", synonyms: ["Detachment", "Det", "DP", "Upper", "K 2"], role: "essential" };
const SPREAD: Field = { title: "Spread", synonyms: ["Premium"], role: "essential" };
const COUPON: Field = { title: "Coupon", synonyms: ["Running", "Running Spread", "Running Coupon", "Running Premium"] };
const UPFRONT: Field = {
  title: "Upfront",
  synonyms: ["UF", "PUF", "Upfront Premium", "Upfront Fee"],
  lookalikes: ["Price", "Points", "Fee"],
  role: "essential",
};
const QUOTES = defineTable("quotes", [TRANCHE, ATTACH, DETACH, SPREAD, COUPON, UPFRONT]);

const MOST_QUOTES = 100;
const ROUNDING = 1e-12;
const POINT = String.raw`(\d+(?:[.,]\d+)?) ?(%?)`;
const TRANCHE_TEXT = new RegExp(String.raw`(?<![\d.,])${POINT} ?(?:[-–—_/]|to) ?${POINT}(?![\d.,]|[-/]\d)`);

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
  const isBlankZero = (row: number): boolean => column.field === ATTACH && row === 0 && column.cells[0] === null;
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
      throw new DeskError(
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
  throw new DeskError(
    `quotes: the tranches are in the headers, as in ${quoteCell(header)}. For one date and maturity, write a row for ` +
      "each tranche under Attach, Detach, Spread, Upfront. Beside an upfront, Spread is the running coupon.",
  );
}

/** Beside an upfront, `Coupon` is what runs, and any `Spread` only restates the two. A row with no quote is left out. */
export function readTrancheQuotes(range: Range): TrancheQuote[] {
  refuseTranchesInHeaders(range);
  const table = readTable(range, QUOTES, MOST_QUOTES);
  if (!table) throw noTable(range, QUOTES, "Attach, Detach, Spread, and optionally Upfront");
  const tranches = readTranches(table);
  const couponColumn = findColumn(table, COUPON);
  const spreadColumn = couponColumn ? findColumn(table, SPREAD) : requireColumn(table, SPREAD);
  const [spreads, coupons] = [spreadColumn, couponColumn].map((column) => readRunning(table, column));
  const upfronts = readUpfronts(table);

  const quotes = tranches.flatMap((tranche, row): TrancheQuote[] => {
    const [spread, coupon, upfront] = [spreads[row], coupons[row], upfronts[row]];
    if (!upfront) return spread || coupon ? [{ ...tranche, coupon: spread || coupon, upfront: 0 }] : [];
    const running = Number.isNaN(coupon) ? spread : coupon;
    if (running >= 0) return [{ ...tranche, coupon: running, upfront }];
    throw new DeskError(
      `${placeInTable(table, row)}: found an upfront with no running coupon. Write the coupon beside it, or 0bp.`,
    );
  });
  if (quotes.length === 0) throw new DeskError("quotes: no row has a spread or an upfront. Write the quotes.");
  const labels = quotes.map(trancheLabel);
  const repeated = labels.find((label, k) => labels.indexOf(label) < k);
  if (!repeated) return quotes;
  throw new DeskError(`quotes: the tranche from ${repeated} is there twice. Keep the quotes of one date and maturity.`);
}
