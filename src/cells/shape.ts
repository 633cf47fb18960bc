import { DeskError } from "../engine/errors";
import { type Range, type Spill, withCommas } from "./cell";

export const MOST_RESULT_CELLS = 200_000;

/** The layout of a range of ranks or tranches, which their results take. */
export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** Lays values out row by row. */
export function spillInShape(values: readonly (number | "")[], shape: Shape): Spill {
  const spill: Spill = [];
  for (let row = 0; row < shape.rows; row++) spill.push(values.slice(row * shape.columns, (row + 1) * shape.columns));
  return spill;
}

/** The shape of a range without its last rows and columns that are blank. It is 0 × 0 where all are. */
export function usedShape(range: Range, isUsed: (row: number, column: number) => boolean, argument: string): Shape {
  let rows = 0;
  let columns = 0;
  for (let row = 0; row < range.length; row++) {
    for (let column = 0; column < range[row].length; column++) {
      if (!isUsed(row, column)) continue;
      rows = row + 1;
      columns = Math.max(columns, column + 1);
    }
  }
  if (rows * columns > MOST_RESULT_CELLS) {
    throw new DeskError(
      `${argument}: found ${withCommas(rows * columns)} cells, and a result is limited to ${withCommas(MOST_RESULT_CELLS)}. Select fewer.`,
    );
  }
  return { rows, columns };
}

/** Opens a message about one cell of an argument, with its place where there are several. */
export function placeInShape(argument: string, index: number, shape: Shape): string {
  return shape.rows * shape.columns > 1 ? `${argument}, cell ${index + 1}` : argument;
}
