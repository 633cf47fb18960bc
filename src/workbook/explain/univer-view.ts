import { type ICellData, type Nullable, ObjectMatrix } from "@univerjs/core";
import { FormulaDataModel, IFunctionService } from "@univerjs/engine-formula";
import { type Cell, isErrorCell } from "../../cells/cell";
import { type Place, areaAt, parseAddress } from "../../taskpane/area";
import type { CellId } from "../host/cell-calls";
import { valueIn } from "../host/cell-data";
import { type Spreadsheet, spilledRanges } from "../host/spreadsheet";
import type { FailedCall, SheetView } from "./sheet-view";
import type { Vocabulary } from "./typos";

export function vocabularyOf({ univer, book }: Spreadsheet): Vocabulary {
  const executors = univer.__getInjector().get(IFunctionService).getExecutors();
  return {
    functions: [...executors.keys()].map(String),
    names: book.getDefinedNames().map((one) => one.getName()),
    sheets: book.getSheets().map((one) => one.getSheetName()),
  };
}

/** A blocked spill leaves empty text in the cells that have only a style. */
function cellOf(data: Nullable<ICellData>): Cell {
  const value = valueIn(data);
  return value === "" ? null : value;
}

export interface UniverView extends SheetView {
  /** The cells whose own formulas give an error. */
  errorsOn(sheet: string): Place[];
}

/** The workbook as it stands. Its names and sheets are read once, so make a view for each question. */
export function univerView(spreadsheet: Spreadsheet, failuresIn: (cell: CellId) => readonly FailedCall[]): UniverView {
  const { univer, book } = spreadsheet;
  const formulas = univer.__getInjector().get(FormulaDataModel);
  const idOf = (sheet: string): string => book.getSheetByName(sheet)?.getSheetId() ?? "";

  return {
    vocabulary: vocabularyOf(spreadsheet),
    formulaAt: ({ sheet, row, column }) =>
      formulas.getFormulaStringByCell(row, column, idOf(sheet), book.getId()) ?? "",
    failuresAt: ({ sheet, row, column }) => failuresIn({ sheetId: idOf(sheet), row, column }),
    isCircular: ({ sheet, row, column }) => formulas.isCircularReference(book.getId(), idOf(sheet), row, column),

    valuesIn({ sheet, row, column, rows, columns }) {
      const cells = book.getSheetByName(sheet)?.getSheet();
      if (!cells) return [];
      const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[cells.getSheetId()];
      const valueAt = (down: number, across: number): Cell =>
        cellOf(cells.getCellRaw(down, across)) ?? cellOf(spilled?.[down]?.[across]);
      return Array.from({ length: Math.min(rows, cells.getRowCount() - row) }, (_, down) =>
        Array.from({ length: Math.min(columns, cells.getColumnCount() - column) }, (_, across) =>
          valueAt(row + down, column + across),
        ),
      );
    },

    spillsOn: (sheet) =>
      spilledRanges(spreadsheet, idOf(sheet)).map(({ startRow, startColumn, endRow, endColumn }) =>
        areaAt({ sheet, row: startRow, column: startColumn }, endRow - startRow + 1, endColumn - startColumn + 1),
      ),

    errorsOn(sheet) {
      const cells = book.getSheetByName(sheet)?.getSheet();
      const places: Place[] = [];
      new ObjectMatrix(formulas.getSheetFormulaData(book.getId(), idOf(sheet)) ?? {}).forValue((row, column) => {
        if (isErrorCell(cellOf(cells?.getCellRaw(row, column)))) places.push({ sheet, row, column });
      });
      return places;
    },

    areaNamed(name) {
      const defined = book.getDefinedNames().find((one) => one.getName().toLowerCase() === name.toLowerCase());
      return defined && parseAddress(defined.getFormulaOrRefString());
    },
  };
}
