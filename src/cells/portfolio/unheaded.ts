import { type Cell, isBlankOrZero, isErrorCell, type Range } from "../cell";
import { parseQuantity } from "../numbers";
import { EXACT } from "../table/layout";
import type { Table } from "../table/read";
import { SPREAD } from "./fields";

/** The cells of the one row or column that is in use, from the first filled to the last. */
function usedLine(range: Range): readonly Cell[] | undefined {
  const isUsed = (row: readonly Cell[]): boolean => !row.every(isBlankOrZero);
  const isFilled = (cell: Cell): boolean => !isBlankOrZero(cell);
  const [top, bottom] = [range.findIndex(isUsed), range.findLastIndex(isUsed)];
  if (top < 0) return undefined;
  const left = range[top].findIndex(isFilled);
  if (top === bottom) return range[top].slice(left, range[top].findLastIndex(isFilled) + 1);
  const rows = range.slice(top, bottom + 1);
  const isOneColumn = rows.every((row) => row.every((cell, column) => column === left || isBlankOrZero(cell)));
  return isOneColumn ? rows.map((row) => row[left]) : undefined;
}

/** A bare number, or a row or column of them, as a table of spreads. */
export function readBareSpreads(range: Range): Table | undefined {
  const cells = usedLine(range);
  if (!cells || !(parseQuantity(cells[0], ".") || isErrorCell(cells[0]))) return undefined;
  const column = { field: SPREAD, header: SPREAD.title, fit: EXACT, index: undefined, unit: undefined, cells };
  return {
    argument: "portfolio",
    source: range,
    size: cells.length,
    others: [],
    columns: [column],
    blanksAreZeros: false,
    sideways: false,
    notes: [],
  };
}
