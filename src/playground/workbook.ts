import { type CellValue, CellValueType, type ICellData, type IWorksheetData, type Nullable } from "@univerjs/core";
import { ErrorType } from "@univerjs/engine-formula";
import type { FRange, FWorksheet } from "@univerjs/sheets/facade";
import type { Cell } from "../cells/cell";
import { DeskError } from "../engine/errors";
import { type Area, addressOf, areaAt, areaFor, parseAddress } from "../taskpane/area";
import type { Workbook } from "../taskpane/workbook";
import { watchSpreadsheet } from "./changes";
import { regionAround } from "./region";
import { cellData, styledSheet } from "./sheet/contents";
import { type Spreadsheet, enterAgain, spilledRanges } from "../workbook/host/spreadsheet";

const ERRORS = new Set<unknown>(Object.values(ErrorType));

function cellOf(value: Nullable<CellValue>, type: Nullable<CellValueType>): Cell {
  if (value === undefined || value === null || value === "") return null;
  if (type === CellValueType.BOOLEAN) return Boolean(value);
  return ERRORS.has(value) ? { error: String(value) } : value;
}

/** Whole columns that are typed in the name box have NaN for their rows, and whole rows for their columns. */
function areaOf(range: FRange, sheet: FWorksheet): Area {
  const place = { sheet: range.getSheetName(), row: range.getRow() || 0, column: range.getColumn() || 0 };
  return areaAt(place, range.getHeight() || sheet.getMaxRows(), range.getWidth() || sheet.getMaxColumns());
}

export function univerWorkbook(spreadsheet: Spreadsheet): Workbook {
  const { book } = spreadsheet;

  function sheetOf({ sheet }: { sheet: string }): FWorksheet {
    const found = book.getSheetByName(sheet);
    if (!found) throw new DeskError(`There is no sheet ${sheet}.`);
    return found;
  }

  /** Unlike Excel's, a sheet here is only as large as it was made. */
  function rangeOf(area: Area): FRange {
    const sheet = sheetOf(area);
    if (sheet.getMaxRows() < area.row + area.rows) sheet.setRowCount(area.row + area.rows);
    if (sheet.getMaxColumns() < area.column + area.columns) sheet.setColumnCount(area.column + area.columns);
    return sheet.getRange(area.row, area.column, area.rows, area.columns);
  }

  /** Univer keeps spilled values apart from a sheet's cells, and only this way of reading sees them. */
  function valuesOf(area: Area): Cell[][] {
    const range = rangeOf(area);
    const sheet = sheetOf(area).getSheet();
    return range
      .getValues()
      .map((row, down) =>
        row.map((value, across) => cellOf(value, sheet.getCell(area.row + down, area.column + across)?.t)),
      );
  }

  function usedArea(sheet: FWorksheet): Area {
    const spills = spilledRanges(spreadsheet, sheet.getSheetId());
    const rows = Math.max(sheet.getLastRow(), ...spills.map(({ endRow }) => endRow), 0) + 1;
    const columns = Math.max(sheet.getLastColumn(), ...spills.map(({ endColumn }) => endColumn), 0) + 1;
    return { sheet: sheet.getSheetName(), row: 0, column: 0, rows, columns };
  }

  /** A cell that was typed stays as it is, with its links and line breaks. Any other gives way to its value. */
  function frozen(used: Area): Partial<IWorksheetData> {
    const copy = structuredClone(sheetOf(used).getSheet().getSnapshot());
    valuesOf(used).forEach((row, down) =>
      row.forEach((value, across) => {
        const cells = (copy.cellData[used.row + down] ??= {});
        const own: ICellData = cells[used.column + across] ?? {};
        if (own.f || own.si || (value !== null && (own.v ?? own.p ?? null) === null)) {
          const entry = typeof value === "object" ? (value?.error ?? "") : value;
          cells[used.column + across] = { ...cellData(entry), s: own.s, p: own.p };
        }
      }),
    );
    return { ...copy, id: undefined };
  }

  const write: Workbook["write"] = async (place, entries) => {
    rangeOf(areaFor(place, entries)).setValues(entries.map((row) => row.map(cellData)));
  };

  return {
    write,
    selection: async () => areaOf(book.getActiveRange() ?? book.getActiveSheet().getRange(0, 0), book.getActiveSheet()),
    usedAreas: async () => book.getSheets().map(usedArea),
    read: async (area) => ({ values: valuesOf(area), formulas: rangeOf(area).getFormulas() }),
    regionAround: async (place) => regionAround(place, valuesOf(usedArea(sheetOf(place)))),
    recalculate: async (place) => enterAgain(spreadsheet, { ...place, sheetId: sheetOf(place).getSheetId() }),
    subscribe: watchSpreadsheet(spreadsheet),
    catchUp: async () => {},

    async spillOrigin({ sheet, row, column }) {
      const spill = spilledRanges(spreadsheet, sheetOf({ sheet }).getSheetId()).find(
        (one) => one.startRow <= row && row <= one.endRow && one.startColumn <= column && column <= one.endColumn,
      );
      // A spill that is blocked keeps its range.
      const isOwn = rangeOf(areaAt({ sheet, row, column })).getFormula() !== "";
      return spill && !isOwn ? { sheet, row: spill.startRow, column: spill.startColumn } : undefined;
    },

    async select(area) {
      const sheet = sheetOf(area);
      // Univer would lay out even the sheet that is active already.
      if (sheet.getSheetId() !== book.getActiveSheet().getSheetId()) book.setActiveSheet(sheet);
      sheet.setActiveRange(rangeOf(area));
    },

    definedNames: async () =>
      book.getDefinedNames().map((one) => ({ name: one.getName(), area: parseAddress(one.getFormulaOrRefString()) })),

    async defineName(name, area) {
      const existing = book.getDefinedNames().find((one) => one.getName().toLowerCase() === name.toLowerCase());
      if (existing) existing.setRef(addressOf(area, "$"));
      else book.insertDefinedName(name, addressOf(area, "$"));
    },

    async addSheet(name, widths, looks) {
      book.insertSheet(name, { sheet: styledSheet(widths, looks) });
    },

    async copyAsValues(copies) {
      for (const sheet of copies.map(({ used, name }) => ({ ...frozen(used), name }))) {
        book.insertSheet(sheet.name, { sheet });
      }
    },

    copyClearsUndo: false,

    deleteSheet: async (sheet) => void book.deleteSheet(sheetOf({ sheet })),
  };
}
