import { DeskError } from "../engine/errors";
import { type Day, dayOf, formatDay } from "../engine/market/calendar";
import { type Cell, quoteCell } from "./cell";
import { type DateSystem, dayZeroOf, EARLIEST_DAY } from "./date-system";

/** Which comes first in dates such as 03/04/2024. */
export type DateOrder = "day-first" | "month-first";

const LATEST = dayOf(2199, 12, 31);
const LONGEST_DATE = 48;
/** Two-digit years run from 1970 to 2069. */
const CENTURY_PIVOT = 70;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME_OF_DAY = /(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|utc|[-+]\d\d:?\d\d)?$/;
const IN_UNIVERSAL_TIME = /\d:\d\d[:.\d]* ?(?:z|utc)\s*$/i;
const SERIAL = /^\d{5}(?:\.\d+)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2}|[a-z]+)\2(\d{1,2})$|^(\d{4})(\d\d)(\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?([a-z]+)\.?[-/, ]*(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]+)\.?[-/ ]?(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)$/;

function withinLimits(day: number): Day | undefined {
  return day >= EARLIEST_DAY && day <= LATEST ? day : undefined;
}

/** Undefined where there is no such day, as for 30 February. */
function dayFromText(yearText: string, monthText: string, dayText: string): Day | undefined {
  const written = Number(yearText);
  const year = yearText.length > 2 ? written : written + (written < CENTURY_PIVOT ? 2000 : 1900);
  const month = monthText.length < 3 ? Number(monthText) : MONTHS.findIndex((name) => name.startsWith(monthText)) + 1;
  const day = dayOf(year, month, Number(dayText));
  const exists = year > 1900 && month >= 1 && month <= 12 && Number(dayText) >= 1 && day < dayOf(year, month + 1, 1);
  return exists ? withinLimits(day) : undefined;
}

function plainDate(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "").replace(TIME_OF_DAY, "");
}

/** The date that a cell holds if the day comes first, and if the month does. Mostly they are the same. */
export function readingsOf(
  cell: Cell,
  system: DateSystem = 1900,
): readonly [dayFirst: Day | undefined, monthFirst: Day | undefined] {
  const only = (day: Day | undefined): [Day | undefined, Day | undefined] => [day, day];
  if (typeof cell === "number")
    return cell < LATEST + 1 ? only(withinLimits(Math.floor(cell) + dayZeroOf(system))) : readingsOf(String(cell));
  if (typeof cell !== "string" || cell.length > LONGEST_DATE) return only(undefined);
  const text = plainDate(cell);
  if (SERIAL.test(text)) return readingsOf(Number(text), system);
  let parts = YEAR_FIRST.exec(text);
  if (parts) return only(dayFromText(parts[1] ?? parts[5], parts[3] ?? parts[6], parts[4] ?? parts[7]));
  if ((parts = DAY_THEN_NAME.exec(text))) return only(dayFromText(parts[3], parts[2], parts[1]));
  if ((parts = NAME_THEN_DAY.exec(text))) return only(dayFromText(parts[3], parts[1], parts[2]));
  if (!(parts = YEAR_LAST.exec(text))) return only(undefined);
  return [dayFromText(parts[4], parts[3], parts[1]), dayFromText(parts[4], parts[1], parts[3])];
}

/** Whether the cell is text with the year last, such as `9/13/2011`, whose day and month depend on the locale. */
export function isLocalDate(cell: Cell): boolean {
  return typeof cell === "string" && cell.length <= LONGEST_DATE && YEAR_LAST.test(plainDate(cell));
}

/** Whether the cell is a date, in one order of day and month at least. */
export function isDate(cell: Cell): boolean {
  return readingsOf(cell).some((day) => day !== undefined);
}

/** The order that a column of dates proves by its days above 12. Undefined if there are none, or if they disagree. */
export function dateOrderOf(cells: readonly Cell[]): DateOrder | undefined {
  const orders = new Set<DateOrder>();
  for (const cell of cells) {
    const [dayFirst, monthFirst] = readingsOf(cell);
    if ((dayFirst === undefined) !== (monthFirst === undefined)) orders.add(dayFirst ? "day-first" : "month-first");
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

/**
 * An Excel serial, or text such as `2024-03-20`, `20240320`, `20-Mar-24` or `March 20, 2024`; a time of day
 * is dropped. `03/04/2024` is read only in the `order` of its column.
 */
export function parseDate(cell: Cell, order?: DateOrder, system?: DateSystem): Day | undefined {
  const [dayFirst, monthFirst] = readingsOf(cell, system);
  if (dayFirst === undefined || monthFirst === undefined || dayFirst === monthFirst) return dayFirst ?? monthFirst;
  return order && (order === "day-first" ? dayFirst : monthFirst);
}

/** `where` opens the error message. */
export function readDate(cell: Cell, where: string, order: DateOrder | undefined, system: DateSystem): Day {
  const day = parseDate(cell, order, system);
  if (day !== undefined) return day;
  const [dayFirst, monthFirst] = readingsOf(cell);
  const found = `${where}: found ${quoteCell(cell)}`;
  throw new DeskError(
    dayFirst && monthFirst
      ? `${found}, which is ambiguous: the day or the month may come first. Write ${formatDay(dayFirst)} or ${formatDay(monthFirst)}.`
      : `${found}. Write a date from 1950 to 2199, as an Excel date or as 2024-03-20.`,
  );
}

/** A date on which money depends. A JavaScript `Date` made at a local midnight is a day early in half the world. */
export function readContractDate(cell: Cell, where: string, system: DateSystem): Day {
  const day = readDate(cell, where, undefined, system);
  const time = typeof cell === "string" && IN_UNIVERSAL_TIME.exec(cell);
  if (!time || !/[1-9]/.test(cell.slice(time.index - 1))) return day;
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}, whose date depends on the time zone. Write the date alone, as ${formatDay(day)}.`,
  );
}
