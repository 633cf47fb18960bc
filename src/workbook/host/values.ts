import {
  ArrayValueObject,
  type BaseReferenceObject,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/engine-formula";
import { TYPED_ZERO } from "../../cells/cell";
import type { Outcome } from "../../taskpane/call-log";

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

/** A formula's 0 may stand for a blank, as that of `=A1` does. One that was typed cannot. */
function isTyped(reference: BaseReferenceObject, down: number, across: number): boolean {
  const { startRow, startColumn } = reference.getRangePosition();
  const stored = reference.getCurrentActiveSheetData()?.cellData.getValue(startRow + down, startColumn + across);
  return stored?.v === 0 && !stored.f && !stored.si && !stored.fd;
}

/** An argument as a matrix, with its blanks kept as blanks. */
export function argumentOf(given: BaseValueObject | BaseReferenceObject): CellArgument[][] {
  const reference = given.isReferenceObject() ? (given as BaseReferenceObject) : undefined;
  const value = reference?.toArrayValueObject() ?? (given as BaseValueObject);
  const withZero = (cell: CellArgument, row: number, column: number): CellArgument =>
    cell !== 0 ? cell : reference && isTyped(reference, row, column) ? TYPED_ZERO : 0;
  if (!value.isArray()) return [[withZero(cellArgument(value), 0, 0)]];
  const array = value as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) =>
      withZero(cellArgument(array.get(row, column)), row, column),
    ),
  );
}

export function isBusy(argument: CellArgument[][]): boolean {
  return argument.some((row) => row.some((cell) => typeof cell === "object" && cell?.basicValue === BUSY));
}

/** Not by Univer's own factory, which would read text as a number, an error or an array. */
export function cellValue(value: number | string | boolean): BaseValueObject {
  if (typeof value === "number") return NumberValueObject.create(value);
  return typeof value === "string" ? StringValueObject.create(value) : BooleanValueObject.create(value);
}

export function arrayOf(rows: BaseValueObject[][]): BaseValueObject {
  const place = { unitId: "", sheetId: "", row: -1, column: -1 };
  return ArrayValueObject.create({
    calculateValueList: rows,
    rowCount: rows.length,
    columnCount: rows[0].length,
    ...place,
  });
}

/** What a cell shows for an outcome, or while there is none. */
export function resultOf(outcome: Outcome | undefined): BaseValueObject {
  if (!outcome) return ErrorValueObject.create(BUSY);
  if ("failure" in outcome) return ErrorValueObject.create(outcome.failure.code as ErrorType);
  const { spill } = outcome;
  if (spill.length * spill[0].length === 1) return cellValue(spill[0][0]);
  return arrayOf(spill.map((row) => row.map(cellValue)));
}
