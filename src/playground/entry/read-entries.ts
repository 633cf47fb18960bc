import { type Cell, type Range, isErrorCell, quoteCell, transpose } from "../../cells/cell";
import { type DateOrder, dateOrderOf, isDate, parseDate } from "../../cells/dates";
import { type DecimalMark, decimalMarkOf, parseQuantity } from "../../cells/numbers";
import { MILLISECONDS_A_DAY, UNIX_EPOCH } from "../../engine/market/calendar";
import { type Customs, ISO_PATTERN } from "./customs";

/** What typed or pasted text comes to. */
export interface Entered {
  readonly value: number | string | boolean | null;
  /** The number format that shows it as it was written. */
  readonly format?: string;
  readonly isDate?: true;
}

export interface TypedEntries {
  readonly cells: Entered[][];
  /** What could be read in two ways, and how it was. */
  readonly doubts: string[];
}

/** An identifier such as 007, one too long for a double, a list with spaces, or text marked as such. */
const KEPT_AS_TEXT = /^0\d+$|^\d{16,}$|\d \d|^'/;
const CURRENCY = /^(-?)([$€£¥]) ?(.+)$|^(.+?)\s?([$€£¥])$/;
const TIME_OF_DAY = /(?:^|[ T])(\d{1,2}):([0-5]\d)(:[0-5]\d(?:\.\d+)?)? ?([ap]m)?$/i;
const DOTTED_DATE = /^\d{1,2}\.\d{1,2}\./;

function numberIn(text: string, mark: DecimalMark): Entered | undefined {
  const [, sign = "", before, after, first, last] = CURRENCY.exec(text) ?? [];
  const digits = before ? sign + after : (first ?? text);
  const quantity = KEPT_AS_TEXT.test(digits) ? undefined : parseQuantity(digits, mark);
  if (!quantity || (quantity.unit && !digits.endsWith("%"))) return undefined;
  const { value, unit } = quantity;
  const decimals = Number.isInteger(value) && !/[.,]\d\d?(?!\d)/.test(digits) ? "" : ".00";
  if (unit) return { value: Number((value / 100).toPrecision(15)), format: `0${decimals}%` };
  if (before ?? last) return { value, format: `${before ?? ""}#,##0${decimals}${last ? ` ${last}` : ""}` };
  const isGrouped = Math.abs(value) >= 1000 && /\d[.,']\d{3}(?:[.,]|$)/.test(digits) && Number(digits) !== value;
  return isGrouped ? { value, format: `#,##0${decimals}` } : { value };
}

/** As a fraction of a day. */
function timeIn(text: string): { value: number; format: string } | undefined {
  const [, hours, minutes, seconds, half] = TIME_OF_DAY.exec(text) ?? [];
  if (hours === undefined || Number(hours) > (half ? 12 : 23)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  const value = (hour * 3600 + Number(minutes) * 60 + Number(seconds?.slice(1) ?? 0)) / 86_400;
  return { value, format: seconds ? "hh:mm:ss" : "hh:mm" };
}

function dateIn(text: string, order: DateOrder | undefined, { datePattern }: Customs): Entered | undefined {
  const time = timeIn(text);
  if (time && /^\d+:/.test(text)) return time;
  const day = /^[\d.]+$/.test(text) && !DOTTED_DATE.test(text) ? undefined : parseDate(text, order);
  // A cell has no place for a time zone.
  if (day === undefined || (text.includes(":") && !time)) return undefined;
  const pattern = /^\d{4}/.test(text) ? ISO_PATTERN : /[a-z]{3}/i.test(text) ? "d-mmm-yyyy" : datePattern;
  return { value: day + (time?.value ?? 0), format: time?.value ? `${pattern} ${time.format}` : pattern, isDate: true };
}

const hasTwoDates = (cell: Cell): boolean => isDate(cell) && parseDate(cell) === undefined;
const hasTwoValues = (cell: Cell): boolean => parseQuantity(cell, ".")?.value !== parseQuantity(cell, ",")?.value;

function inWords(day: number): string {
  const date = new Date((day - UNIX_EPOCH) * MILLISECONDS_A_DAY);
  return date.toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}

/** The order that `column` proves, or else the rest of the table, or else the custom. Undefined if it proves both. */
function orderFor(
  column: Cell[],
  ofTable: DateOrder | undefined,
  customs: Customs,
  doubts: string[],
): DateOrder | undefined {
  const doubtful = column.find(hasTwoDates);
  const own = dateOrderOf(column);
  if (own || doubtful === undefined) return own;
  if (column.some((cell) => dateOrderOf([cell]))) {
    doubts.push(`${quoteCell(doubtful)} stays text: some dates in its column have the day first, and some the month.`);
    return undefined;
  }
  if (ofTable) return ofTable;
  // No country writes the month first between dots.
  if (DOTTED_DATE.test(String(doubtful))) return "day-first";
  const read = inWords(parseDate(doubtful, customs.order)!);
  doubts.push(
    `${quoteCell(doubtful)} was read as ${read}, by your browser's language. Dates like 2011-09-30 leave no doubt.`,
  );
  return customs.order;
}

function markFor(column: Cell[], ofTable: DecimalMark, customs: Customs, doubts: string[]): DecimalMark {
  const proven = decimalMarkOf(column) ?? (ofTable === "mixed" ? undefined : ofTable);
  const doubtful = proven ? undefined : column.find(hasTwoValues);
  if (doubtful === undefined) return proven;
  // The sheet itself shows decimals after a point, so a point that is typed over one of them must stay a point.
  const mark = String(doubtful).includes(".") ? "." : customs.mark;
  if (customs.mark === ",") doubts.push(`${quoteCell(doubtful)} was read as ${parseQuantity(doubtful, mark)?.value}.`);
  return mark;
}

function entered(cell: Cell, order: DateOrder | undefined, mark: DecimalMark, customs: Customs): Entered {
  if (typeof cell !== "string") return { value: isErrorCell(cell) ? cell.error : cell };
  const text = cell.trim();
  if (text === "") return { value: null };
  if (/^(?:true|false)$/i.test(text)) return { value: text.length === 4 };
  return numberIn(text, mark) ?? dateIn(text, order, customs) ?? { value: cell };
}

/** Turns the text in a table into numbers and dates. Each column is read as a whole, so all its dates have one order. */
export function readEntries(table: Range, customs: Customs): TypedEntries {
  const doubts: string[] = [];
  const texts = (cells: readonly Cell[]): Cell[] => cells.filter((cell) => typeof cell === "string");
  const all = texts(table.flat());
  const [tableOrder, tableMark] = [dateOrderOf(all), decimalMarkOf(all)];
  const ways = transpose(table).map((cells) => ({
    order: orderFor(texts(cells), tableOrder, customs, doubts),
    mark: markFor(texts(cells), tableMark, customs, doubts),
  }));
  const cells = table.map((row) => row.map((cell, at) => entered(cell, ways[at].order, ways[at].mark, customs)));
  return { cells, doubts: doubts.slice(0, 2) };
}
