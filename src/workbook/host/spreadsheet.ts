import { type IRange, ObjectMatrix, type Univer } from "@univerjs/core";
import { FormulaDataModel, SetTriggerFormulaCalculationStartMutation } from "@univerjs/engine-formula";
import type { FUniver } from "@univerjs/presets";
import type { CellId } from "./cell-calls";

export interface Spreadsheet {
  readonly univer: Univer;
  readonly api: FUniver;
  readonly book: ReturnType<FUniver["createWorkbook"]>;
}

/** Has a cell, and all that depends on it, calculated again. */
export function markDirty({ api, book }: Spreadsheet, { sheetId, row, column }: CellId, options = {}): void {
  const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
  const dirtyRanges = [{ unitId: book.getId(), sheetId, range }];
  void api.executeCommand(
    SetTriggerFormulaCalculationStartMutation.id,
    { dirtyRanges },
    { ...options, onlyLocal: true },
  );
}

/** Has a cell calculated again, and its failed calls made again. */
export function enterAgain(spreadsheet: Spreadsheet, cell: CellId): void {
  markDirty(spreadsheet, cell, { entered: cell });
}

export function spilledRanges({ univer, book }: Spreadsheet, sheetId: string): IRange[] {
  const spills = univer.__getInjector().get(FormulaDataModel).getArrayFormulaRange()[book.getId()]?.[sheetId];
  return new ObjectMatrix(spills ?? {}).toNativeArray();
}
