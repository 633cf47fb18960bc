import type { Range } from "../cells/cell";
import type { Area, Place } from "../taskpane/area";

/** The block around a place, up to blank rows and columns. Univer's own stops at a spill. */
export function regionAround({ sheet, row, column }: Place, sheetValues: Range): Area {
  const isFilled = (top: number, bottom: number, left: number, right: number): boolean =>
    sheetValues
      .slice(Math.max(top, 0), bottom + 1)
      .some((cells) => cells.slice(Math.max(left, 0), right + 1).some((cell) => cell !== null));

  let [top, bottom, left, right] = [row, row, column, column];
  for (;;) {
    if (isFilled(bottom + 1, bottom + 1, left, right)) bottom++;
    else if (isFilled(top - 1, top - 1, left, right)) top--;
    else if (isFilled(top, bottom, right + 1, right + 1)) right++;
    else if (isFilled(top, bottom, left - 1, left - 1)) left--;
    else return { sheet, row: top, column: left, rows: bottom - top + 1, columns: right - left + 1 };
  }
}
