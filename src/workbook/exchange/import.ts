import {
  CellValueType,
  DateSystem,
  type ICellData,
  type IWorkbookData,
  type IWorksheetData,
  LocaleType,
  generateRandomId,
} from "@univerjs/core";
import { type Area, parseAddress } from "../../taskpane/area";
import { type FormulaReader, formulaReader } from "../formulas/reader";
import { linksOut } from "../formulas/syntax";
import { cellDataOf } from "../host/cell-data";
import { rangeOf } from "../host/ranges";
import { type StoredName, openBook } from "../xlsx/book";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";
import { type Sheet, type StoredCell, mergesOf, readSheets, spilledKeys } from "../xlsx/sheet";
import { type Attributes, isOn } from "../xlsx/xml";
import { type ColourReader, colourReader } from "./import-colours";
import { importStyles } from "./import-styles";
import { lossesOf } from "./losses";
import { NAMES_RESOURCE, PIXELS_A_DIGIT, PIXELS_A_POINT, WHOLE_WORKBOOK } from "./terms";

export interface ImportedWorkbook {
  /** Spilled values are left out, so it needs a full calculation. */
  readonly data: IWorkbookData;
  /** What the file has and `data` lacks, such as "charts". */
  readonly losses: string[];
}

const SPARE_ROWS = 1000;
const SPARE_COLUMNS = 26;
const EXCEL_COLUMN_PIXELS = 64;
const EXCEL_ROW_POINTS = 15;

const styleId = (style: number | string | undefined): { s?: string } => (Number(style) > 0 ? { s: `s${style}` } : {});

function importCell(cell: StoredCell, isSpilled: boolean, formulas: FormulaReader): ICellData {
  const { value, style, formula } = cell;
  if (isSpilled) return styleId(style);
  const data = { ...styleId(style), ...cellDataOf(value) };
  if (formula && formula.kind !== "dataTable") return { ...data, f: `=${formulas.formulaAt(cell, formula)}` };
  // Only this type keeps text from becoming a formula or a number when its cell is edited or moved.
  const isLookalike = typeof value === "string" && (/^[=+\-#]/.test(value) || !Number.isNaN(Number(value)));
  return isLookalike && value !== "" ? { ...data, t: CellValueType.FORCE_STRING } : data;
}

function importLines({ rows, elements }: Sheet, columnCount: number): Partial<IWorksheetData> {
  const shown = (hidden: string | undefined): { hd?: 1 } => (isOn(hidden) ? { hd: 1 } : {});
  const rowData: IWorksheetData["rowData"] = {};
  for (const [row, { ht, hidden, s }] of rows) {
    rowData[row] = { ...(ht && { h: Number(ht) * PIXELS_A_POINT, ia: 0 }), ...shown(hidden), ...styleId(s) };
  }
  const columnData: IWorksheetData["columnData"] = {};
  for (const { min, max, width, hidden, style } of elements.get("col") ?? []) {
    const w = Math.round(Number(width) * PIXELS_A_DIGIT);
    for (let column = Math.max(Number(min), 1) - 1; column < Math.min(Number(max), columnCount); column++) {
      columnData[column] = { ...(w > 0 && { w }), ...shown(hidden), ...styleId(style) };
    }
  }
  return { rowData, columnData };
}

function importView({ elements, state }: Sheet, colourOf: ColourReader): Partial<IWorksheetData> {
  const first = (name: string): Attributes => elements.get(name)?.[0] ?? {};
  const { defaultColWidth, defaultRowHeight } = first("sheetFormatPr");
  const pane = first("pane").state?.startsWith("frozen") ? first("pane") : {};
  const [xSplit, ySplit] = [Number(pane.xSplit ?? 0), Number(pane.ySplit ?? 0)];
  return {
    hidden: state === undefined ? 0 : 1,
    tabColor: colourOf(first("tabColor")) ?? "",
    showGridlines: isOn(first("sheetView").showGridLines ?? "1") ? 1 : 0,
    freeze: { xSplit, ySplit, startColumn: xSplit || -1, startRow: ySplit || -1 },
    defaultColumnWidth: Math.round(Number(defaultColWidth) * PIXELS_A_DIGIT) || EXCEL_COLUMN_PIXELS,
    defaultRowHeight: (Number(defaultRowHeight) || EXCEL_ROW_POINTS) * PIXELS_A_POINT,
  };
}

/** How far formulas reach. Univer gives an error for a range that runs past the end of its sheet. */
function reachOf(formulas: Iterable<string>): Pick<Area, "rows" | "columns"> {
  let [rows, columns] = [0, 0];
  for (const formula of formulas) {
    for (const [address] of formula.matchAll(/\$?[A-Z]{1,3}\$?\d+:\$?[A-Z]{1,3}\$?\d+/g)) {
      const area = parseAddress(address)!;
      [rows, columns] = [Math.max(rows, area.row + area.rows), Math.max(columns, area.column + area.columns)];
    }
  }
  return { rows, columns };
}

function importSheet(
  sheet: Sheet,
  formulas: FormulaReader,
  colourOf: ColourReader,
  reach: ReturnType<typeof reachOf>,
): Partial<IWorksheetData> {
  const spilled = spilledKeys(sheet, ["array", "dynamic"]);
  const cellData: Record<number, Record<number, ICellData>> = {};
  let { rows, columns } = reach;
  for (const [key, cell] of sheet.cells) {
    (cellData[cell.row] ??= {})[cell.column] = importCell(cell, spilled.has(key), formulas);
    rows = Math.max(rows, cell.row + (cell.formula?.area.rows ?? 1));
    columns = Math.max(columns, cell.column + (cell.formula?.area.columns ?? 1));
  }
  const columnCount = Math.min(columns + SPARE_COLUMNS, SHEET_COLUMNS);
  return {
    name: sheet.name,
    rowCount: Math.min(rows + SPARE_ROWS, SHEET_ROWS),
    columnCount,
    cellData,
    mergeData: mergesOf(sheet).map(rangeOf),
    ...importLines(sheet, columnCount),
    ...importView(sheet, colourOf),
  };
}

function importNames(names: readonly StoredName[], sheetId: (name: string) => string): string {
  const entries = names.map(({ name, formula, sheet, isHidden }, index) => {
    const id = `name-${index + 1}`;
    const isAddress = /^('([^']|'')*'|[^!'(]*)![$A-Z\d:]+$/.test(formula);
    const formulaOrRefString = isAddress ? formula : `=${formula}`;
    const localSheetId = sheet === undefined ? WHOLE_WORKBOOK : sheetId(sheet);
    return [id, { id, name, formulaOrRefString, localSheetId, hidden: isHidden }];
  });
  return JSON.stringify(Object.fromEntries(entries));
}

