import type { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, isMissing, type Range, withCommas } from "../cell";
import type { Headers } from "./headers";
import { NOTE_OPENING, PROSE, RULE } from "./notes";
import { isFilled, isSummary, isSummaryLabel, weighSummary } from "./summaries";
import { tableFault } from "./faults";

type Row = readonly Cell[];

/** Room for totals and notes, so that a far longer table is refused without being read. */
const SPARE_ROWS = 1000;
const MOST_SUSPECTS = 200;

export interface RowSearch {
  readonly argument: string;
  readonly headers: Headers;
  /** The column of labels, where the table has one. */
  readonly labelPosition: number | undefined;
  readonly limit: number;
}

function isBlankRow(row: Row, { start, end }: Headers): boolean {
  for (let column = start; column < end; column++) if (!isBlankOrZero(row[column])) return false;
  return true;
}

/** `isSetApart`: a blank row lies between it and the last row of data. */
function isNote(row: Row, { start, end }: Headers, isSetApart: boolean): boolean {
  const [first, ...others] = row.slice(start, end).filter((cell) => !isBlankOrZero(cell));
  if (typeof first !== "string" || others.length > 1) return false;
  const text = first.trim();
  if (NOTE_OPENING.test(text)) return others.length === 0 || isSetApart || text.endsWith(":");
  // In a table of one column, any other text stands where a quote should.
  if (others.length > 0 || end - start === 1) return false;
  return RULE.test(text) || PROSE.test(text) || (isSetApart && /\S [a-z\d]/.test(text));
}

/** A vendor's formula, filled down past the last name. */
function isIdleRow(row: Row, { headers, labelPosition }: RowSearch): boolean {
  return labelPosition !== undefined && !row.slice(headers.start, headers.end).some(isFilled);
}

const repeatsHeaders = (row: Row, { placed, cells }: Headers): boolean =>
  placed.every(({ position }) => row[position] === cells[position]);

function labelOf(row: Row, { headers, labelPosition = headers.start }: RowSearch): Cell {
  return isBlankOrZero(row[labelPosition]) ? row[headers.start] : row[labelPosition];
}

function tooManyRows(count: number, { argument, limit }: RowSearch): DeskError {
  return tableFault(argument, `found ${withCommas(count)} rows, and the limit is ${withCommas(limit)}. Select fewer.`);
}

function dropSummaries(rows: Row[], search: RowSearch): Row[] {
  const isSuspect = rows.map((row) => isSummaryLabel(labelOf(row, search)));
  if (isSuspect.filter(Boolean).length > MOST_SUSPECTS) {
    throw tableFault(search.argument, `found more than ${MOST_SUSPECTS} rows of totals. Leave them out of the range.`);
  }
  const [first, last] = [isSuspect.indexOf(false), isSuspect.lastIndexOf(false)];
  const summaries = new Set<Cell>();
  return rows.filter((row, i) => {
    const label = labelOf(row, search) as string;
    if (!isSuspect[i]) return true;
    if (summaries.has(label)) return false;
    const place = i < first ? "first" : i > last ? "last" : "inner";
    const others = rows.filter((_, j) => !isSuspect[j] && (j < i || place === "first"));
    if (!isSummary({ label, row, others, place }, search.headers.placed, search.argument)) return true;
    summaries.add(label);
    return false;
  });
}

/** A last row with no label, under rows that all have one, and whose numbers add theirs up. */
function endsInBareTotal(rows: readonly Row[], { headers, labelPosition }: RowSearch): boolean {
  const last = rows[rows.length - 1];
  if (labelPosition === undefined || !last || !isBlankOrZero(last[labelPosition])) return false;
  const others = rows.slice(0, -1);
  if (others.some((row) => isMissing(row[labelPosition]))) return false;
  const { quoted, quotesAddUp, termsAddUp } = weighSummary(last, others, headers.placed);
  return quotesAddUp || (termsAddUp && !quoted);
}

/** The rows of data: not blank rows, notes, totals or repeats of the headers. */
export function selectRows(grid: Range, search: RowSearch): { rows: Row[]; hasZeroRows: boolean } {
  const { headers, limit } = search;
  const { start, end, placed, firstDataRow } = headers;
  const quotePosition = placed.findLast(({ heading }) => heading.field.role === "essential")?.position ?? start;
  let bottom = grid.length - 1;
  while (bottom >= firstDataRow && isBlankRow(grid[bottom], headers)) bottom--;
  let lastQuoted = bottom;
  while (lastQuoted >= firstDataRow && !isFilled(grid[lastQuoted][quotePosition])) lastQuoted--;

  let rows: Row[] = [];
  let hasZeroRows = end - start > 1 && grid[bottom + 1]?.[start] === 0;
  let hasSuspects = false;
  let isSetApart = false;
  for (let i = firstDataRow; i <= bottom; i++) {
    const row = grid[i];
    // Nearly every row has a number for its quote, and is spared the slower questions.
    if (typeof row[quotePosition] !== "number" || row[quotePosition] === 0 || i === lastQuoted) {
      if (isBlankRow(row, headers)) {
        hasZeroRows ||= end - start > 1 && row[start] === 0;
        isSetApart = i > lastQuoted;
        // With no other column to tell, a gap may be a name that lacks its quote.
        if (end - start > 1 || rows.length === 0 || isSetApart) continue;
      } else if (isNote(row, headers, isSetApart) || isIdleRow(row, search) || repeatsHeaders(row, headers)) continue;
    }
    hasSuspects ||= isSummaryLabel(labelOf(row, search));
    if (rows.push(row) > limit + SPARE_ROWS) {
      throw tooManyRows(rows.length + grid.slice(i + 1).filter((other) => !isBlankRow(other, headers)).length, search);
    }
  }
  if (hasSuspects) rows = dropSummaries(rows, search);
  if (endsInBareTotal(rows, search)) rows.pop();
  if (rows.length > limit) throw tooManyRows(rows.length, search);
  return { rows, hasZeroRows };
}
