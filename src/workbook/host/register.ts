import { BooleanNumber, type Univer } from "@univerjs/core";
import {
  BaseFunction,
  type BaseValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
} from "@univerjs/engine-formula";
import { CATALOGUE } from "../../functions/catalogue";
import { type Declaration, isStreaming } from "../../functions/declaration";
import { findFunction } from "../../functions/desk";
import { argumentsOf } from "../../functions/signature";
import { addressOf } from "../../taskpane/area";
import type { CallLog } from "../../taskpane/call-log";
import { functionsIn } from "../../taskpane/formulas";
import { CellCalls, type CellId } from "./cell-calls";
import { correctFormulas } from "./correct";
import { type Spreadsheet, markDirty } from "./spreadsheet";
import { argumentOf, isBusy, resultOf } from "./values";

/** Changes after which formulas stand in other cells than those that wait for their results. */
const MOVES_CELLS = /^sheet\.mutation\.((insert|remove|move)-(row|col)|move-range|reorder-range)/;

/** Univer's own asynchronous functions run one at a time and read blanks as zeros. */
class SheetFunction extends BaseFunction {
  override needsReferenceObject = true;

  constructor(
    declared: Declaration,
    private readonly cellCalls: CellCalls,
  ) {
    super(declared.name);
  }

  override calculate(...values: BaseValueObject[]): BaseValueObject {
    const cell = { sheetId: this.subUnitId!, row: this.row, column: this.column };
    const args = values.map(argumentOf);
    if (!args.some(isBusy)) return resultOf(this.cellCalls.outcome(cell, String(this.name), args));
    this.cellCalls.visit(cell);
    return resultOf(undefined);
  }
}

function descriptionOf(declared: Declaration): IFunctionInfo {
  return {
    functionName: declared.name,
    functionType: FunctionType.User,
    description: declared.summary,
    abstract: declared.summary,
    functionParameter: argumentsOf(declared).map(({ name, help, optional }) => ({
      name,
      detail: help,
      example: name,
      require: optional ? BooleanNumber.FALSE : BooleanNumber.TRUE,
      repeat: BooleanNumber.FALSE,
    })),
  };
}

function describeAndExecute(univer: Univer, cellCalls: CellCalls): void {
  const services = univer.__getInjector();
  services.get(IFunctionService).registerExecutors(...CATALOGUE.map((one) => new SheetFunction(one, cellCalls)));
  services.get(IDescriptionService).registerDescriptions(CATALOGUE.map(descriptionOf));
}

/** Makes every function of the catalogue work in Univer's cells. */
export function registerFunctions(spreadsheet: Spreadsheet, calls: CallLog): CellCalls {
  const { univer, api, book } = spreadsheet;
  const cellCalls = new CellCalls({
    start({ sheetId, row, column }, name, args, signal, show) {
      const sheet = book.getSheetBySheetId(sheetId)?.getSheetName();
      const address = sheet && addressOf({ sheet, row, column });
      const declared = findFunction(name);
      if (isStreaming(declared)) calls.stream(declared, args, address, signal, show);
      else void calls.evaluate(name, args, address, signal).then(show);
    },
    holds({ sheetId, row, column }, name) {
      const sheet = book.getSheetBySheetId(sheetId);
      if (!sheet || row >= sheet.getMaxRows() || column >= sheet.getMaxColumns()) return false;
      return functionsIn(sheet.getRange(row, column).getFormula()).includes(name);
    },
    recalculate: (cell) => markDirty(spreadsheet, cell),
  });
  correctFormulas(univer);
  describeAndExecute(univer, cellCalls);

  api.getFormula().calculationEnd(() => cellCalls.endPass());
  api.addEvent(api.Event.SheetEditEnded, ({ worksheet, row, column, isConfirm }) => {
    if (isConfirm) cellCalls.retry({ sheetId: worksheet.getSheetId(), row, column });
  });
  api.addEvent(api.Event.CommandExecuted, ({ id, options }) => {
    if (options?.entered) cellCalls.retry(options.entered as unknown as CellId);
    if (MOVES_CELLS.test(id)) api.getFormula().executeCalculation();
  });
  return cellCalls;
}