/** Reads an xlsx file as the data of a Univer workbook. A DeskError's message is a clause, to follow the file's name. */
export async function readXlsx(bytes: Uint8Array): Promise<ImportedWorkbook> {
  const book = await openBook(bytes);
  const sheets = await readSheets(book);
  const formulas = formulaReader(book);
  const styleSheet = await book.part("styles");
  const colourOf = colourReader(styleSheet, await book.part("theme"));
  const styles = importStyles(styleSheet, colourOf);
  const sheetId = (name: string): string => `sheet-${sheets.findIndex((sheet) => sheet.name === name) + 1}`;
  const inCells = sheets.flatMap(({ cells }) => [...cells.values()].flatMap(({ formula }) => formula?.text ?? []));
  const texts = [...new Set(inCells), ...formulas.names.map(({ formula }) => formula)];
  const reach = reachOf(texts);
  const imported = sheets.map((sheet) => ({
    ...importSheet(sheet, formulas, colourOf, reach),
    id: sheetId(sheet.name),
  }));

  const data: IWorkbookData = {
    id: generateRandomId(),
    name: "",
    appVersion: "",
    locale: LocaleType.EN_US,
    dateSystem: book.dateSystem === 1904 ? DateSystem.Date1904 : DateSystem.Date1900,
    defaultStyle: styles[0],
    styles: Object.fromEntries(styles.map((style, index) => [`s${index}`, style])),
    sheetOrder: imported.map(({ id }) => id),
    sheets: Object.fromEntries(imported.map((sheet) => [sheet.id, sheet])),
    resources: [{ name: NAMES_RESOURCE, data: importNames(formulas.names, sheetId) }],
  };
  return { data, losses: await lossesOf(book, sheets, texts.some(linksOut)) };
}
