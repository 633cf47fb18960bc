import { formatDay } from "../../engine/market/calendar";
import { type Cell, quoteCell } from "../cell";
import { dateOrderOf, isDate, isLocalDate, readDate } from "../dates";
import type { Options } from "../options";
import { mayBeMonths } from "../tenors";
import type { Column, Table } from "./columns";
import { placeInTable, tableFault } from "./faults";

/**
 * A column of maturities as `readMaturity` takes them. Bare numbers are in the header's unit, and dates written with
 * slashes are read in one order for the whole column.
 */
export function readTermColumn(table: Table, column: Column, { dateSystem }: Options): Cell[] {
  const { cells, header } = column;
  const isMonths = column.unit === "months" || /month|mths/i.test(header);
  const bare = cells.filter((cell): cell is number => typeof cell === "number" && cell > 0 && !isDate(cell));
  if (!isMonths && !/year|yrs?\b/i.test(header) && bare.some((years) => years > 30) && mayBeMonths(bare)) {
    throw tableFault(
      table.argument,
      `${quoteCell(header)} may be in months or in years. Add (months) or (years) to the header.`,
    );
  }
  const order = cells.some(isLocalDate) ? dateOrderOf(cells) : undefined;
  return cells.map((cell, row) => {
    if (isMonths && typeof cell === "number" && cell > 0) return `${cell}M`;
    return isLocalDate(cell) ? formatDay(readDate(cell, placeInTable(table, row, column), order, dateSystem)) : cell;
  });
}
