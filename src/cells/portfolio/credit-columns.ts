import { DeskError } from "../../engine/errors";
import { isBlankOrZero, isMissing, quoteCell } from "../cell";
import { LOOSE } from "../table/layout";
import type { Column, Table } from "../table/read";
import { PD, SPREAD, SURVIVAL, UPFRONT } from "./fields";

const LONGEST_TENOR = 1200;
/** Beside `Spread`, columns `1M` and `3M` alone are more likely its changes than a curve. */
const SHORTEST_CURVE = 6;

/** A plain `PD` is for one year. */
export const monthsOf = (column: Column): number | undefined => column.index ?? (column.field === PD ? 12 : undefined);

function twoKinds(first: Column, second: Column): DeskError {
  return new DeskError(
    `portfolio: the columns ${quoteCell(first.header)} and ${quoteCell(second.header)} both state the names' credit. Keep one kind, or rename the other.`,
  );
}

/** The columns that pass, unless none does. */
function prefer(columns: Column[], passes: (column: Column) => boolean): Column[] {
  const passing = columns.filter(passes);
  return passing.length > 0 ? passing : columns;
}

function settleRivals(candidates: Column[]): Column[] {
  let columns = prefer(candidates, ({ cells }) => !cells.every((cell) => isBlankOrZero(cell) || isMissing(cell)));
  columns = prefer(columns, ({ fit }) => fit < LOOSE);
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
  } else if (index <= 0 || index > LONGEST_TENOR) fault = "is out of range. Write a tenor above 0 and up to 100 years.";
  if (fault) throw new DeskError(`portfolio: the header ${quoteCell(header)} ${fault}`);
}

/** The columns of the one kind that states the names' credit, by rising tenor. */
export function chooseCreditColumns(table: Table): Column[] {
  const candidates = table.columns.filter(({ field }) => field.role === "essential");
  const columns = candidates.length > 1 ? settleRivals(candidates) : candidates;
  if (table.sideways && columns.length === 1 && columns[0].header === "3M") {
    throw new DeskError(
      'portfolio: "3M" may be a tenor or a name. Head the columns Name and Spread, or write Spread 3M.',
    );
  }
  return columns;
}
