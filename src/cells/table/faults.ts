import { DeskError } from "../../engine/errors";
import { shorten } from "../cell";
import type { Column, Table } from "./columns";

/** An error about an argument as a whole. */
export function tableFault(argument: string, sentences: string): DeskError {
  return new DeskError(`${argument}: ${sentences}`, { argument });
}

/** A cure that follows "or", for a column that may be unrelated. */
export function leaveOut(header: string): string {
  return `add ignore=${shorten(header.trim())} if it is unrelated`;
}

export function labelAt(table: Table, row: number): string | undefined {
  const label = table.columns.find(({ field }) => field.role === "label")?.cells[row];
  return typeof label === "string" || (typeof label === "number" && label !== 0) ? String(label).trim() : undefined;
}

/** Opens a message about a row, by its label where it has one, or about one of its cells. */
export function placeInTable(table: Table, row: number, column?: Pick<Column, "header">): string {
  const place = `${table.argument}, ${shorten(labelAt(table, row) ?? `row ${row + 1}`)}`;
  return column ? `${place}, ${shorten(column.header)}` : place;
}

/** An error about a row of data, whose message is complete. */
export function inRow(table: Table, row: number, message: string): DeskError {
  return new DeskError(message, { argument: table.argument, row: row + 1, label: labelAt(table, row) });
}

/** An error about a row of data, or one of its cells. */
export function rowFault(table: Table, row: number, sentences: string, column?: Pick<Column, "header">): DeskError {
  return inRow(table, row, `${placeInTable(table, row, column)}: ${sentences}`);
}
