import { type ICellData, type IRange, type IStyleData, type IWorksheetData, type Nullable } from "@univerjs/core";
import { type Area, type Place, areaAt, localAddress } from "../../taskpane/area";
import { type NameLookup, isPlain } from "../formulas/intersection";
import { storedForm } from "../formulas/stored-form";
import { shifted } from "../formulas/syntax";
import { valueIn } from "../host/cell-data";
import { areaOf } from "../host/ranges";
import { cellXml } from "../xlsx/cell-xml";
import { cellKey, placesIn } from "../xlsx/sheet";
import { element, xmlText } from "../xlsx/xml";
import { type StyleSheet, colourXml } from "./export-styles";
import { PIXELS_A_DIGIT, PIXELS_A_POINT } from "./terms";

type SheetData = Partial<IWorksheetData>;
type StyleReference = Nullable<IStyleData | string>;

/** A formula's result of several cells, which Univer keeps apart from the sheet's own. */
export interface SpilledBlock {
  readonly range: IRange;
  cellAt(row: number, column: number): Nullable<ICellData>;
}

export interface SheetContext {
  readonly styles: StyleSheet;
  readonly spills: readonly SpilledBlock[];
  readonly lookUp: NameLookup;
  readonly isSelected: boolean;
  /** One style from several, of which the later prevail. */
  compose(...layers: StyleReference[]): IStyleData;
}

interface PlacedCell extends Place {
  data: ICellData;
  spill?: Area;
  isSpilled?: boolean;
}

function placeCells({ cellData = {} }: SheetData, spills: readonly SpilledBlock[]): PlacedCell[] {
  const cells = new Map<number, PlacedCell>();
  for (const [row, across] of Object.entries(cellData)) {
    for (const [column, data] of Object.entries<Nullable<ICellData>>(across ?? {})) {
      if (data) cells.set(cellKey(+row, +column), { sheet: "", row: +row, column: +column, data });
    }
  }
  for (const { range, cellAt } of spills) {
    const anchor = cells.get(cellKey(range.startRow, range.startColumn));
    if (!anchor || !(anchor.data.f || anchor.data.si) || anchor.data.v === "#SPILL!") continue;
    anchor.spill = areaOf(range);
    for (const place of [...placesIn(anchor.spill)].slice(1)) {
      const key = cellKey(place.row, place.column);
      // Excel spills a blank as 0.
      const { v = 0, t, s } = cellAt(place.row, place.column) ?? {};
      cells.set(key, { ...place, data: { v: v ?? 0, t, s: cells.get(key)?.data.s ?? s }, isSpilled: true });
    }
  }
  return [...cells].sort(([one], [other]) => one - other).map(([, cell]) => cell);
}

