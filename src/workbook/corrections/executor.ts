import {
  type ArrayValueObject,
  BaseFunction,
  type BaseReferenceObject,
  type BaseValueObject,
  ErrorValueObject,
  NullValueObject,
} from "@univerjs/engine-formula";
import type { Cell, Range } from "../../cells/cell";
import { arrayOf, cellValue } from "../host/values";

/** What Univer passes to a function. */
export type Variant = BaseValueObject | BaseReferenceObject;

export const isReference = (variant: Variant): variant is BaseReferenceObject => variant.isReferenceObject();

export const NOT_AVAILABLE = { error: "#N/A" };
export const WRONG_VALUE = { error: "#VALUE!" };
export const WRONG_NUMBER = { error: "#NUM!" };
export const WRONG_REFERENCE = { error: "#REF!" };
export const DIVISION_BY_ZERO = { error: "#DIV/0!" };

/** A function of ours in the place of one of Univer's. It is given references as they are. */
export class Executor extends BaseFunction {
  override needsReferenceObject = true;

  constructor(
    name: string,
    private readonly compute: (args: Variant[], caller: BaseFunction) => Variant,
  ) {
    super(name);
  }

  override calculate(...args: Variant[]): Variant {
    return this.compute(args, this);
  }
}

export const valuesOf = (variant: Variant): BaseValueObject =>
  isReference(variant) ? variant.toArrayValueObject() : variant;

export function cellOf(value: BaseValueObject | null | undefined | void): Cell {
  if (!value || value.isNull()) return null;
  if (value.isLambda()) return { error: "#CALC!" };
  return value.isError() ? { error: String(value.getValue()) } : value.getValue();
}

export function variantOf(cell: Cell): BaseValueObject {
  if (cell === null) return NullValueObject.create();
  if (typeof cell === "number" && !Number.isFinite(cell)) return variantOf(WRONG_NUMBER);
  return typeof cell === "object" ? ErrorValueObject.create(cell.error as never) : cellValue(cell);
}

/** Univer keeps the array of a range for the length of a calculation, so many formulas share these. */
const grids = new WeakMap<BaseValueObject, Range>();

export function gridOf(variant: Variant): Range {
  const values = valuesOf(variant);
  if (!values.isArray()) return [[cellOf(values)]];
  const array = values as ArrayValueObject;
  const grid =
    grids.get(array) ??
    Array.from({ length: array.getRowCount() }, (_, row) =>
      Array.from({ length: array.getColumnCount() }, (_, column) => cellOf(array.get(row, column))),
    );
  grids.set(array, grid);
  return grid.length > 0 && grid[0].length > 0 ? grid : [[{ error: "#CALC!" }]];
}

export function sizeOf(operand: Variant): [rows: number, columns: number] {
  if (!isReference(operand)) return [gridOf(operand).length, gridOf(operand)[0].length];
  const { startRow, endRow, startColumn, endColumn } = operand.getRangePosition();
  return [endRow - startRow + 1, endColumn - startColumn + 1];
}

export const isSingle = (grid: readonly (readonly unknown[])[]): boolean => grid.length === 1 && grid[0].length === 1;

/** An array's value where it is stretched over a larger one: a row or a column repeats, and the rest is #N/A. */
export function stretched(grid: Range, row: number, column: number): Cell {
  const cell = grid[grid.length === 1 ? 0 : row]?.[grid[0].length === 1 ? 0 : column];
  return cell === undefined ? NOT_AVAILABLE : cell;
}

/** Applies a function of single values to each place of some arrays. */
export function overCells(
  grids: readonly Range[],
  compute: (cells: Cell[], row: number, column: number) => Variant,
): Variant {
  if (grids.every(isSingle))
    return compute(
      grids.map(([[cell]]) => cell),
      0,
      0,
    );
  const [rows, columns] = [
    Math.max(...grids.map(({ length }) => length)),
    Math.max(...grids.map(([{ length }]) => length)),
  ];
  return arrayOf(
    Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => {
        const result = valuesOf(
          compute(
            grids.map((grid) => stretched(grid, row, column)),
            row,
            column,
          ),
        );
        return result.isArray() ? variantOf(gridOf(result)[0][0]) : result;
      }),
    ),
  );
}
