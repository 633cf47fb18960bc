import { type Cell, isErrorCell } from "../../cells/cell";
import { compare } from "./coercion";

/** Whether text fits a pattern in which `*` is any characters, `?` is one, and `~` makes the next one plain. */
function fits(text: string, pattern: readonly string[]): boolean {
  // Only the latest star is ever tried again, so no pattern takes long.
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === "*") [star, resume] = [next++, at];
    else if (pattern[next] === "?" || pattern[next]?.at(-1) === text[at]) [at, next] = [at + 1, next + 1];
    else if (star < 0) return false;
    else [next, at] = [star + 1, ++resume];
  }
  return pattern.slice(next).every((piece) => piece === "*");
}

/** A test for cells that are the same as `wanted`, and of its type. Text matches in any letter case. */
export function matcher(wanted: Cell, hasWildcards: boolean): (cell: Cell) => boolean {
  if (isErrorCell(wanted)) return (cell) => isErrorCell(cell) && cell.error === wanted.error;
  if (typeof wanted !== "string") return (cell) => wanted !== null && cell === wanted;
  const lower = wanted.toLowerCase();
  if (!hasWildcards || !/[*?~]/.test(lower)) return (cell) => typeof cell === "string" && cell.toLowerCase() === lower;
  const pattern = lower.match(/~[*?~]|[^]/g)!;
  return (cell) => typeof cell === "string" && fits(cell.toLowerCase(), pattern);
}

/** How a cell stands to `wanted`, or undefined where it is of another type. */
export function orderOf(cell: Cell, wanted: Cell): number | undefined {
  if (cell === null || isErrorCell(cell) || isErrorCell(wanted) || typeof cell !== typeof wanted) return undefined;
  return compare(cell, wanted);
}