function rowsXml(sheet: SheetData, cells: readonly PlacedCell[], context: SheetContext): string {
  const { rowData = {}, columnData = {}, defaultStyle } = sheet;
  const { styles, compose, lookUp } = context;
  const sources = new Map(cells.filter(({ data }) => data.f && data.si).map((cell) => [cell.data.si, cell]));

  function formulaIn({ data, row, column }: PlacedCell): string | undefined {
    if (data.f) return data.f.slice(1);
    const source = sources.get(data.si);
    return source && shifted(source.data.f!.slice(1), row - source.row, column - source.column);
  }

  function write(cell: PlacedCell): string {
    const typed = formulaIn(cell);
    const stored = typed && storedForm(typed);
    // Excel would refuse the whole file for one formula that is not well formed, so that goes as text.
    const value = typed && !stored ? `=${typed}` : valueIn(cell.data);
    const style = compose(defaultStyle, columnData[cell.column]?.s, rowData[cell.row]?.s, cell.data.s);
    const isQuoted = !stored && !cell.isSpilled && typeof value === "string" && /^[=+\-@']/.test(value);
    const attributes = { r: localAddress(cell), s: styles.numberOf(style, isQuoted) || undefined };
    if (!stored)
      return cell.isSpilled ? cellXml(attributes, value, "") : cellXml(attributes, value === "" ? null : value);
    if (!cell.spill && isPlain(typed, lookUp)) return cellXml(attributes, value, element("f", {}, xmlText(stored)));
    const formula = element("f", { t: "array", ref: localAddress(cell.spill ?? cell) }, xmlText(stored));
    return cellXml({ ...attributes, cm: 1 }, value, formula);
  }

  const rows: string[] = [];
  for (const row of Object.keys(rowData)) rows[+row] = "";
  for (const cell of cells) rows[cell.row] = (rows[cell.row] ?? "") + write(cell);
  const rowXml = (content: string, row: number): string => {
    const { h, ia, hd, s } = rowData[row] ?? {};
    const height = h && ia !== 1 ? { ht: h / PIXELS_A_POINT, customHeight: true } : {};
    const style = s ? { s: styles.numberOf(compose(defaultStyle, s)), customFormat: true } : {};
    return element("row", { r: row + 1, ...style, ...height, hidden: hd === 1 }, content);
  };
  return rows.map(rowXml).join("");
}

function columnsXml(sheet: SheetData, usualWidth: number, { styles, compose }: SheetContext): string {
  const columns = Object.entries(sheet.columnData ?? {}).map(([column, data]) => {
    const { w, hd, s } = data ?? {};
    const style = styles.numberOf(compose(sheet.defaultStyle, s)) || undefined;
    const width = (w ?? usualWidth) / PIXELS_A_DIGIT;
    return element("col", { min: +column + 1, max: +column + 1, width, style, hidden: hd === 1, customWidth: true });
  });
  return columns.length > 0 ? element("cols", {}, columns.join("")) : "";
}

function viewXml({ freeze, showGridlines }: SheetData, tabSelected: boolean): string {
  const [xSplit, ySplit] = [Math.max(freeze?.xSplit ?? 0, 0), Math.max(freeze?.ySplit ?? 0, 0)];
  const topLeftCell = localAddress({ sheet: "", row: ySplit, column: xSplit });
  const activePane = `${ySplit ? "bottom" : "top"}${xSplit ? "Right" : "Left"}`;
  const pane = { xSplit: xSplit || undefined, ySplit: ySplit || undefined, topLeftCell, activePane, state: "frozen" };
  const view = { showGridLines: showGridlines === 0 ? 0 : undefined, tabSelected, workbookViewId: 0 };
  return element("sheetViews", {}, element("sheetView", view, xSplit || ySplit ? element("pane", pane) : ""));
}

/** The content of a sheet's part, in the order that Excel insists on. */
export function sheetContent(sheet: SheetData, context: SheetContext): string {
  const { tabColor, mergeData = [], defaultColumnWidth = 88, defaultRowHeight = 24 } = sheet;
  const cells = placeCells(sheet, context.spills);
  const columns = cells.reduce((most, { column }) => Math.max(most, column), 0) + 1;
  const used = areaAt({ sheet: "", row: 0, column: 0 }, (cells.at(-1)?.row ?? 0) + 1, columns);
  const merges = mergeData.map((range) => element("mergeCell", { ref: localAddress(areaOf(range)) }));
  return [
    element("sheetPr", {}, colourXml("tabColor", { rgb: tabColor })),
    element("dimension", { ref: localAddress(used) }),
    viewXml(sheet, context.isSelected),
    element("sheetFormatPr", {
      defaultColWidth: defaultColumnWidth / PIXELS_A_DIGIT,
      defaultRowHeight: defaultRowHeight / PIXELS_A_POINT,
    }),
    columnsXml(sheet, defaultColumnWidth, context),
    element("sheetData", {}, rowsXml(sheet, cells, context)),
    merges.length > 0 ? element("mergeCells", { count: merges.length }, merges.join("")) : "",
  ].join("");
}
