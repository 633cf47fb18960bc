// An argument of millions of cells would hold the page for a tenth of a second, so it is copied in slices.
import { type Cell, MOST_CELLS, type Range, toRange } from "../../cells/cell";
import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { inSlices, isLarge, rowsInSlice } from "../../runtime/in-slices";

type Table = readonly (readonly unknown[])[];

const converted = new WeakSet<object>();

/** Marks a range that has been through `toRange` and that nobody will change, so that it is not copied again. */
export function asConverted(range: Range): Range {
  converted.add(range);
  return range;
}

export function isConverted(argument: unknown): argument is Range {
  return Array.isArray(argument) && converted.has(argument);
}

function isSameRow(given: unknown, cells: readonly Cell[]): boolean {
  if (!Array.isArray(given) || given.length !== cells.length) return false;
  for (let column = 0; column < cells.length; column++) if (!Object.is(given[column], cells[column])) return false;
  return true;
}

/** A table that is ragged or at fault is left as it is, for `arrangeArguments` to pad or refuse. */
function* convert(table: Table): Steps<unknown> {
  const width = table[0].length;
  const rows = new Array<readonly Cell[]>(table.length);
  for (let start = 0; start < table.length; start += rowsInSlice(width)) {
    try {
      const part = toRange(table.slice(start, start + rowsInSlice(width)));
      if (part[0].length !== width) return table;
      // Copies that are kept have to be moved by the collector, whose pauses would then be the longest of all.
      part.forEach(
        (row, i) => (rows[start + i] = isSameRow(table[start + i], row) ? (table[start + i] as Cell[]) : row),
      );
    } catch (error) {
      if (error instanceof DeskError) return table;
      throw error;
    }
    yield;
  }
  return asConverted(rows);
}

const copiedRow = (row: unknown): unknown => (Array.isArray(row) ? row.slice() : row);

const copied = (value: unknown): unknown =>
  Array.isArray(value) && !converted.has(value) ? value.map(copiedRow) : value;

const isOverLimit = (value: unknown): boolean =>
  Array.isArray(value) && value.some((row) => value.length * (Array.isArray(row) ? row.length : 1) > MOST_CELLS);

/**
 * The arguments, with the large ones as ranges. A program may change its arrays once it has made the call, so unless
 * they are `ours` they are first copied row by row, which is far quicker than reading their cells. A call that
 * `arrangeArguments` will refuse for its size is not copied at all.
 */
export async function convertLarge(args: readonly unknown[], { ours }: { ours: boolean }): Promise<unknown[]> {
  if (args.some(isOverLimit)) return [...args];
  const own = ours ? [...args] : args.map(copied);
  for (const [position, argument] of own.entries()) {
    if (isLarge(argument) && !converted.has(argument)) own[position] = await inSlices(convert(argument));
  }
  return own;
}
