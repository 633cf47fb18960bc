import { type IRange, ObjectMatrix } from "@univerjs/core";
import { FormulaDataModel, SetTriggerFormulaCalculationStartMutation } from "@univerjs/engine-formula";
import { UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { type FUniver, LocaleType, type Univer, createUniver } from "@univerjs/presets";
import "@univerjs/preset-sheets-core/lib/index.css";
import type { CellId } from "./cell-calls";
import { stopLayerLeak } from "./layer-leak";

export interface Spreadsheet {
  readonly univer: Univer;
  readonly api: FUniver;
  readonly book: ReturnType<FUniver["createWorkbook"]>;
}

/** Shows Univer in `container`, with a workbook of one blank sheet. */
export function openSpreadsheet(container: HTMLElement): Spreadsheet {
  stopLayerLeak();
  const { univer, univerAPI: api } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
    ],
  });
  return { univer, api, book: api.createWorkbook({ name: "Playground" }) };
}

/** Has a cell, and all that depends on it, calculated again. */
export function markDirty({ api, book }: Spreadsheet, { sheetId, row, column }: CellId): void {
  const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
  const dirtyRanges = [{ unitId: book.getId(), sheetId, range }];
  void api.executeCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges }, { onlyLocal: true });
}

export function spilledRanges({ univer, book }: Spreadsheet, sheetId: string): IRange[] {
  const spills = univer.__getInjector().get(FormulaDataModel).getArrayFormulaRange()[book.getId()]?.[sheetId];
  return new ObjectMatrix(spills ?? {}).toNativeArray();
}
