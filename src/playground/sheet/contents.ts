// The pane's entries and looks, as Univer holds them.
import {
  CellValueType,
  HorizontalAlign,
  type ICellData,
  type IStyleData,
  type IWorksheetData,
  VerticalAlign,
} from "@univerjs/core";
import type { Area } from "../../taskpane/area";
import type { Entry, Look } from "../../taskpane/workbook";

const SHEET_STYLE: IStyleData = { fs: 10, vt: VerticalAlign.MIDDLE, pd: { l: 6, r: 6 } };

/** A stated type keeps text from being read as a formula or a number. */
export function cellData(entry: Entry): ICellData {
  const blank = { v: null, t: null, f: null, si: null, p: null };
  if (typeof entry === "object") return { ...blank, f: entry.formula };
  if (typeof entry === "number") return { ...blank, v: entry, t: CellValueType.NUMBER };
  if (typeof entry === "boolean") return { ...blank, v: Number(entry), t: CellValueType.BOOLEAN };
  return entry === "" ? blank : { ...blank, v: entry, t: CellValueType.STRING };
}

function styleOf({ bold, size, ink, fill, align, numberFormat }: Look): IStyleData {
  return {
    ...(bold && { bl: 1 }),
    ...(size && { fs: size }),
    ...(ink && { cl: { rgb: ink } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(align && { ht: align === "left" ? HorizontalAlign.LEFT : HorizontalAlign.RIGHT }),
    ...(numberFormat && { n: { pattern: numberFormat } }),
  };
}

function styledCells(looks: readonly (readonly [Area, Look])[]): Record<number, Record<number, ICellData>> {
  const cells: Record<number, Record<number, { s: IStyleData }>> = {};
  for (const [area, look] of looks) {
    for (let row = area.row; row < area.row + area.rows; row++) {
      for (let column = area.column; column < area.column + area.columns; column++) {
        Object.assign(((cells[row] ??= {})[column] ??= { s: {} }).s, styleOf(look));
      }
    }
  }
  return cells;
}

/** As `Workbook.addSheet` makes it. */
export function styledSheet(
  widths: readonly number[],
  looks: readonly (readonly [Area, Look])[],
): Pick<IWorksheetData, "showGridlines" | "defaultStyle" | "columnData" | "cellData"> {
  const columnData = Object.fromEntries(widths.map((w, column) => [column, { w }]));
  return { showGridlines: 0, defaultStyle: SHEET_STYLE, columnData, cellData: styledCells(looks) };
}
