import { type Cell, isBlankOrZero, isMissing, quoteCell } from "../cell";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { splitHeader } from "../table/header-text";
import { badCell } from "../table/numbers";
import { type Column, findColumn, type Table } from "../table/read";
import { parseTenor } from "../tenors";
import { chooseCreditColumns } from "./credit-columns";
import { NAME, SPREAD, TENOR, UPFRONT } from "./fields";
import { labelKey, oneRowCure } from "./labels";
import { spellTenors } from "./tenor-axis";
import { isOneCurve } from "./unnamed";
import { leaveOut, tableFault } from "../table/faults";

export const MOST_TENORS = 60;

/** The rows of each name, in the order in which the names first come. A blank name continues the one above. */
function groupRows(names: Column): number[][] {
  const groups = new Map<string, number[]>();
  let key = "";
  names.cells.forEach((cell, row) => {
    if (!isBlankOrZero(cell)) key = labelKey(String(cell));
    const rows = groups.get(key);
    if (rows) rows.push(row);
    else groups.set(key, [row]);
  });
  return [...groups.values()];
}

/** The one value that a name's rows give for a column such as Recovery. */
function commonCell(table: Table, column: Column, rows: readonly number[]): Cell {
  const [first = rows[0], ...others] = rows.filter((row) => column.cells[row] !== 0 && !isMissing(column.cells[row]));
  const odd = column.field === NAME ? undefined : others.find((row) => column.cells[row] !== column.cells[first]);
  if (odd === undefined) return column.cells[first];
  throw badCell(table, odd, column, `Another row of that name has ${quoteCell(column.cells[first])}. Make them agree.`);
}

function spreadByTenor(
  table: Table,
  quotes: Column,
  tenors: Column,
  groups: readonly number[][],
  options: Options,
): Column[] {
  const written = spellTenors(
    tenors.cells,
    tenors.unit ? `${tenors.header}${splitHeader(tenors.header)?.unit ? "" : ` (${tenors.unit})`}` : tenors.header,
    options,
  );
  const byTenor = new Map<number, Column & { cells: Cell[] }>();
  groups.forEach((rows, name) => {
    const seen = new Set<number>();
    for (const row of rows) {
      // A later 0 is a blank.
      if (row === rows[0] && parseQuantity(written[row])?.value === 0) written[row] = "0M";
      const months = parseTenor(written[row]);
      if (months === undefined) throw badCell(table, row, tenors, "Write a tenor, such as 6M or 5Y.");
      if (seen.has(months)) throw badCell(table, row, tenors, `That name has this tenor twice. ${oneRowCure(table)}`);
      seen.add(months);
      let column = byTenor.get(months);
      if (!column) {
        if (byTenor.size === MOST_TENORS)
          throw tableFault("portfolio", `the limit is ${MOST_TENORS} tenors. Select fewer.`);
        const header = `${quotes.header} ${(written[row] as string).trim()}`;
        column = { ...quotes, header, index: months, cells: new Array<Cell>(groups.length).fill(null) };
        byTenor.set(months, column);
      }
      column.cells[name] = quotes.cells[row];
    }
  });
  return [...byTenor.values()];
}

/** The column of the quotes' tenors. In a book of loans with a PD each, a maturity is the loan's own, and unrelated. */
export function findTenorColumn(table: Table): Column | undefined {
  const tenors = findColumn(table, TENOR);
  return tenors && (findColumn(table, SPREAD) || !/maturity|term/i.test(tenors.header)) ? tenors : undefined;
}

/** A vendor has a ticker for each tenor, as in `ASTER CDS 5Y`. */
function refuseTenorsInLabels(table: Table, names: Column, tenors: Column): void {
  const stems = names.cells.map((cell) => labelKey(String(cell)).replace(/\d+ ?[ym](?![a-z])/, "#"));
  const row = stems.findIndex((stem, i) => stem.includes("#") && stems.indexOf(stem) < i);
  if (row < 0) return;
  const cure = `It may be a tenor of an earlier name. Give all rows of one curve the same name, or ${leaveOut(tenors.header)}.`;
  throw badCell(table, row, names, cure);
}

/** A table `Name, Tenor, Spread`, with a row for each quote, as one with a row for each name. Any other is unchanged. */
export function fromLongForm(table: Table, tenors: Column, options: Options): Table {
  const [quotes, ...more] = chooseCreditColumns(table);
  if (quotes.index !== undefined || quotes.field === UPFRONT || more.length > 0) return table;
  const names = findColumn(table, NAME);
  if (!names && !isOneCurve(table, tenors)) return table;
  const groups = names ? groupRows(names) : [[...tenors.cells.keys()]];
  if (names && groups.length === table.size) {
    refuseTenorsInLabels(table, names, tenors);
    return table;
  }
  const terms = table.columns
    .filter((column) => column !== tenors && column.field.role !== "essential")
    .map((column) => ({ ...column, cells: groups.map((rows) => commonCell(table, column, rows)) }));
  const idle = table.columns.filter((column) => column !== quotes && column.field.role === "essential");
  const others = [
    ...table.others,
    ...idle.map(({ header }) => ({ header, why: `${quotes.header} is read in its place.`, cells: [] })),
  ];
  return {
    ...table,
    size: groups.length,
    columns: [...terms, ...spreadByTenor(table, quotes, tenors, groups, options)],
    others: others.map((other) => ({
      ...other,
      cells: other.cells.length > 0 ? groups.map(([row]) => other.cells[row]) : [],
    })),
  };
}
