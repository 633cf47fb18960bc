import Papa from "papaparse";
import type { Spill } from "../cell";

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
const FORMULA = /^\s*[-=+@]/;

/** Numbers keep every digit. */
export function writeCsv(spill: Spill): string {
  const rows = spill.map((row) => row.map((cell) => (typeof cell === "boolean" ? String(cell).toUpperCase() : cell)));
  // Some spreadsheets also split at a semicolon or tab, which could lay a formula bare.
  const quotes = (cell: unknown): boolean => /[;\t]/.test(String(cell));
  return `${Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}
