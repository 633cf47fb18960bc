// Rows with no labels are taken for names only where nothing suggests that they are one name's tenors or days.
import { type Cell, quoteCell } from "../cell";
import { dateOrderOf, isDate, parseDate } from "../dates";
import { parseQuantity } from "../numbers";
import type { Column, OtherColumn, Table } from "../table/columns";
import { leaveOut, tableFault } from "../table/faults";
import { EXACT } from "../table/layout";
import { isDayHeader } from "../table/one-day";
import { findColumn } from "../table/read";
import { isLadder, parseTenor } from "../tenors";
import { NOTIONAL, SPREAD, TENOR, UPFRONT, WEIGHT } from "./fields";
import { isAscending } from "./tenor-axis";

const yearsOf = (cell: Cell): number => parseQuantity(cell)?.value ?? (parseTenor(cell) ?? NaN) / 12;
const countOf = (cells: readonly Cell[]): number => new Set(cells).size;
const isText = (cell: Cell): boolean => typeof cell === "string" && Number.isNaN(yearsOf(cell)) && !isDate(cell);

function listsNames({ header, cells }: OtherColumn, size: number): boolean {
  return countOf(cells) === size && (cells.every(isText) || /(?:\b|_)(?:id|no|number|code|ref)\b|#/i.test(header));
}

const hasOwnAmounts = (table: Table): boolean =>
  [NOTIONAL, WEIGHT].some((field) => countOf(findColumn(table, field)?.cells ?? []) > 1);

export function curveOrNames({ header }: Pick<Column, "header">): Error {
  return tableFault(
    "portfolio",
    `with no Name column, the rows may be one name's curve along ${quoteCell(header)}, or a name each. Add a Name column, with the same name on all rows of one curve, and head a curve's tenors Tenor.`,
  );
}

/** Whether rows with several tenors and no labels are one name's curve, or else a name each. */
export function isOneCurve(table: Table, tenors: Column): boolean {
  const years = tenors.cells.map(yearsOf);
  const hasLabels = table.others.some((other) => listsNames(other, table.size));
  if (hasLabels || hasOwnAmounts(table)) {
    const isSpreads = findColumn(table, SPREAD) !== undefined;
    if (!isSpreads || (!isAscending(years) && tenors.fit !== EXACT)) return false;
  } else if (
    countOf(tenors.cells) === table.size &&
    !table.others.some(({ cells }) => cells.every(isText) && countOf(cells) > 1)
  ) {
    return true;
  }
  throw curveOrNames(tenors);
}

function isRunOfDays({ header, cells }: OtherColumn): boolean {
  if (!isDayHeader(header) || countOf(cells) < 2) return false;
  const order = dateOrderOf(cells);
  const days = cells.map((cell) => parseDate(cell, order ?? "day-first") ?? NaN);
  return (
    days.every((day, i) => i === 0 || day >= days[i - 1]) ||
    days.every((day, i) => i === 0 || day <= days[i - 1]) ||
    (!order && cells.every(isDate) && cells.some((cell) => parseDate(cell) === undefined))
  );
}

/** For a table that has no labels, and no column that is plainly its quotes' tenors. */
export function refuseOtherReadings(table: Table): void {
  if (table.size === 1 || table.others.some((other) => listsNames(other, table.size))) return;
  const days = (findColumn(table, SPREAD) ?? findColumn(table, UPFRONT)) && table.others.find(isRunOfDays);
  if (days) {
    throw tableFault(
      "portfolio",
      `with no Name column, the rows may be a history along ${quoteCell(days.header)}, or a name each. Add date= to take one day, or ${leaveOut(days.header)}.`,
    );
  }
  if (hasOwnAmounts(table) || table.columns.some(({ field, index }) => field.index === "tenor" && index !== undefined))
    return;
  const isNumbering = (years: readonly number[]): boolean => years.every((year, i) => Math.abs(year - years[0]) === i);
  const term = findColumn(table, TENOR);
  if (term && table.size > 2 && isAscending(term.cells.map(yearsOf))) throw curveOrNames(term);
  const ladder = table.others.find(({ cells }) => {
    const years = cells.map(yearsOf);
    return cells.length > 2 && (isLadder(years) || isLadder([...years].reverse())) && !isNumbering(years);
  });
  if (ladder) throw curveOrNames(ladder);
}
