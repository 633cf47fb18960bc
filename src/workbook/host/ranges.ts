import type { IRange } from "@univerjs/core";
import { type Area, areaAt } from "../../taskpane/area";

export function rangeOf({ row, column, rows, columns }: Area): IRange {
  return { startRow: row, startColumn: column, endRow: row + rows - 1, endColumn: column + columns - 1 };
}

export function areaOf({ startRow, startColumn, endRow, endColumn }: IRange, sheet = ""): Area {
  return areaAt({ sheet, row: startRow, column: startColumn }, endRow - startRow + 1, endColumn - startColumn + 1);
}
