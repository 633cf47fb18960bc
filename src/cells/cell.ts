import { DeskError } from "../engine/errors";

/** An Excel error in an input range, such as `#N/A`. */
export interface ErrorCell {
  readonly error: string;
}

/** A value as readers see it. Null is a blank, which Excel may also pass as 0. */
export type Cell = number | string | boolean | ErrorCell | null;

/** An argument: rectangular, and at least 1 × 1. One left out is a single blank. */
export type Range = readonly (readonly Cell[])[];

/**
 * A 0 that the host knows was typed, and so is no blank. No host passes a blank as −0, and it still equals 0,
 * so it matters only to a reader that asks `mayBeBlank`.
 */
export const TYPED_ZERO = -0;

/** What a function spills: rectangular, with finite numbers and `""` where nothing applies. */
export type Spill = (number | string | boolean)[][];

/** Excel's own limit on a cell's text. */
const MOST_CHARACTERS = 32_767;
/** Room for the largest table of data, with its labels and blank margins. */
export const MOST_CELLS = 5_000_000;
const MOST_QUOTED_CHARACTERS = 60;

const OMITTED: Range = [[null]];
const VISIBLE = /[^\s\u200b-\u200f\u2060]/;
const MISSING_TEXT =
  /^(?:[-–—−.?]+|n[./]? ?a\.?|n\.?m\.?|nan|null|none|nil|missing|no (?:data|quote)|not available|#n\/a (?!req)\S.*|@na|\$\$er:.*)$/i;

export const withCommas = (count: number): string => count.toLocaleString("en-US");

/**
 * Excel passes formatted numbers and errors as objects: `{ basicValue }`, or `{ code }` for a `CustomFunctions.Error`.
 * An entity, such as a Stocks cell, shows its `text`, and its basic value is an error.
 */
function objectToCell(value: object): Cell {
  if (value instanceof Date) {
    return Number.isNaN(value.getTime()) ? { error: "#VALUE!" } : value.toISOString().replace("T00:00:00.000Z", "");
  }
  const { type, basicType, basicValue, code, error, text } = value as Record<string, unknown>;
  if (type === "Empty") return null;
  if ((type === "Entity" || type === "LinkedEntity") && typeof text === "string") return toCell(text);
  if (basicValue !== undefined && typeof basicValue !== "object" && type !== "Error" && basicType !== "Error") {
    return toCell(basicValue);
  }
  const shown = [basicValue, code, error].find((one) => typeof one === "string" && one.startsWith("#"));
  return { error: shown === undefined ? "#VALUE!" : shorten(shown as string) };
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : { error: "#NUM!" };
  if (typeof value === "string") {
    if (value.length > MOST_CHARACTERS) {
      throw new DeskError(
        `A cell holds ${withCommas(value.length)} characters, and the limit is ${withCommas(MOST_CHARACTERS)}. Shorten ${quoteCell(value)}.`,
      );
    }
    const first = value.charCodeAt(0);
    return (first > 32 && first < 127) || VISIBLE.test(value) ? value : null;
  }
  if (value === null || value === undefined) return null;
  if (typeof value === "boolean") return value;
  if (typeof value === "bigint") return toCell(Number(value));
  return typeof value === "object" ? objectToCell(value) : { error: "#VALUE!" };
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whatever a host passes for one argument, as a range. A flat list is a column, and short rows are padded. */
export function toRange(argument: unknown): Range {
  if (argument === null || argument === undefined) return OMITTED;
  if (!isList(argument)) return [[toCell(argument)]];
  const height = argument.length;
  if (height === 0) return OMITTED;
  let width = 1;
  for (let i = 0; i < height && height <= MOST_CELLS; i++) {
    const row = argument[i];
    if (isList(row) && row.length > width) width = row.length;
  }
  if (height * width > MOST_CELLS) {
    throw new DeskError(
      `A range has ${withCommas(height * width)} cells, and the limit is ${withCommas(MOST_CELLS)}. Select only the cells in use.`,
    );
  }
  const range = new Array<Cell[]>(height);
  for (let i = 0; i < height; i++) {
    const given = argument[i];
    const row = isList(given) ? given : [given];
    const cells = new Array<Cell>(width);
    for (let j = 0; j < width; j++) cells[j] = toCell(row[j]);
    range[i] = cells;
  }
  return range;
}

export function isOmitted(range: Range): boolean {
  return range.every((row) => row.every((cell) => cell === null));
}

/** A blank, or the 0 that Excel may pass for one. */
export function isBlankOrZero(cell: Cell): boolean {
  return cell === null || cell === 0;
}

/** A 0 of which the host cannot say whether it is a blank. */
export function mayBeBlank(cell: Cell): boolean {
  return Object.is(cell, 0);
}

/** The number in a cell, without the sign that marks a typed zero. */
export const numberIn = (cell: number): number => cell + 0;

/**
 * A blank, or a data vendor's text for no value: `-`, `n/a`, `NULL`, `#N/A N/A`. An Excel error is not one,
 * nor is Bloomberg's `#N/A Requesting Data...`, whose value is still to come.
 */
export function isMissing(cell: Cell): boolean {
  return cell === null || (typeof cell === "string" && MISSING_TEXT.test(cell.trim()));
}

/** No value, or the 0 that Excel may pass for a blank. */
export const isMissingOrZero = (cell: Cell): boolean => cell === 0 || isMissing(cell);

export function isErrorCell(cell: Cell): cell is ErrorCell {
  return typeof cell === "object" && cell !== null;
}

export function transpose(range: Range): Range {
  return range[0].map((_, column) => range.map((row) => row[column]));
}

/** The user's text on one line, cut to a length that leaves room for the rest of a message. */
export function shorten(text: string): string {
  const cut = text.length > MOST_QUOTED_CHARACTERS ? `${text.slice(0, MOST_QUOTED_CHARACTERS)}…` : text;
  return cut.replace(/[\r\n]+/g, "↵");
}

/** A cell as an error message quotes it. */
export function quoteCell(cell: Cell): string {
  if (cell === null) return "a blank";
  if (typeof cell === "object") return `the error ${cell.error}`;
  return typeof cell === "string" ? `"${shorten(cell)}"` : String(cell).toUpperCase();
}
