import type { IRange } from "@univerjs/core";
import { type BaseFunction, type BaseReferenceObject } from "@univerjs/engine-formula";
import { arrayOf } from "../host/values";
import {
  Executor,
  type Variant,
  WRONG_REFERENCE,
  WRONG_VALUE,
  gridOf,
  isReference,
  sizeOf,
  variantOf,
} from "./executor";

/** `A1#`. A formula that was calculated in this pass has its spill in one place, and any other in another. */
function spillOf(anchor: BaseReferenceObject, caller: BaseFunction): Variant {
  const { startRow: row, startColumn: column, endRow, endColumn } = anchor.getRangePosition();
  if (row !== endRow || column !== endColumn) return variantOf(WRONG_REFERENCE);
  const first = anchor.getCellByPosition();
  const fresh = anchor.getCurrentRuntimeSheetData()?.getValue(row, column);
  const spills = fresh ? anchor.getCurrentRuntimeActiveArrayFormulaRange() : anchor.getCurrentActiveArrayFormulaRange();
  const spill = spills?.[row]?.[column];
  if (spill && first.getValue() !== "#SPILL!") return caller.createReferenceObject(anchor, spill);
  if (first.isError()) return first;
  const stored = anchor.getCurrentActiveSheetData()?.cellData.getValue(row, column);
  return stored?.f || stored?.si ? anchor : variantOf(WRONG_REFERENCE);
}

/** `@`: of a range, the cell in line with the formula, and of an array, its first value. */
function single(operand: Variant, caller: BaseFunction): Variant {
  if (!isReference(operand)) return operand.isArray() ? variantOf(gridOf(operand)[0][0]) : operand;
  const { startRow, endRow, startColumn, endColumn } = operand.getRangePosition();
  const row = startRow === endRow ? startRow : caller.row;
  const column = startColumn === endColumn ? startColumn : caller.column;
  if (row < startRow || row > endRow || column < startColumn || column > endColumn) return variantOf(WRONG_VALUE);
  return caller.createReferenceObject(operand, { startRow: row, endRow: row, startColumn: column, endColumn: column });
}

type Pick = (one: number, other: number) => number;

/** The range operator takes the outer edges of two ranges, and the space the inner ones. */
function joining(name: string, start: Pick, end: Pick): Executor {
  const executor = new Executor(name, ([one, other], caller) => {
    if (!isReference(one) || !isReference(other))
      return [one, other].find((side) => side.isError()) ?? variantOf(WRONG_VALUE);
    if (one.getSheetId() !== other.getSheetId()) return variantOf(WRONG_VALUE);
    const [first, second] = [one.getRangePosition(), other.getRangePosition()];
    const range: IRange = {
      startRow: start(first.startRow, second.startRow),
      startColumn: start(first.startColumn, second.startColumn),
      endRow: end(first.endRow, second.endRow),
      endColumn: end(first.endColumn, second.endColumn),
    };
    const isEmpty = range.startRow > range.endRow || range.startColumn > range.endColumn;
    return isEmpty ? variantOf({ error: "#NULL!" }) : caller.createReferenceObject(one, range);
  });
  // So that Univer, as it does for OFFSET, takes the formula to depend on the cells between.
  return Object.assign(executor, { isAddress: () => true });
}

/** ROW and COLUMN, which read no cell, so that a formula may ask them of its own. */
function numbering(name: "ROW" | "COLUMN"): Executor {
  return new Executor(name, ([operand], caller) => {
    if (!operand) return variantOf((name === "ROW" ? caller.row : caller.column) + 1);
    if (!isReference(operand)) return operand.isError() ? operand : variantOf(WRONG_VALUE);
    const { startRow, endRow, startColumn, endColumn } = operand.getRangePosition();
    const [first, last] = name === "ROW" ? [startRow, endRow] : [startColumn, endColumn];
    const numbers = Array.from({ length: last - first + 1 }, (_, i) => variantOf(first + i + 1));
    return first === last ? numbers[0] : arrayOf(name === "ROW" ? numbers.map((number) => [number]) : [numbers]);
  });
}

export const referenceFunctions = (): Executor[] => [
  new Executor("ANCHORARRAY", ([anchor], caller) =>
    isReference(anchor) ? spillOf(anchor, caller) : anchor.isError() ? anchor : variantOf(WRONG_REFERENCE),
  ),
  new Executor("SINGLE", ([operand], caller) => single(operand, caller)),
  joining("_SPAN", Math.min, Math.max),
  joining("_OVERLAP", Math.max, Math.min),
  numbering("ROW"),
  numbering("COLUMN"),
  ...["ROWS", "COLUMNS"].map(
    (name, axis) => new Executor(name, ([operand]) => (operand.isError() ? operand : variantOf(sizeOf(operand)[axis]))),
  ),
];
