import type { Spill } from "../../cells/cell";

/** The rows of a spilled table, by its headers. */
export function recordsOf([headers, ...rows]: Spill): Record<string, Spill[number][number]>[] {
  return rows.map((row) => Object.fromEntries(headers.map((header, column) => [header, row[column]])));
}
