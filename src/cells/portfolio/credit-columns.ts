import type { DeskError } from "../../engine/errors";
import { isMissingOrZero, quoteCell } from "../cell";
import { LOOSE } from "../table/layout";
import { type Column, findColumn, type Table } from "../table/read";
import { isFilled } from "../table/summaries";
import { NAME, PD, SPREAD, SURVIVAL, UPFRONT } from "./fields";
import { tableFault } from "../table/faults";

const LONGEST_TENOR = 1200;
/** Beside `Spread`, columns `1M` and `3M` alone are more likely its changes than a curve. */
const SHORTEST_CURVE = 6;

/** A plain `PD` is for one year. */
export const monthsOf = (column: Column): number | undefined => column.index ?? (column.field === PD ? 12 : undefined);

function twoKinds(first: Column, second: Column): DeskError {
  return tableFault(
    "portfolio",
    `the columns ${quoteCell(first.header)} and ${quoteCell(second.header)} both state the names' credit. Keep one kind, and leave the other out with ignore=.`,
  );
}

/** The columns that pass, unless none does. */
function prefer(columns: Column[], passes: (column: Column) => boolean): Column[] {
  const passing = columns.filter(passes);
  return passing.length > 0 ? passing : columns;
}

function settleRivals(candidates: Column[]): Column[] {
  let columns = prefer(candidates, ({ cells }) => !cells.every(isMissingOrZero));
  const isQuoted = (row: number, quotes: readonly Column[]): boolean =>
    quotes.some(({ cells }) => isFilled(cells[row]));
  // Distressed names are quoted upfront, in the rows that have no spread.
  const upfront = columns.find(({ field, index, fit }) => field === UPFRONT && index === undefined && fit < LOOSE);
  const spreads = columns.filter(({ field }) => field === SPREAD);
  const isMixed =
    upfront && spreads.length > 0 && upfront.cells.some((cell, row) => isFilled(cell) && !isQuoted(row, spreads));
  if (
    isMixed &&
    (spreads.some(({ fit }) => fit < LOOSE) ||
      upfront.cells.some((cell, row) => !isFilled(cell) && isQuoted(row, spreads)))
  ) {
    const rest = settleRivals(columns.filter((column) => column !== upfront));
    if (rest[0].field !== SPREAD) throw twoKinds(rest[0], upfront);
    return [...rest, upfront];
  }
  columns = prefer(
    prefer(columns, ({ fit }) => fit < LOOSE),
    ({ isImplied }) => !isImplied,
  );
  const flat = columns.find(({ field, index }) => field === SPREAD && index === undefined);
  const curve = columns.filter(({ field, index }) => field === SPREAD && index !== undefined);
  if (flat && curve.length > 0) {
    if (curve.every(({ index = 0 }) => index < SHORTEST_CURVE)) throw twoKinds(flat, curve[0]);
    columns = columns.filter((column) => column !== flat);
  }
  columns.sort((a, b) => (monthsOf(a) ?? 0) - (monthsOf(b) ?? 0));
  for (let i = 1; i < columns.length; i++) {
    const [previous, next] = [columns[i - 1], columns[i]];
    if (next.field !== previous.field || monthsOf(previous) === undefined || monthsOf(next) === monthsOf(previous)) {
      throw twoKinds(previous, next);
    }
  }
  return columns;
}

export function refuseBadTenor({ field, header, index }: Column): void {
  let fault;
  if (index === undefined) {
    if (field === SURVIVAL) fault = "has no tenor. Add one, as in Survival 5Y.";
  } else if (field === UPFRONT) {
    fault = "has a tenor, but upfronts are read at the call's maturity. Head the column for that maturity Upfront.";
  } else if (index > LONGEST_TENOR) fault = "is out of range. Write a tenor of up to 100 years.";
  if (fault) throw tableFault("portfolio", `the header ${quoteCell(header)} ${fault}`);
}

/** The columns of the one kind that states the names' credit, by rising tenor, and then any Upfront among spreads. */
export function chooseCreditColumns(table: Table): Column[] {
  const candidates = table.columns.filter(({ field }) => field.role === "essential");
  const columns = candidates.length > 1 ? settleRivals(candidates) : candidates;
  const mayBeNames =
    table.sideways ||
    (table.others.some(({ cells }) => typeof cells[0] === "number") && !findColumn(table, NAME) && table.size === 1);
  if (mayBeNames && columns.length === 1 && columns[0].header === "3M") {
    throw tableFault(
      "portfolio",
      '"3M" may be a tenor or a name. Head the columns Name and Spread, or write Spread 3M.',
    );
  }
  return columns;
}
