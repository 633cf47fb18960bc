import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, isMissing, quoteCell, type Range, withCommas } from "../cell";
import { parseQuantity } from "../numbers";
import type { Headers } from "./headers";

type Row = readonly Cell[];

const SUMMARY =
  /^\s*(?:(?:grand|sub|portfolio|basket|index|weighted|wtd\.?|simple)[\s-]*)?(?:totals?|sum|averages?|avg\.?|mean|median|min(?:imum)?|max(?:imum)?|count|portfolio|basket|index)(?:\s*(?:\/|or|and|&)\s*(?:average|avg\.?|mean)| (?:notional|spreads?|portfolio|basket))?\s*(?:\(.*\))?[\s:]*$/i;
/** Total is also an oil company, and the others are tickers. */
const ALSO_A_NAME = /^\s*(?:total|sum|max|min|avg|index)\s*$/i;
const NOTE =
  /^\s*(?:[*†(©#]|(?:sources?|notes?|nb|as (?:of|at)|data|updated|copyright|disclaimer)\b)|: |(?: [a-z]+){3}/;
const NOTE_OPENING = /^\s*(?:sources?|notes?|as (?:of|at)|last updated|updated|copyright|disclaimer)\b/i;
/** A total may have been typed in from its rounded display. */
const ROUNDING = 0.002;
/** Room for totals and notes, so that a far longer table is refused without being read. */
const SPARE_ROWS = 1000;

function isBlankRow(row: Row, start: number, end: number): boolean {
  for (let column = start; column < end; column++) if (!isBlankOrZero(row[column])) return false;
  return true;
}

function isNote(row: Row, { start, end }: Headers, isSetApart: boolean): boolean {
  const [text, ...others] = row.slice(start, end).filter((cell) => !isBlankOrZero(cell));
  if (typeof text !== "string") return false;
  if (others.length > 0) return others.length === 1 && NOTE_OPENING.test(text) && (isSetApart || /:\s*$/.test(text));
  return (
    /^[\s=_—–-]+$/.test(text) || NOTE.test(text) || NOTE_OPENING.test(text) || (isSetApart && /\S [a-z\d]/.test(text))
  );
}

/** Whether some cell is the sum of the column above it or, if `orMean`, the mean of a column that varies. */
function addsUp(row: Row, above: readonly Row[], { placed }: Headers, orMean: boolean): boolean {
  return placed.some(({ position, heading }) => {
    const stated = parseQuantity(row[position])?.value;
    if (!stated || heading.field.role === "label") return false;
    const values = above.flatMap((other) => parseQuantity(other[position])?.value || []);
    if (values.length < 2) return false;
    const sum = values.reduce((a, b) => a + b);
    const isNear = (value: number): boolean => Math.abs(stated - value) <= ROUNDING * Math.abs(value);
    return isNear(sum) || (orMean && values.some((value) => value !== values[0]) && isNear(sum / values.length));
  });
}

const isFilled = (cell: Cell): boolean => cell !== 0 && !isMissing(cell);

function hasEssentials(row: Row, { placed }: Headers): boolean {
  return placed.some(({ heading, position }) => heading.field.role === "essential" && isFilled(row[position]));
}

function lacksWhatOthersHave(row: Row, above: readonly Row[], { placed }: Headers): boolean {
  return placed.some(({ position }) => !isFilled(row[position]) && above.every((other) => isFilled(other[position])));
}

interface RowSearch {
  readonly argument: string;
  readonly headers: Headers;
  /** The column where a total or a note would be labelled. */
  readonly labelPosition: number;
  readonly limit: number;
}

function summaryLabel(row: Row, { headers, labelPosition }: RowSearch): string | undefined {
  const label = isBlankOrZero(row[labelPosition]) ? row[headers.start] : row[labelPosition];
  return typeof label === "string" && SUMMARY.test(label) ? label : undefined;
}

function isSummary(label: string, row: Row, above: readonly Row[], isLast: boolean, search: RowSearch): boolean {
  const { headers } = search;
  if (!ALSO_A_NAME.test(label) && above.length > 0) return true;
  if (addsUp(row, above, headers, isLast)) return true;
  if (!hasEssentials(row, headers)) return isLast || above.length === 0;
  if (!isLast || above.length === 0) return false;
  if (lacksWhatOthersHave(row, above, headers)) return true;
  throw new DeskError(
    `${search.argument}: the last row, ${quoteCell(label)}, may be a summary or a name. Leave it out of the range, or write the name in full.`,
  );
}

function tooManyRows(count: string, { argument, limit }: RowSearch): DeskError {
  return new DeskError(`${argument}: found ${count} rows, and the limit is ${withCommas(limit)}. Select fewer.`);
}

/** Whether a row is surely data, which spares nearly all rows the slower questions. */
function isPlainRow(row: Row, essential: number, search: RowSearch): boolean {
  const value = row[essential];
  return typeof value === "number" && value !== 0 && summaryLabel(row, search) === undefined;
}

/** The rows of data: not blank rows, notes, totals or repeats of the headers. */
export function selectRows(grid: Range, search: RowSearch): { rows: Row[]; hasZeroRows: boolean } {
  const { headers, labelPosition } = search;
  const { start, end, placed } = headers;
  const essential = placed.findLast(({ heading }) => heading.field.role === "essential")?.position ?? start;
  const filled: number[] = [];
  let hasZeroRows = false;
  for (let i = headers.firstDataRow; i < grid.length; i++) {
    if (!isBlankRow(grid[i], start, end) || !isBlankOrZero(grid[i][labelPosition])) filled.push(i);
    else hasZeroRows ||= end - start > 1 && grid[i][start] === 0;
  }
  if (filled.length > search.limit + SPARE_ROWS) throw tooManyRows(withCommas(filled.length), search);

  let last = filled.length - 1;
  const isAfterGap = (k: number): boolean => k > 0 && filled[k] > filled[k - 1] + 1;
  let gap = last;
  while (gap > 0 && !isAfterGap(gap) && !hasEssentials(grid[filled[gap]], headers)) gap--;
  const isSetApart = (k: number): boolean => k >= gap && isAfterGap(gap);
  const isTrailing = (k: number): boolean =>
    summaryLabel(grid[filled[k]], search) !== undefined || isNote(grid[filled[k]], headers, isSetApart(k));
  while (last >= 0 && !isPlainRow(grid[filled[last]], essential, search) && isTrailing(last)) last--;

  const rows: Row[] = [];
  for (let k = 0; k < filled.length; k++) {
    const row = grid[filled[k]];
    if (!isPlainRow(row, essential, search)) {
      const label = summaryLabel(row, search);
      if (label === undefined ? isNote(row, headers, isSetApart(k)) : isSummary(label, row, rows, k > last, search))
        continue;
      if (placed.every(({ position }) => row[position] === headers.cells[position])) continue;
    }
    const isUnlabelled = k === last && isBlankOrZero(row[labelPosition]) && rows.every((other) => other[labelPosition]);
    if (isUnlabelled && addsUp(row, rows, headers, true)) continue;
    rows.push(row);
  }
  if (rows.length > search.limit) throw tooManyRows(withCommas(rows.length), search);
  return { rows, hasZeroRows };
}
