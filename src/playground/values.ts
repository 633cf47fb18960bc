import {
  ArrayValueObject,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/engine-formula";
import type { Outcome } from "../taskpane/call-log";

/** The only one of Univer's errors that means "not yet", and so passes through other formulas like #BUSY! in Excel. */
export const BUSY = ErrorType.CONNECT;

/** An error in the form that Excel passes it. */
interface ErrorArgument {
  readonly type: "Error";
  readonly basicValue: string;
}

type CellArgument = number | string | boolean | ErrorArgument | null;

function cellArgument(value: BaseValueObject | null | undefined | void): CellArgument {
  if (!value || value.isNull()) return null;
  return value.isError() ? { type: "Error", basicValue: String(value.getValue()) } : value.getValue();
}

/** An argument as a matrix, with its blanks kept as blanks. */
export function argumentOf(value: BaseValueObject): CellArgument[][] {
  if (!value.isArray()) return [[cellArgument(value)]];
  const array = value as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) => cellArgument(array.get(row, column))),
  );
}

export function isBusy(argument: CellArgument[][]): boolean {
  return argument.some((row) => row.some((cell) => typeof cell === "object" && cell?.basicValue === BUSY));
}

/** Not by Univer's own factory, which would read text as a number, an error or an array. */
function cellValue(value: number | string | boolean): BaseValueObject {
  if (typeof value === "number") return NumberValueObject.create(value);
  return typeof value === "string" ? StringValueObject.create(value) : BooleanValueObject.create(value);
}

/** What a cell shows for an outcome, or while there is none. */
export function resultOf(outcome: Outcome | undefined): BaseValueObject {
  if (!outcome) return ErrorValueObject.create(BUSY);
  if ("failure" in outcome) return ErrorValueObject.create(outcome.failure.code as ErrorType);
  const { spill } = outcome;
  if (spill.length * spill[0].length === 1) return cellValue(spill[0][0]);
  return ArrayValueObject.create({
    calculateValueList: spill.map((row) => row.map(cellValue)),
    rowCount: spill.length,
    columnCount: spill[0].length,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}
