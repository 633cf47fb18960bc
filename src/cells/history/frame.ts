import type { Steps } from "../../engine/steps";
import { type Cell, isBlankOrZero, type Range } from "../cell";
import { isDate } from "../dates";
import { isRemark } from "../table/notes";
import {
  count,
  GLANCE,
  isMostly,
  isNumber,
  isTextDate,
  isTimeHeader,
  isWord,
  type SeriesLine,
  neverTurnsBack,
} from "./evidence";
import { forEachWithPauses, indicesWhere, mapWithPauses } from "./pauses";

/** Where the parts of a history are, once titles, notes and blank margins are set aside. */
export interface Frame {
  /** The range, turned upright. */
  readonly grid: Range;
  readonly isTurned: boolean;
  /** The filled rows above the data, and the one among them that heads it. */
  readonly top: readonly SeriesLine[];
  readonly header: SeriesLine | undefined;
  /** The places in the grid of the rows of data, and of the columns that have a header or a value. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

const MOST_TITLE_ROWS = 50;
const FEWEST_ACROSS = 8;
/** A row of a vendor's preamble whose values would pass for data. */
const SPAN = /^(?:(?:start|end|from|to) ?date|start|end|from|to)\W*$/i;
const SUMMARY = /^(?:total|sum|count|mean|average|avg|median|min|max|st(?:andard|d)?[. ]*dev|vol|variance|skew|kurt)/i;

const isFraction = (cell: Cell): boolean => typeof cell === "number" && !Number.isInteger(cell);

/** Most of its cells are different dates, and in order unless some are text: a price may look like a serial. */
function isRunOfDates(line: SeriesLine): boolean {
  const dates = line.filter((cell) => isDate(cell) && !isFraction(cell));
  if (new Set(dates).size < FEWEST_ACROSS || dates.length < 0.75 * line.length) return false;
  return (
    4 * count(dates, isTextDate) > dates.length || (dates.length >= GLANCE / 2 && neverTurnsBack(dates.map(Number)))
  );
}

/** Dates run across the top. Or names run down the side, and none across the top. */
function liesOnItsSide(range: Range): boolean {
  const corner = range.slice(0, GLANCE).map((row) => row.slice(0, GLANCE));
  const full = corner.map((row) => row.filter((cell) => !isBlankOrZero(cell))).filter((line) => line.length > 2);
  // Prices that rise from column to column would pass for such a run in every row.
  const runs = full.filter(isRunOfDates).length;
  if (runs > 0 && 2 * runs <= full.length) return true;
  const side = full.map(([first]) => first);
  return (
    full.length > 0 &&
    isMostly(side, isWord) &&
    !full.some((line) => isMostly(line.slice(1), isWord)) &&
    full.some((line) => line.slice(1).some(isNumber))
  );
}

function* turned(range: Range): Steps<Range> {
  const lines = range.filter((row) => !isRemark(row));
  const grid: SeriesLine[] = [];
  for (let column = 0; column < range[0].length; column++) {
    grid.push(lines.map((line) => line[column]));
    if (column % GLANCE === 0) yield;
  }
  return grid;
}

/** Of the rows before the numbers, the last with the most names: a title has one, and a row of units repeats one. */
function findHeader(grid: Range, top: readonly number[], columns: readonly number[]): number | undefined {
  let header: number | undefined;
  let mostNames = Math.min(columns.length, 2);
  for (const row of top) {
    const [first, ...rest] = columns.map((column) => grid[row][column]);
    if (isWord(first) && SPAN.test(first) && rest.some(isDate)) continue;
    const isName = (cell: Cell): boolean => isWord(cell) || (isTimeHeader(first) && isNumber(cell));
    const names = [first, ...rest].filter(isName);
    if (count(rest.length ? rest : [first], isNumber) > names.length) break;
    const isDataWithRemarks = isDate(first) ? rest.some(isNumber) : [first, ...rest].some(isFraction);
    if (isDataWithRemarks && !isTimeHeader(first)) continue;
    const distinct = new Set(names).size + Number(isBlankOrZero(first));
    const isTwins = header === undefined && names.length > rest.length;
    const isUnits = header !== undefined && isBlankOrZero(first) && isTimeHeader(grid[header][columns[0]]);
    if (names.length > 0 && !isUnits && (distinct >= mostNames || isTwins)) [header, mostNames] = [row, distinct];
  }
  return header;
}

/** The row in which `Date` stands right above the first date, or −1. Numbers further up are a vendor's settings. */
function headerOfDates(grid: Range, top: readonly number[], column: number): number {
  const above = top[top.findIndex((row) => isDate(grid[row][column] ?? null)) - 1];
  return above !== undefined && isTimeHeader(grid[above][column]) ? above : -1;
}

/** Blank rows at the end, notes, and statistics under a label. A row of zeros further up may be a day without moves. */
function isFooter(row: SeriesLine, columns: readonly number[]): boolean {
  const [first, ...rest] = columns.map((column) => row[column]);
  if (isWord(first)) return !rest.some(isNumber) || SUMMARY.test(first.trim());
  return isBlankOrZero(first) && rest.every(isBlankOrZero);
}

function* filledColumns(grid: Range): Steps<number[]> {
  const isFilled = new Uint8Array(grid[0].length);
  yield* forEachWithPauses(grid.length, (row) => {
    for (let column = 0; column < isFilled.length; column++)
      if (!isFilled[column] && !isBlankOrZero(grid[row][column])) isFilled[column] = 1;
  });
  return yield* indicesWhere(isFilled.length, (column) => isFilled[column] === 1);
}

export function* findFrame(range: Range): Steps<Frame> {
  const isTurned = liesOnItsSide(range);
  const grid = isTurned ? yield* turned(range) : range;
  const filled = yield* indicesWhere(grid.length, (row) => grid[row].some((cell) => cell !== null));
  const columns = yield* filledColumns(grid);

  const headerRow = findHeader(grid, filled.slice(0, MOST_TITLE_ROWS), columns);
  const header = headerRow === undefined ? undefined : grid[headerRow];
  const lastHeading = Math.max(headerRow ?? -1, headerOfDates(grid, filled.slice(0, MOST_TITLE_ROWS), columns[0]));
  const isPreamble = (row: number): boolean =>
    row <= lastHeading ||
    (!grid[row].some(isNumber) && grid[row].some(isWord)) ||
    (headerRow === undefined && grid[row].every(isBlankOrZero));
  const first = filled.findIndex((row) => !isPreamble(row));
  let end = first < 0 ? 0 : filled.length;
  while (end > 0 && isFooter(grid[filled[end - 1]], columns)) if (--end % 1000 === 0) yield;
  const repeatsHeader = (row: number): boolean => columns.every((column) => grid[row][column] === header?.[column]);
  const rows: number[] = [];
  yield* forEachWithPauses(end, (i) => i >= first && !repeatsHeader(filled[i]) && rows.push(filled[i]));

  const used: number[] = [];
  for (const column of columns) {
    if ((header && !isBlankOrZero(header[column])) || rows.some((row) => !isBlankOrZero(grid[row][column])))
      used.push(column);
    yield;
  }
  const top = filled.slice(0, Math.min(Math.max(first, 0), MOST_TITLE_ROWS)).map((row) => grid[row]);
  return { grid, isTurned, top, header, rows, columns: used };
}

export function cellsOf({ grid, rows }: Pick<Frame, "grid" | "rows">, column: number): Steps<Cell[]> {
  return mapWithPauses(rows, (row) => grid[row][column]);
}

/** The first cells of a column that are filled. A series may begin long after the others. */
export function glanceAt({ grid, rows }: Frame, column: number): SeriesLine {
  const cells: Cell[] = [];
  for (let i = 0; i < rows.length && cells.length < GLANCE; i++) {
    const cell = grid[rows[i]][column];
    if (!isBlankOrZero(cell)) cells.push(cell);
  }
  return cells;
}

/** A column as messages call it. On its side, it is a row of the range. */
export function placeOfColumn({ isTurned }: Frame, column: number): string {
  return `${isTurned ? "row" : "column"} ${column + 1}`;
}

export function placeOfRow({ isTurned }: Frame, row: number): string {
  return `${isTurned ? "column" : "row"} ${row + 1}`;
}
