import {
  SetFormulaCalculationStartMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/engine-formula";
import { SheetsRenderService } from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";

/** Univer draws the whole sheet again when a calculation is asked for, and when it starts. Neither changes a cell. */
export function skipIdleRedraws({ univer }: Spreadsheet): void {
  const rendering = univer.__getInjector().get(SheetsRenderService);
  for (const { id } of [SetTriggerFormulaCalculationStartMutation, SetFormulaCalculationStartMutation]) {
    rendering.registerSelfRenderingMutations(id);
  }
}
