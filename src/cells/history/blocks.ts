import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { isBlankOrZero } from "../cell";
import { isDate } from "../dates";
import { parseQuantity } from "../numbers";
import { isMostly, isTextDate, isTimeHeader, isWord, type SeriesLine, neverTurnsBack } from "./evidence";
import { type Frame, glanceAt, placeOfColumn, placeOfRow } from "./frame";
import { forEachWithPauses } from "./pauses";

/** Neighbouring columns that share their dates. Vendors give each security a block of its own. */
export interface SeriesBlock {
  /** The column of dates or other times, if there is one. Blocks with the same dates all have the first such column. */
  readonly timeColumn: number | undefined;
  /** Where its headings may begin: a security's name often stands above its dates. */
  readonly start: number;
  readonly columns: readonly number[];
}

const COUNTER_HEADER = /^(?:|#|no\.?|row|obs|index|unnamed: ?\d+)$/i;
const MENTIONS_DATE = /(?:^|[^a-z])(?:dates?|datum|timestamp)(?:[^a-z]|$)/i;
/** A price in the range of Excel's dates may be whole, and rise for a few days, but not for so many. */
const FEWEST_UNHEADED_DATES = 10;

/** The numbers of a column, if all are whole. */
function* wholeNumbers({ grid, rows }: Frame, column: number): Steps<number[] | undefined> {
  const numbers: number[] = [];
  yield* forEachWithPauses(rows.length, (i) => {
    const cell = grid[rows[i]][column];
    const value = typeof cell === "number" ? cell : !isWord(cell) && parseQuantity(cell)?.value;
    if (value) numbers.push(value);
  });
  return numbers.length >= 3 && numbers.every(Number.isInteger) ? numbers : undefined;
}

const hasFractions = (cells: SeriesLine): boolean =>
  cells.some((cell) => typeof cell === "number" && !Number.isInteger(cell));
const areDates = (numbers: readonly number[]): boolean => isDate(numbers[0]) && numbers.every(isDate);

/** Without a header that says so, numbers are times only if they are whole and never turn back. */
function* leadsWithTimes(frame: Frame, column: number): Steps<boolean> {
  const [glance, header] = [glanceAt(frame, column), frame.header?.[column]];
  if (isTimeHeader(header) || isMostly(glance, isTextDate)) return true;
  const numbers = hasFractions(glance) ? undefined : yield* wholeNumbers(frame, column);
  if (!numbers) return false;
  if (header !== undefined && COUNTER_HEADER.test(String(header || "").trim())) {
    if (numbers.every((value, i) => value === numbers[0] + i) || (!header && areDates(numbers))) return true;
  }
  return neverTurnsBack(numbers) && areDates(numbers);
}

/** Past the first column a header is not proof, as DAY is also a ticker. */
function* holdsDates(frame: Frame, column: number): Steps<boolean> {
  const [glance, header] = [glanceAt(frame, column), frame.header?.[column]];
  if (!glance.some(isDate) || !isMostly(glance, isDate)) return false;
  if (glance.some(isTextDate) || isTimeHeader(header)) return true;
  const isHinted = frame.top.some((line) => isTimeHeader(line[column]) || MENTIONS_DATE.test(String(line[column])));
  if (isHinted && neverTurnsBack(glance.filter(isDate).map(Number))) return true;
  if (header && glance.length < FEWEST_UNHEADED_DATES) return false;
  const numbers = hasFractions(glance) ? undefined : yield* wholeNumbers(frame, column);
  return (
    numbers !== undefined &&
    areDates(numbers) &&
    (neverTurnsBack(numbers) || (header !== undefined && isBlankOrZero(header)))
  );
}

function firstDifference({ grid, rows }: Frame, column: number, other: number): number | undefined {
  return rows.find((row) => grid[row][column] !== grid[row][other]);
}

function unpairedDates(frame: Frame, first: number, other: number, argument: string): DeskError {
  const row = firstDifference(frame, first, other)!;
  return new DeskError(
    `${argument}, ${placeOfRow(frame, row)}: ${placeOfColumn(frame, first)} and ${placeOfColumn(frame, other)} hold ` +
      "different dates, and it is not clear which series each belongs to. Put each column of dates just before its " +
      "own series, or name the one that is not needed in ignore=.",
    { argument, row: row + 1 },
  );
}

/** Cuts the columns at each column of dates. One that `isIgnored` stays among the others. */
export function* findBlocks(
  frame: Frame,
  isIgnored: (column: number) => boolean,
  argument: string,
): Steps<SeriesBlock[]> {
  const { columns } = frame;
  const dated: number[] = [];
  for (const column of columns) {
    if (!isIgnored(column) && (yield* holdsDates(frame, column))) dated.push(column);
    yield;
  }
  const [first] = columns;
  const mayLead = columns.length > 0 && !dated.includes(first) && !isIgnored(first);
  const leads = mayLead && (yield* leadsWithTimes(frame, first));
  const times = leads && dated.length === 0 ? [first] : dated;
  const values = columns
    .slice(Number(leads))
    .filter((column) => !times.includes(column))
    .filter((column) => times.length === 0 || firstDifference(frame, column, times[0]) !== undefined);
  if (times.length < 2) return [{ timeColumn: times[0], start: first, columns: values }];

  const comesLast = values[0] < times[0] && values.at(-1)! < times.at(-1)!;
  const other = times.find((column) => firstDifference(frame, column, times[0]) !== undefined);
  const blocks = times.map((column, k): SeriesBlock => {
    const [from, to] = comesLast ? [times[k - 1] ?? -1, column] : [k ? column : -1, times[k + 1] ?? Infinity];
    const own = values.filter((each) => each > from && each < to);
    return { timeColumn: other === undefined ? times[0] : column, start: Math.min(column, ...own), columns: own };
  });
  if (other === undefined) return blocks;
  const isClear = comesLast || values[0] > times[0];
  if (isClear && blocks.every((block) => block.columns.length > 0)) return blocks;
  throw unpairedDates(frame, times[0], other, argument);
}
