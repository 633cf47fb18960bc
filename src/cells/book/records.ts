// Tables with a row for each trade or scenario, whose cells are read as options are.
import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, isErrorCell, mayBeBlank, quoteCell } from "../cell";
import { parseQuantity } from "../numbers";
import { tidy } from "../reading/notebook";
import type { Column, Table } from "../table/columns";
import { inRow, placeInTable, rowFault } from "../table/faults";
import type { Field } from "../table/layout";
import { readFractions, scaleOf } from "../table/numbers";
import { findColumn } from "../table/read";

const scaled = new WeakMap<Column, readonly number[]>();

/** One row of such a table. */
export class TableRow {
  constructor(
    private readonly table: Table,
    readonly index: number,
    /** Whether a plain 0 is known to be no blank, as the table has true blanks elsewhere. */
    private readonly showsBlanks: boolean,
  ) {}

  /** Null where there is no such column, or the cell is blank. A 0 that may be a blank counts as one. */
  cell(field: Field): Cell {
    const cell = findColumn(this.table, field)?.cells[this.index] ?? null;
    return (typeof cell === "string" && cell.trim() === "") || (mayBeBlank(cell) && !this.showsBlanks) ? null : cell;
  }

  /** Whether the cell is known to hold nothing, and not even a 0. */
  isBlank(field: Field): boolean {
    return (findColumn(this.table, field)?.cells[this.index] ?? null) === null;
  }

  /** Undefined for a blank or a 0. */
  text(field: Field): string | undefined {
    const cell = this.cell(field);
    if (isErrorCell(cell)) throw this.fault(`found ${quoteCell(cell)}. Mend that cell.`, field);
    return isBlankOrZero(cell) ? undefined : String(cell).trim();
  }

  place(field: Field): string {
    return placeInTable(this.table, this.index, findColumn(this.table, field) ?? { header: field.title });
  }

  fault(sentences: string, field?: Field): DeskError {
    return field
      ? inRow(this.table, this.index, `${this.place(field)}: ${sentences}`)
      : rowFault(this.table, this.index, sentences);
  }

  /** The cell, with the unit of its header if it has none of its own. */
  withUnit(field: Field): Cell {
    const [cell, column] = [this.cell(field), findColumn(this.table, field)];
    const quantity = column && scaleOf(column) && parseQuantity(cell);
    if (!quantity || quantity.unit) return cell;
    if (!scaled.has(column)) scaled.set(column, readFractions(this.table, [column])[0]);
    return `${tidy(100 * scaled.get(column)![this.index])}%`;
  }

  /** Runs a reader of an argument or option, so that its faults name this row. */
  reading<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DeskError) || error.argument === this.table.argument) throw error;
      const problem = error.message.startsWith(this.table.argument)
        ? error.message
        : `${placeInTable(this.table, this.index)}, ${error.message}`;
      throw inRow(this.table, this.index, problem);
    }
  }
}

export function rowsOf(table: Table): TableRow[] {
  const showsBlanks = !table.blanksAreZeros && table.columns.some(({ cells }) => cells.includes(null));
  return Array.from({ length: table.size }, (_, index) => new TableRow(table, index, showsBlanks));
}
