import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range } from "../cell";
import { parseQuantity } from "../numbers";
import { labelKey } from "../portfolio/labels";
import { isRemark } from "../table/notes";
import { squash } from "./keys";

/** Text that is no number. */
export function isWord(cell: Cell): boolean {
  return typeof cell === "string" && !parseQuantity(cell);
}

/** Without empty rows and the empty columns at either side. A range that is wholly empty becomes its first cell. */
export function trimmed(range: Range): Range {
  const rows = range.filter((row) => !row.every(isBlankOrZero));
  if (!rows.length) return [[range[0][0]]];
  let left = Infinity;
  let right = 0;
  for (const row of rows) {
    left = Math.min(
      left,
      row.findIndex((cell) => !isBlankOrZero(cell)),
    );
    right = Math.max(
      right,
      row.findLastIndex((cell) => !isBlankOrZero(cell)),
    );
  }
  return rows.map((row) => row.slice(left, right + 1));
}

/** Text alone on a row, with more below it. */
function hasTitle(block: Range): boolean {
  const [first, ...rest] = block[0].filter((cell) => !isBlankOrZero(cell));
  return isWord(first) && !rest.length && block.length > 1 && block[0].length > 1 && squash(first) !== "family";
}

/** A copula's range without its margins, title and notes. */
export function blockOf(range: Range): Range {
  const rows = range.filter((row) => !isRemark(row));
  const block = trimmed(rows.length > 0 ? rows : range);
  return hasTitle(block) ? trimmed(block.slice(1)) : block;
}

export function readLabel(cell: Cell, where: string): string {
  if (cell !== null && typeof cell !== "object") return String(cell).trim();
  throw new DeskError(`${where}: found ${quoteCell(cell)} in place of a name. Name every row.`);
}

export function readDistinctLabels(cells: readonly Cell[], where: string): string[] {
  const seen = new Set<string>();
  return cells.map((cell) => {
    const label = readLabel(cell, where);
    if (seen.has(labelKey(label))) throw new DeskError(`${where}: ${label} is there twice. Keep one.`);
    seen.add(labelKey(label));
    return label;
  });
}
