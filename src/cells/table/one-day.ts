// The option `date=`: one day's rows, from a table that holds many.
import { DeskError } from "../../engine/errors";
import { type Day, formatDay } from "../../engine/market/calendar";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose, withCommas } from "../cell";
import type { DateSystem } from "../date-system";
import { dateOrderOf, isDate, isLocalDate, parseDate, readContractDate, readDate } from "../dates";
import type { Option, Options } from "../options";
import { note, sameArgument, type Subject } from "../reading/notebook";
import { parseTenor } from "../tenors";
import { tableFault } from "./faults";
import { splitHeader } from "./header-text";
import { withoutColumn } from "./ignore";
import type { TableLayout } from "./layout";
import { holdsNumber } from "./locate";
import { isSummaryLabel } from "./summaries";

export const DATE: Option<Day | "last"> = {
  key: "date",
  help: "The day to take from any table that has a Date column and several days, or last for the latest.",
  idle: "No table has a Date column with several days.",
  read: (cell, where, system = 1900) =>
    /^\s*(?:last|latest)\s*$/i.test(String(cell)) ? "last" : readContractDate(cell, where, system),
};

const MOST_ROWS_ABOVE = 50;
const MOST_HEADERS = 1000;
const DAY_HEADER =
  /^(?:(?:asof|asat|trade|business|valuation|value|val|quote|price|pricing|curve|close|cob|obs|observation|snapshot|report|reporting|market|data|ref|reference)?(?:dates?|dt)|asof|asat|cob|datetime|timestamp|datum)$/;
/** What may stand over dates that have tenors across from them. */
const CORNER = /^(?:|tenors?|terms?|maturity|unnamed0|day|time)$/;

const wordsOf = (cell: Cell): string | undefined =>
  typeof cell === "string" ? splitHeader(cell)?.words.join("") : isBlankOrZero(cell) ? "" : undefined;

/** A header for the day on which a row was observed, as `Date` and `As of` are and `Maturity Date` is not. */
export const isDayHeader = (cell: Cell): boolean => DAY_HEADER.test(wordsOf(cell) ?? "");

export const isTenorHeader = (cell: Cell): boolean =>
  typeof cell === "string" && (parseTenor(cell) ?? splitHeader(cell)?.months) !== undefined;

/** A table turned so that its dates run down a column. */
interface Dated {
  readonly grid: Range;
  readonly top: number;
  readonly column: number;
}

function findDates(grid: Range): Dated | undefined {
  for (let top = 0; top < Math.min(grid.length - 1, MOST_ROWS_ABOVE); top++) {
    const headers = grid[top].slice(0, MOST_HEADERS);
    const leadsDates = (column: number): boolean => {
      const below = grid.slice(top + 1, top + 4).find((row) => !isBlankOrZero(row[column]));
      return below !== undefined && isDate(below[column]) && !isDate(headers[column + 1] ?? null);
    };
    const named = headers.flatMap((cell, column) => (isDayHeader(cell) && leadsDates(column) ? column : []));
    const column = named.find((at) => wordsOf(headers[at]) === "date") ?? named[0];
    if (column !== undefined) return { grid, top, column };
    const isCorner = CORNER.test(wordsOf(headers[0]) ?? "?") && isTenorHeader(headers[1] ?? null);
    if (isCorner && isDate(grid[top + 1][0]) && holdsNumber(grid[top + 1].slice(1))) return { grid, top, column: 0 };
  }
  return undefined;
}

/** The day of each row under the headers. A note or a blank row has none. */
function readDays({ grid, top, column }: Dated, argument: string, system: DateSystem): (Day | undefined)[] {
  const rows = grid.slice(top + 1);
  const dates = [...new Set(rows.map((row) => row[column]))].filter(isDate);
  const text = dates.find(isLocalDate);
  // A sheet in another locale turns 9/12/2011 into a date the wrong way round, and leaves 9/13/2011 as text.
  if (text !== undefined && dates.some((cell) => typeof cell === "number")) {
    throw tableFault(
      argument,
      `some dates are text, as ${quoteCell(text)} is, and the sheet may have swapped day and month in the others. Import the dates again, all as text.`,
    );
  }
  const order = dateOrderOf(dates);
  const known = new Map(dates.map((cell) => [cell, readDate(cell, argument, order, system)]));
  // Where a day is written once over its block of rows, as merged cells leave it, the blanks under it continue it.
  const isInBlocks = rows.filter((row) => known.has(row[column])).length === known.size;
  let last: Day | undefined;
  return rows.map((row, i) => {
    const cell = row[column];
    if (known.has(cell)) return (last = known.get(cell));
    if (!holdsNumber(row) || cell === grid[top][column]) return undefined;
    if (isInBlocks && last !== undefined && isBlankOrZero(cell)) return last;
    if (row.some(isSummaryLabel)) return undefined;
    const message = `${argument}, row ${i + 1}: found ${quoteCell(cell)} among the dates. Write the row's date.`;
    throw new DeskError(message, { argument, row: i + 1 });
  });
}

