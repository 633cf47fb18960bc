import type { DeskError } from "../../engine/errors";
import { isMissing, quoteCell } from "../cell";
import { applyUnit, type DecimalMark, decimalMarkOf, notANumber, parseQuantity, type Quantity } from "../numbers";
import type { Column, Table } from "./columns";
import { inRow, placeInTable, rowFault, tableFault } from "./faults";

/** A column's numbers as they were written. */
export interface ColumnNumbers {
  /** NaN where the cell is blank or a vendor's text for no value. */
  readonly values: readonly number[];
  /** The unit written in each cell, which wins over the header's. Undefined where no cell has one. */
  readonly units: readonly Quantity["unit"][] | undefined;
}

/** Any cell that is neither a number nor missing is an error that names its row and column. */
export function readColumnNumbers(table: Table, column: Column): ColumnNumbers {
  const { cells } = column;
  if (cells.every((cell) => typeof cell === "number")) return { values: cells, units: undefined };
  const mark: DecimalMark = decimalMarkOf(cells);
  let units: Quantity["unit"][] | undefined;
  const values = cells.map((cell, row) => {
    const quantity = parseQuantity(cell, mark);
    if (!quantity) {
      if (isMissing(cell)) return NaN;
      throw inRow(table, row, notANumber(cell, placeInTable(table, row, column)).message);
    }
    if (quantity.unit) (units ??= new Array<Quantity["unit"]>(cells.length))[row] = quantity.unit;
    return quantity.value;
  });
  return { values, units };
}

/** The unit of a column's header, unless it is one of time. */
export function scaleOf({ unit }: Column): "%" | "bp" | "fraction" | undefined {
  return unit === "%" || unit === "bp" || unit === "fraction" ? unit : undefined;
}

/** Excel passes a cell shown as 3% as 0.03, so small numbers under a header in percent have two readings. */
const DOUBTFUL_PERCENT = 0.1;

function refuseDoubtfulPercent(table: Table, columns: readonly Column[], numbers: readonly ColumnNumbers[]): void {
  let largest = 0;
  let header = "";
  columns.forEach((column, i) => {
    if (column.unit !== "%") return;
    numbers[i].values.forEach((value, row) => {
      if (numbers[i].units?.[row] || !(Math.abs(value) > Math.abs(largest))) return;
      largest = value;
      header = column.header;
    });
  });
  if (largest === 0 || Math.abs(largest) >= DOUBTFUL_PERCENT) return;
  const percent = Number((largest * 100).toPrecision(12));
  throw tableFault(
    table.argument,
    `${quoteCell(header)} is in percent, but no value reaches ${DOUBTFUL_PERCENT}, so ${largest} may mean ${percent}% or ${largest}%. Take the unit off the header if they are fractions, or write % in each cell.`,
  );
}

/**
 * Columns of one kind as fractions, with NaN where a value is missing.
 * A number is in the unit of its cell, or else of its header, or else in `assumed`.
 */
export function readFractions(table: Table, columns: readonly Column[], assumed?: "bp"): (readonly number[])[] {
  const numbers = columns.map((column) => readColumnNumbers(table, column));
  if (columns.some(({ unit }) => unit === "%")) refuseDoubtfulPercent(table, columns, numbers);
  return numbers.map(({ values, units }, i) => {
    const unit = scaleOf(columns[i]) ?? assumed;
    return units || unit ? values.map((value, row) => applyUnit(value, units?.[row] ?? unit)) : values;
  });
}

/** The error for a cell whose value cannot be used. `cure` is a sentence that says what to write. */
export function badCell(table: Table, row: number, column: Column, cure: string): DeskError {
  return rowFault(table, row, `found ${quoteCell(column.cells[row])}. ${cure}`, column);
}

/** One column as fractions, where every row must have a value. */
export function readFullColumn(table: Table, column: Column, assumed?: "bp"): readonly number[] {
  const [values] = readFractions(table, [column], assumed);
  const missing = values.findIndex(Number.isNaN);
  if (missing >= 0) throw badCell(table, missing, column, "Write a number.");
  return values;
}
