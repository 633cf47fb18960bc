import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, isMissing, quoteCell, type Range, shorten, transpose, withCommas } from "../cell";
import { isDate } from "../dates";
import { parseQuantity } from "../numbers";
import { labelKey } from "../portfolio/labels";
import { isRemark } from "../table/notes";

type Row = readonly Cell[];

/** Where the parts of a history are, once titles, notes and blank margins are set aside. */
export interface HistoryLayout {
  /** The range, turned upright. */
  readonly grid: Range;
  /** The places in it of the rows of data. */
  readonly rows: readonly number[];
  /** The column of dates or other times, if there is one. */
  readonly timeColumn: number | undefined;
  readonly seriesColumns: readonly number[];
  /** One for each series, unless there is no header. */
  readonly labels: readonly string[] | undefined;
}

const MOST_SERIES = 500;
const MOST_CELLS = 2_000_000;
const MOST_TITLE_ROWS = 50;
/** How many cells of a line are looked at to tell what it holds. */
const GLANCE = 50;

const TIME_HEADER =
  /^(?:(?:trade|as ?of|obs(?:ervation)?|pricing|quote)[ _]?)?(?:dates?|datum|datetime|time(?:stamp)?|day|week|month|year|period)$/i;
const COUNTER_HEADER = /^(?:|#|no\.?|row|obs|index|unnamed: ?\d+)$/i;
const SUMMARY = /^(?:total|sum|count|mean|average|avg|median|min|max|st(?:andard|d)?[. ]*dev|vol|variance|skew|kurt)/i;

const isNumber = (cell: Cell): boolean => cell !== 0 && parseQuantity(cell, ".") !== undefined;
export const isWord = (cell: Cell): boolean =>
  typeof cell === "string" && !isMissing(cell) && !parseQuantity(cell, ".") && !isDate(cell);
const isTextDate = (cell: Cell): boolean => typeof cell === "string" && !parseQuantity(cell) && isDate(cell);
const isTimeHeader = (cell: Cell): boolean => typeof cell === "string" && TIME_HEADER.test(cell.trim());
const count = (cells: Row, test: (cell: Cell) => boolean): number => cells.filter(test).length;
const isMostly = (cells: Row, test: (cell: Cell) => boolean): boolean =>
  2 * count(cells, test) > count(cells, (cell) => !isBlankOrZero(cell));

/** Names run down the side, and no row of names runs across the top. */
function liesOnItsSide(range: Range): boolean {
  const lines = range.slice(0, GLANCE).map((row) => row.slice(0, GLANCE).filter((cell) => !isBlankOrZero(cell)));
  const full = lines.filter((line) => line.length > 2);
  const side = full.map(([first]) => first);
  return (
    full.length > 0 &&
    isMostly(side, isWord) &&
    !full.some((line) => isMostly(line.slice(1), isWord)) &&
    full.some((line) => line.slice(1).some(isNumber))
  );
}

/** Of the rows before the numbers, the last with the most names: a title has one, and a row of units repeats one. */
function findHeader(grid: Range, top: readonly number[], columns: readonly number[]): number | undefined {
  let header: number | undefined;
  let mostNames = Math.min(columns.length, 2);
  for (const row of top) {
    const [first, ...rest] = columns.map((column) => grid[row][column]);
    const isName = (cell: Cell): boolean => isWord(cell) || (isTimeHeader(first) && isNumber(cell));
    const names = [first, ...rest].filter(isName);
    if (count(rest.length ? rest : [first], isNumber) > names.length) break;
    const distinct = new Set(names).size + Number(isBlankOrZero(first));
    const isTwins = header === undefined && names.length > rest.length;
    const isUnits = header !== undefined && isBlankOrZero(first) && isTimeHeader(grid[header][columns[0]]);
    if (names.length > 0 && !isUnits && (distinct >= mostNames || isTwins)) [header, mostNames] = [row, distinct];
  }
  return header;
}

/** Without a header that says so, numbers are dates only if they are whole and never turn back. */
function holdsTimes(cells: Row, header: Cell | undefined): boolean {
  if (header !== undefined && isTimeHeader(header)) return true;
  const glance = cells.slice(0, GLANCE);
  if (isMostly(glance, isTextDate)) return true;
  if (glance.some((cell) => typeof cell === "number" && !Number.isInteger(cell))) return false;
  const numbers = cells.flatMap((cell) => (isWord(cell) ? [] : parseQuantity(cell)?.value || []));
  if (numbers.length < 3 || !numbers.every(Number.isInteger)) return false;
  const steps = numbers.slice(1).map((value, i) => value - numbers[i]);
  if (header !== undefined && COUNTER_HEADER.test(String(header || "").trim())) {
    if (steps.every((step) => step === 1) || (!header && numbers.every(isDate))) return true;
  }
  return numbers.every(isDate) && (steps.every((step) => step > 0) || steps.every((step) => step < 0));
}

/** Past the first column a header is not proof, as DAY is also a ticker. */
function holdsDates(cells: Row, header: Cell | undefined): boolean {
  const glance = cells.slice(0, GLANCE);
  if (isMostly(glance, isTextDate)) return true;
  return isMostly(glance, isDate) && (!header || isTimeHeader(header)) && holdsTimes(cells, header);
}

/** The columns of times, the one that orders the rows first. Vendors repeat the dates beside each series. */
function findTimeColumns(
  { grid, rows }: Pick<HistoryLayout, "grid" | "rows">,
  header: Row | undefined,
  columns: readonly number[],
  argument: string,
): number[] {
  const cellsOf = (column: number, most = Infinity): Row => rows.slice(0, most).map((row) => grid[row][column]);
  const dated = columns.filter(
    (column) => cellsOf(column, GLANCE).some(isDate) && holdsDates(cellsOf(column), header?.[column]),
  );
  for (const column of dated.slice(1)) {
    const row = rows.find((each) => grid[each][column] !== grid[each][dated[0]]);
    if (row === undefined) continue;
    throw new DeskError(
      `${argument}, row ${row + 1}: columns ${dated[0] + 1} and ${column + 1} hold different dates. ` +
        "Line the series up on one column of dates, with XLOOKUP for example.",
    );
  }
  const [first] = columns;
  return columns.length && holdsTimes(cellsOf(first), header?.[first]) ? [...dated, first] : dated;
}

function readLabels(header: Row, columns: readonly number[], argument: string): string[] {
  const seen = new Set<string>();
  return columns.map((column) => {
    const cell = header[column];
    if (isBlankOrZero(cell) || typeof cell === "object") {
      throw new DeskError(
        `${argument}: column ${column + 1} has values under ${quoteCell(cell)}. Name the series, or leave it out.`,
      );
    }
    const label = String(cell).trim();
    if (seen.has(labelKey(label))) {
      throw new DeskError(`${argument}: two series are called ${shorten(label)}. Remove one, or name them apart.`);
    }
    seen.add(labelKey(label));
    return label;
  });
}

function checkLimits(series: number, rows: number, argument: string): void {
  if (series === 0 || rows === 0)
    throw new DeskError(`${argument}: found no numbers. Select one column for each series.`);
  if (series > MOST_SERIES) {
    throw new DeskError(
      `${argument}: found ${withCommas(series)} series, and the limit is ${MOST_SERIES}. Select fewer columns.`,
    );
  }
  if (series * rows > MOST_CELLS) {
    throw new DeskError(
      `${argument}: found ${withCommas(series * rows)} cells, and the limit is ${withCommas(MOST_CELLS)}. Select fewer rows.`,
    );
  }
}

/** Blank rows at the end, notes, and statistics under a label. A row of zeros further up may be a day without moves. */
function isFooter(row: Row, columns: readonly number[]): boolean {
  const [first, ...rest] = columns.map((column) => row[column]);
  if (isWord(first)) return !rest.some(isNumber) || SUMMARY.test(String(first).trim());
  return isBlankOrZero(first) && rest.every(isBlankOrZero);
}

export function layOutHistory(range: Range, argument: string): HistoryLayout {
  const grid = liesOnItsSide(range) ? transpose(range.filter((row) => !isRemark(row))) : range;
  const filled = grid.map((_, row) => row).filter((row) => grid[row].some((cell) => cell !== null));
  const columns = [...grid[0].keys()].filter((column) => grid.some((row) => !isBlankOrZero(row[column])));

  const headerRow = findHeader(grid, filled.slice(0, MOST_TITLE_ROWS), columns);
  const isPreamble = (row: number): boolean =>
    row <= (headerRow ?? -1) ||
    (!grid[row].some(isNumber) && grid[row].some(isWord)) ||
    (headerRow === undefined && grid[row].every(isBlankOrZero));
  const first = filled.findIndex((row) => !isPreamble(row));
  const header = headerRow === undefined ? undefined : grid[headerRow];
  const repeatsHeader = (row: number): boolean => columns.every((column) => grid[row][column] === header?.[column]);
  const end = filled.findLastIndex((row) => !isFooter(grid[row], columns)) + 1;
  const rows = first < 0 ? [] : filled.slice(first, end).filter((row) => !repeatsHeader(row));

  const used = columns.filter(
    (column) => (header && !isBlankOrZero(header[column])) || rows.some((row) => !isBlankOrZero(grid[row][column])),
  );
  const timeColumns = findTimeColumns({ grid, rows }, header, used, argument);
  const [timeColumn] = timeColumns;
  const repeatsTimes = (column: number): boolean =>
    timeColumn !== undefined && rows.every((row) => grid[row][column] === grid[row][timeColumn]);
  const seriesColumns = used.filter((column) => !timeColumns.includes(column) && !repeatsTimes(column));
  checkLimits(seriesColumns.length, rows.length, argument);
  return { grid, rows, timeColumn, seriesColumns, labels: header && readLabels(header, seriesColumns, argument) };
}