/** For each column of labels or terms, whether any is there twice, as it is in a history. */
function repeatsOfLabels({ grid, top, column }: Dated, layout: TableLayout): boolean[] {
  return grid[top].flatMap((header, at) => {
    if (at === column || isDayHeader(header) || layout.recognise(header)?.field.role !== "label") return [];
    const labels = grid.slice(top + 1).flatMap((row) => (isBlankOrZero(row[at]) ? [] : [row[at]]));
    return new Set(labels).size < labels.length;
  });
}

const DAY_TAKEN: Subject<{ day: Cell; days: number }> = {
  facts: ({ day, days }) => [
    { item: "Date", value: String(day), note: days > 1 ? `One of ${withCommas(days)} days.` : "Its only day." },
  ],
};

function chooseDay(days: readonly Day[], options: Options, argument: string): Day {
  const span = `${withCommas(days.length)} days, from ${formatDay(days[0])} to ${formatDay(days.at(-1)!)}`;
  const wanted = days.length === 1 ? "last" : options.get(DATE);
  if (wanted === undefined)
    throw tableFault(argument, `it is a history of ${span}. Add date= with one date, or date=last.`);
  if (wanted === "last") return days.at(-1)!;
  if (days.includes(wanted)) return wanted;
  const before = days.findLast((day) => day < wanted);
  const nearest = before === undefined ? "" : ` The last before it is ${formatDay(before)}.`;
  throw tableFault(argument, `it has ${span}, but no row for date=${formatDay(wanted)}.${nearest}`);
}

function rowsOfDay(dated: Dated, source: Range, argument: string, options: Options): Range {
  const days = readDays(dated, argument, options.dateSystem);
  const distinct = [...new Set(days)].filter((day) => day !== undefined).sort((a, b) => a - b);
  const day = chooseDay(distinct, options, argument);
  note(source, DAY_TAKEN, { day: formatDay(day), days: distinct.length });
  const firstDated = dated.top + 1 + days.findIndex((one) => one !== undefined);
  return dated.grid.filter((_, i) => i < firstDated || days[i - dated.top - 1] === day);
}

/**
 * One day's rows, without their dates. Undefined where the table is no history.
 * The dates of a `curve` are its maturities, unless it has tenors too, which repeat or lie across the top.
 */
export function oneDayOf(
  range: Range,
  layout: TableLayout,
  options: Options,
  kind: "rows" | "curve",
): Range | undefined {
  const dated = findDates(range) ?? (range.length <= MOST_HEADERS ? findDates(transpose(range)) : undefined);
  if (!dated) return undefined;
  const { grid, top, column } = dated;
  const dates = grid.slice(top + 1).flatMap((row) => (isDate(row[column]) ? [row[column]] : []));
  const isOneDay = dates.every((cell) => cell === dates[0]);
  const repeats = repeatsOfLabels(dated, layout);
  const isDistinct = repeats.length > 0 && !repeats.includes(true);
  if (kind === "curve") {
    const isWide = grid[top].filter((cell) => isTenorHeader(cell) || holdsNumber([cell])).length > 1;
    if (!isWide && (repeats.length === 0 || (isDistinct && !(isOneDay && dates.length > 1)))) return undefined;
  } else if (isDistinct && new Set(dates.map((cell) => parseDate(cell) ?? cell)).size > 1) {
    throw tableFault(
      layout.argument,
      `no row's label is there twice, so ${quoteCell(grid[top][column])} may be each row's own date, or that of a history. Rename that column to keep every row, or select one day's rows.`,
    );
  }
  if (isOneDay) {
    const day = parseDate(dates[0], undefined, options.dateSystem);
    note(range, DAY_TAKEN, { day: day === undefined ? dates[0] : formatDay(day), days: 1 });
  }
  const rows = withoutColumn(isOneDay ? grid : rowsOfDay(dated, range, layout.argument, options), top, column);
  return sameArgument(rows[0].length === 0 ? [[null]] : grid === range ? rows : transpose(rows), range);
}
