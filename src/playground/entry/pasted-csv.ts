import { type Cell, type Range, isErrorCell } from "../../cells/cell";
import { isDate } from "../../cells/dates";
import { readCsv } from "../../cells/files/read-csv";
import { decimalMarkOf, parseQuantity } from "../../cells/numbers";
import type { Customs } from "./customs";

const isFigure = (cell: Cell): boolean => parseQuantity(cell, ".") !== undefined || isDate(cell);

/** Numbers such as `0,03` and dates such as `March 20, 2026` have commas of their own. */
function isOneColumn(lines: readonly string[], { mark }: Customs): boolean {
  return lines.slice(1).every(isFigure) && (decimalMarkOf(lines) ?? mark) === mark;
}

/**
 * The table in pasted text that commas, semicolons or bars divide. Undefined for anything else: text with tabs, one
 * line, formulas, or names such as `Alder, Inc.` It throws where such a table has a fault.
 */
export function pastedCsv(text: string, customs: Customs): Range | undefined {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  if (lines.length < 2 || text.includes("\t") || lines.some((line) => line.startsWith("="))) return undefined;
  const divided = lines.filter((line) => /[,;|]/.test(line));
  if (2 * divided.length <= lines.length || isOneColumn(lines, customs)) return undefined;
  const isProse = !divided.some((line) => line.split(/[,;|]/).some((field) => isFigure(field.replaceAll('"', ""))));
  if (isProse && divided.some((line) => /[,;] /.test(line))) return undefined;
  return readCsv(text);
}

/** The form in which spreadsheets put a table on the clipboard. */
export function withTabs(table: Range): string {
  const field = (cell: Cell): string => {
    const text = isErrorCell(cell) ? cell.error : String(cell ?? "");
    return /["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return table.map((row) => `${row.map(field).join("\t")}\n`).join("");
}
