import {
  type BaseFunction,
  type BaseValueObject,
  ErrorType,
  ErrorValueObject,
  IFunctionService,
  functionMath,
} from "@univerjs/engine-formula";
import { SetWorksheetColumnCountMutation, SetWorksheetRowCountMutation } from "@univerjs/preset-sheets-core";
import type { FWorksheet } from "@univerjs/sheets/facade";
import { MOST_CELLS } from "../../cells/cell";
import { type Spreadsheet, markDirty, spilledRanges } from "../../workbook/host/spreadsheet";
import { SHEET_COLUMNS, SHEET_ROWS } from "../../workbook/xlsx/limits";

/** A sheet grows by this much once less than half of it lies beyond what is used or seen. */
const [SPARE_ROWS, SPARE_COLUMNS] = [200, 20];

/** Makes room around a cell. It is no edit, so there is nothing to undo or to save. */
function reach({ api, book }: Spreadsheet, sheet: FWorksheet, row: number, column: number): void {
  const [rows, columns] = [sheet.getMaxRows(), sheet.getMaxColumns()];
  const set = (id: string, count: object): unknown =>
    api.syncExecuteCommand(id, { unitId: book.getId(), subUnitId: sheet.getSheetId(), ...count }, { onlyLocal: true });
  if (row + SPARE_ROWS / 2 >= rows && rows < SHEET_ROWS) {
    set(SetWorksheetRowCountMutation.id, { rowCount: Math.min(row + SPARE_ROWS, SHEET_ROWS) });
  }
  if (column + SPARE_COLUMNS / 2 >= columns && columns < SHEET_COLUMNS) {
    set(SetWorksheetColumnCountMutation.id, { columnCount: Math.min(column + SPARE_COLUMNS, SHEET_COLUMNS) });
  }
}

/** These two refuse an array that is larger than the sheet is now, before it could grow. */
function unboundedArrays(): BaseFunction[] {
  return functionMath.flatMap(([Executor, name]) => {
    if (name !== "SEQUENCE" && name !== "RANDARRAY") return [];
    class Unbounded extends (Executor as typeof BaseFunction) {
      override setSheetRowColumnCount(): void {
        super.setSheetRowColumnCount(SHEET_ROWS, SHEET_COLUMNS);
      }

      override calculate(...args: BaseValueObject[]): ReturnType<BaseFunction["calculate"]> {
        const [rows = 1, columns = 1] = args.map((one) => Number(one.isArray() ? 1 : one.getValue()) || 1);
        return rows * columns > MOST_CELLS ? ErrorValueObject.create(ErrorType.NUM) : super.calculate(...args);
      }
    }
    return new Unbounded(name);
  });
}

/** Univer's sheets have a fixed size. These grow ahead of spills and of the view. */
export function growSheets(spreadsheet: Spreadsheet): void {
  const { univer, api, book } = spreadsheet;
  univer
    .__getInjector()
    .get(IFunctionService)
    .registerExecutors(...unboundedArrays());

  api.getFormula().calculationResultApplied(() => {
    for (const sheet of book.getSheets()) {
      const sheetId = sheet.getSheetId();
      const [rows, columns] = [sheet.getMaxRows(), sheet.getMaxColumns()];
      for (const { startRow, startColumn, endRow, endColumn } of spilledRanges(spreadsheet, sheetId)) {
        const canFit = endRow < SHEET_ROWS && endColumn < SHEET_COLUMNS;
        if (!canFit || (endRow < rows && endColumn < columns)) continue;
        reach(spreadsheet, sheet, endRow, endColumn);
        markDirty(spreadsheet, { sheetId, row: startRow, column: startColumn });
      }
    }
  });

  api.addEvent(api.Event.Scroll, ({ worksheet }) => {
    // Not from within the scroll, which is still to be drawn.
    queueMicrotask(() => {
      const seen = worksheet.getVisibleRange();
      if (seen) reach(spreadsheet, worksheet, seen.endRow, seen.endColumn);
    });
  });
}
