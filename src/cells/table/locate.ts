import { type Cell, isBlankOrZero, type Range, transpose } from "../cell";
import { parseQuantity } from "../numbers";
import { LOOSE, type TableLayout } from "./layout";

/** A table turned upright, and where its headers are. */
export interface Location {
  readonly grid: Range;
  readonly headerRow: number;
  readonly sideways: boolean;
  /** The titles and notes before the table. */
  readonly notes: Range;
}

interface Candidate {
  readonly line: number;
  readonly score: number;
  /** The share of its filled cells that are known headers. */
  readonly share: number;
  readonly hasLabel: boolean;
  /** It has an essential header that no ticker could be: `Spread`, but not `PD` or `3M`. */
  readonly hasWord: boolean;
  /** It has a known header twice, as a column of several names' tenors does. */
  readonly repeats: boolean;
}

/** How far titles and notes may push the headers down, or to the right of a table on its side. */
const MOST_ROWS_ABOVE = 50;
const MOST_COLUMNS_BEFORE = 4;
const MOST_HEADERS = 200;

export const holdsNumber = (row: readonly Cell[]): boolean =>
  row.some((cell) => cell !== 0 && parseQuantity(cell, ".") !== undefined);

function scoreLine(cells: readonly Cell[], line: number, layout: TableLayout): Candidate | undefined {
  let score = 0;
  let known = 0;
  let filled = 0;
  let hasEssential = false;
  let hasLabel = false;
  let hasWord = false;
  let repeats = false;
  for (let i = 0; i < cells.length && filled < MOST_HEADERS; i++) {
    if (isBlankOrZero(cells[i])) continue;
    filled++;
    const heading = layout.recognise(cells[i]);
    if (!heading) continue;
    if (cells.indexOf(cells[i]) < i) {
      repeats = true;
      continue;
    }
    known++;
    score += LOOSE + 1 - heading.fit;
    hasEssential ||= heading.field.role === "essential";
    hasWord ||=
      heading.field.role === "essential" && heading.fit < LOOSE && !heading.bare && String(cells[i]).length > 3;
    hasLabel ||= heading.field.role === "label";
  }
  return hasEssential ? { line, score, share: known / filled, hasLabel, hasWord, repeats } : undefined;
}

function bestRow(range: Range, layout: TableLayout): Candidate | undefined {
  let best: Candidate | undefined;
  for (let row = 0, filled = 0; row < range.length && filled < MOST_ROWS_ABOVE; row++) {
    if (range[row].every(isBlankOrZero)) continue;
    filled++;
    const candidate = scoreLine(range[row], row, layout);
    if (!candidate || (best && candidate.score <= best.score && holdsNumber(range[row]))) continue;
    const leadsNumbers = row + 1 < range.length && holdsNumber(range[row + 1]);
    const followsTitle = (title: Candidate): boolean => !range.slice(title.line + 1, row).some(holdsNumber);
    if (!best || candidate.score > best.score || (candidate.score === best.score && followsTitle(best))) {
      best = candidate;
      // What lies below a sure row of headers is its data, even where it looks like more headers.
      if (leadsNumbers && best.hasLabel) break;
    }
  }
  return best;
}

function bestColumn(range: Range, layout: TableLayout): Candidate | undefined {
  const top = range.length > MOST_HEADERS ? range.slice(0, MOST_HEADERS) : range;
  let best: Candidate | undefined;
  for (let column = 0, filled = 0; column < range[0].length - 1 && filled < MOST_COLUMNS_BEFORE; column++) {
    const cells = top.map((row) => row[column]);
    if (cells.every(isBlankOrZero)) continue;
    filled++;
    const candidate = scoreLine(cells, column, layout);
    if (!candidate || (best && candidate.score <= best.score)) continue;
    if (top.some((row) => layout.recognise(row[column]) && holdsNumber(row.slice(column + 1)))) best = candidate;
  }
  return best;
}

/** Names such as 3M and RR look like headers, so the side must be plainly the better reading. */
function isBetter(side: Candidate, top: Candidate): boolean {
  if (side.repeats && top.hasWord) return false;
  if (side.share < 0.5 && !(side.hasLabel && !top.hasLabel)) return false;
  if (side.score === top.score) return side.share > top.share;
  return side.score > top.score && (side.share >= top.share || side.share > 0.6 || !top.hasLabel);
}

function upright(range: Range, { line }: Candidate): Location {
  return { grid: range, headerRow: line, sideways: false, notes: range.slice(0, line) };
}

function turned(range: Range, { line }: Candidate): Location {
  const top = range.findIndex((row) => row.some((cell, column) => column > line && !isBlankOrZero(cell)));
  const grid = transpose(range.slice(top));
  return { grid, headerRow: line, sideways: true, notes: [...range.slice(0, top), ...grid.slice(0, line)] };
}

/** Finds the headers, under any titles and notes, or down the side. */
export function locateHeaders(range: Range, layout: TableLayout): Location | undefined {
  const row = bestRow(range, layout);
  if (row && (range[0].length === 1 || (row.hasLabel && (row.share === 1 || row.hasWord)))) return upright(range, row);
  const column = bestColumn(range, layout);
  if (column && (!row || isBetter(column, row))) return turned(range, column);
  return row && upright(range, row);
}
