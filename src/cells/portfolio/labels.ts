import { DeskError } from "../../engine/errors";
import { isBlankOrZero, isErrorCell, quoteCell } from "../cell";
import { findColumn, type Table } from "../table/read";
import { NAME } from "./fields";

const IRREGULAR_SPACE = /[^\S ]| {2}/;

/** The form in which two labels are compared: case and spacing do not count. */
export function labelKey(label: string): string {
  const key = label.trim().toLowerCase();
  return IRREGULAR_SPACE.test(key) ? key.replace(/\s+/g, " ") : key;
}

/** Each row's name, or `Name 1`, `Name 2`, … where it has none. */
export function readLabels(table: Table): { labels: string[]; labelled: boolean } {
  const column = findColumn(table, NAME);
  const labels: string[] = [];
  const seen = new Set<string>();
  for (let row = 0; row < table.size; row++) {
    const cell = column ? column.cells[row] : null;
    if (isBlankOrZero(cell)) {
      labels.push(`Name ${row + 1}`);
      continue;
    }
    if (isErrorCell(cell)) {
      throw new DeskError(`portfolio, row ${row + 1}, ${column?.header}: found ${quoteCell(cell)}. Mend that cell.`);
    }
    const label = String(cell).trim();
    const count = seen.size;
    if (seen.add(labelKey(label)).size === count) {
      const first = labels.findIndex((other) => labelKey(other) === labelKey(label));
      throw new DeskError(
        `portfolio: ${quoteCell(label)} is there twice, as names ${first + 1} and ${row + 1}. Keep one row a name; from a history, select one date's rows.`,
      );
    }
    labels.push(label);
  }
  return { labels, labelled: seen.size > 0 };
}
