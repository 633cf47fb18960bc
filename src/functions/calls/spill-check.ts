import { type Spill, withCommas } from "../../cells/cell";
import { DeskError } from "../../engine/errors";

const MOST_RESULT_CELLS = 200_000;

/** A function whose result can be large calls this before it computes. */
export function checkResultSize(rows: number, columns: number): void {
  if (rows * columns <= MOST_RESULT_CELLS) return;
  throw new DeskError(
    `The result would have ${withCommas(rows)} rows of ${withCommas(columns)}, ` +
      `and the limit is ${withCommas(MOST_RESULT_CELLS)} cells. Ask for fewer rows or columns.`,
  );
}

/** Excel shows NaN, null and holes as 0, so none may reach it. One that tries is our bug, not bad input. */
export function checkSpill(spill: Spill): Spill {
  const width = spill[0]?.length;
  if (!width) throw new Error("the result is empty");
  checkResultSize(spill.length, width);
  for (let row = 0; row < spill.length; row++) {
    if (spill[row]?.length !== width) throw new Error(`row ${row + 1} of the result is not ${width} cells wide`);
    for (let column = 0; column < width; column++) {
      const cell = spill[row][column];
      if (Number.isFinite(cell) || typeof cell === "string" || typeof cell === "boolean") continue;
      throw new Error(`row ${row + 1}, column ${column + 1} of the result is ${String(cell)}`);
    }
  }
  return spill;
}
