// The columns of a loan tape: Loan Maturity, Count and Sector.
import { DeskError } from "../../engine/errors";
import type { Convention } from "../../engine/market/convention";
import type { StatedCredit } from "../../engine/market/quotes";
import { sum } from "../../engine/math/lists";
import { TableRow } from "../book/records";
import { type Cell, isBlankOrZero, isErrorCell, isMissing, quoteCell, withCommas } from "../cell";
import { isDate } from "../dates";
import { readCalendarSpan, readMaturity } from "../market/maturity";
import type { Options } from "../options";
import { note } from "../reading/notebook";
import { SECTORS } from "../reading/portfolio";
import type { Column, Table } from "../table/columns";
import { leaveOut, placeInTable, tableFault } from "../table/faults";
import { badCell, readColumnNumbers } from "../table/numbers";
import { findColumn } from "../table/read";
import { readTermColumn } from "../table/terms";
import { parseTenor } from "../tenors";
import { COUNT, LOAN_MATURITY, SECTOR_LABEL, TENOR } from "./fields";
import { labelKey } from "./labels";
import type { LoanTape } from "./stated";

const MOST_LOANS = 1_000_000;

function readCounts(table: Table, column: Column): readonly number[] {
  const counts = readColumnNumbers(table, column).values;
  const bad = counts.findIndex((count) => !(Number.isInteger(count) && count >= 1));
  if (bad >= 0)
    throw badCell(
      table,
      bad,
      column,
      `Write how many loans the row stands for, from 1 up, or ${leaveOut(column.header)}.`,
    );
  if (sum(counts) <= MOST_LOANS) return counts;
  throw tableFault(
    "portfolio",
    `${column.header} adds up to ${withCommas(sum(counts))} loans, and the limit is ${withCommas(MOST_LOANS)}.`,
  );
}

function readEnds(
  table: Table,
  column: Column,
  defaulted: readonly boolean[] | undefined,
  convention: Convention,
  options: Options,
): (number | undefined)[] {
  const known = new Map<Cell, number>();
  return readTermColumn(table, column, options).map((cell, row) => {
    if (defaulted?.[row]) return undefined;
    if (isBlankOrZero(cell))
      throw badCell(table, row, column, "Write when the loan is repaid, or take out one that has ended.");
    if (!known.has(cell))
      known.set(
        cell,
        new TableRow(table, row, true).reading(() =>
          readCalendarSpan(cell, convention, placeInTable(table, row, column), options.dateSystem),
        ),
      );
    return known.get(cell);
  });
}

/** A quote may be for a contract that has ended, or have no maturity at all, and then says nothing of a loan. */
function refuseDoubtfulMaturity(
  table: Table,
  column: Column,
  convention: Convention,
  horizon: number,
  { dateSystem }: Options,
): void {
  const row = column.cells.findIndex((cell) => {
    try {
      return readMaturity(cell, convention, "", dateSystem) < horizon * (1 - 1e-12);
    } catch (error) {
      if (error instanceof DeskError) return false;
      throw error;
    }
  });
  if (row >= 0)
    throw badCell(
      table,
      row,
      column,
      "Beside spreads, that may be when the loan is repaid or what the quote is for. Head the column Loan Maturity or Quote Maturity.",
    );
}

/** A label's letters and digits. Marks count only where codes and ratings use them: before a digit, or as a last sign. */
const lettersOf = (label: string): string =>
  label
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\s\p{M}]/gu, "")
    .replace(/\p{P}(?!\d)/gu, (mark, at: number, whole: string) =>
      mark === "-" && at === whole.length - 1 ? mark : "",
    );

/** One sector written in two ways would be priced as two, and the pool would look better spread than it is. */
function refuseTwinSectors(table: Table, column: Column, labels: readonly string[]): void {
  const firsts = new Map<string, string>();
  for (const label of new Set(labels)) {
    const first = firsts.get(lettersOf(label)) ?? label;
    firsts.set(lettersOf(label), first);
    if (labelKey(first) !== labelKey(label)) {
      const cure = `An earlier row has ${quoteCell(first)}. Write one sector in one way, or rename it if they are two.`;
      throw badCell(table, labels.indexOf(label), column, cure);
    }
  }
}

function readSectors(table: Table, column: Column): string[] {
  const areCodes = column.cells.every((cell) => typeof cell === "number");
  const labels = column.cells.map((cell, row) => {
    if (isMissing(cell) || isErrorCell(cell) || (cell === 0 && (!areCodes || table.blanksAreZeros))) {
      throw badCell(table, row, column, "Write the loan's sector. One that belongs to none needs a label of its own.");
    }
    return String(cell).trim();
  });
  refuseTwinSectors(table, column, labels);
  return labels;
}

/** `Quote Maturity` gives the tenor of a name's one spread. */
export function withQuoteTenors(
  table: Table,
  credits: readonly (StatedCredit | undefined)[],
): readonly (StatedCredit | undefined)[] {
  const column = findColumn(table, TENOR);
  if (!column || !/quote/i.test(column.header)) return credits;
  return credits.map((credit, row) => {
    const cell = column.cells[row];
    const months = typeof cell === "number" && cell > 0 && !isDate(cell) ? 12 * cell : parseTenor(cell);
    return credit?.kind === "spread" && credit.points[0].months === undefined && months
      ? { ...credit, points: [{ ...credit.points[0], months }] }
      : credit;
  });
}

/** A plain `Maturity` is the loan's beside PDs or hazards. */
export function readTape(
  table: Table,
  credits: readonly (StatedCredit | undefined)[],
  defaulted: readonly boolean[] | undefined,
  hasNotionals: boolean,
  options: Options,
): LoanTape | undefined {
  const [count, sector, own, tenor] = [COUNT, SECTOR_LABEL, LOAN_MATURITY, TENOR].map((field) =>
    findColumn(table, field),
  );
  const plain = !own && tenor && /maturity/i.test(tenor.header) && !/quote/i.test(tenor.header) ? tenor : undefined;
  if (!count && !sector && !own && !plain) return undefined;
  const isQuoted = credits.some((credit) => credit?.kind === "spread" || credit?.kind === "upfront");
  const end = own ?? (isQuoted ? undefined : plain);
  const written = [
    [COUNT.title, count],
    [LOAN_MATURITY.title, end],
    [SECTOR_LABEL.title, sector],
  ] as const;
  return {
    hasNotionals,
    columns: () =>
      written.flatMap(([header, column]) =>
        column ? { header, cells: column === end ? readTermColumn(table, column, options) : column.cells } : [],
      ),
    counts: () => count && readCounts(table, count),
    ends(convention, horizon) {
      if (!end && plain) refuseDoubtfulMaturity(table, plain, convention, horizon, options);
      return end && readEnds(table, end, defaulted, convention, options);
    },
    sectors: () => sector && note(table, SECTORS, readSectors(table, sector)),
  };
}
