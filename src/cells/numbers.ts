import { DeskError } from "../engine/errors";
import { type Cell, isErrorCell, numberIn, quoteCell, withCommas } from "./cell";

export const BASIS_POINT = 1e-4;

/** A number as it was written, before its unit is applied. */
export interface Quantity {
  readonly value: number;
  readonly unit?: "%" | "bp";
}

/** What the numbers written as text in a column say about their decimal mark. */
export type DecimalMark = "." | "," | "mixed" | undefined;

const LONGEST_NUMBER = 64;
const WRITTEN_NUMBER = /^([-+]?) ?([\d.,](?:[\d.,' ]*[\d.,])?)(e[-+]?\d+)? ?(%|pct|per ?cent|bps?|basis points?)?$/;
/** `1,036` and `1.036`: a thousand and thirty-six in one country, and just over one in another. */
const TWO_READINGS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}([,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}([.' ])(?:\d{3}\1)*\d{3})(?:,\d+)?$/;

function splitNumber(text: string): RegExpExecArray | null {
  if (text.length > LONGEST_NUMBER) return null;
  const plain = text
    .normalize("NFKC")
    .replace(/[\u200b-\u200f\u2060]/g, "")
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
  // Accountants write a negative number in brackets.
  return WRITTEN_NUMBER.exec(plain.replace(/^'/, "").replace(/^\(([^()]+)\)/, "-$1"));
}

/** The decimal mark of digits that have only one reading. */
function ownMark(digits: string): "." | "," | undefined {
  if (TWO_READINGS.test(digits) || !/[.,]/.test(digits)) return undefined;
  return WITH_POINT.test(digits) ? "." : WITH_COMMA.test(digits) ? "," : undefined;
}

/** The decimal mark that these cells use, which settles how `1,036` is read among them. */
export function decimalMarkOf(cells: readonly Cell[]): DecimalMark {
  let found: DecimalMark;
  for (const cell of cells) {
    const parts = typeof cell === "string" && splitNumber(cell);
    const mark = parts && ownMark(parts[2]);
    if (mark) found = found === undefined || found === mark ? mark : "mixed";
  }
  return found;
}

/** A number, or text that holds one. Alone, `1.036` is just over one, and `1,036` is not read. */
export function parseQuantity(cell: Cell, columnMark?: DecimalMark): Quantity | undefined {
  if (typeof cell === "number") return { value: numberIn(cell) };
  const parts = typeof cell === "string" && splitNumber(cell);
  if (!parts) return undefined;
  const [, sign, digits, exponent = "", unit] = parts;
  const mark = TWO_READINGS.test(digits)
    ? (columnMark ?? (digits.includes(".") ? "." : "mixed"))
    : (ownMark(digits) ?? ".");
  if (mark === "mixed" || !(mark === "." ? WITH_POINT : WITH_COMMA).test(digits)) return undefined;
  const plain = mark === "." ? digits.replace(/[,' ]/g, "") : digits.replace(/[.' ]/g, "").replace(",", ".");
  const value = Number(sign + plain + exponent);
  if (!Number.isFinite(value)) return undefined;
  return unit === undefined ? { value } : { value, unit: unit.startsWith("b") ? "bp" : "%" };
}

/** Why a cell is not a number, and the cure. */
export function notANumber(cell: Cell, where: string): DeskError {
  const found = `${where}: found ${quoteCell(cell)}`;
  if (isErrorCell(cell)) return new DeskError(`${found}. Look in that cell for the cause.`);
  const digits = typeof cell === "string" ? splitNumber(cell)?.[2] : undefined;
  if (digits === undefined || !TWO_READINGS.test(digits)) return new DeskError(`${found}. Write a number.`);
  const [whole, decimal] = [digits.replace(/[.,]/, ""), digits.replace(",", ".")];
  return new DeskError(
    `${found}, which is ambiguous: the mark may separate thousands or decimals. Write ${whole} or ${decimal}0.`,
  );
}

/** `where` opens the error message: an argument, an option, or a name and its column. */
export function readQuantity(cell: Cell, where: string): Quantity {
  const quantity = parseQuantity(cell);
  if (!quantity) throw notANumber(cell, where);
  return quantity;
}

/** A number in its unit, as a fraction. */
export function applyUnit(value: number, unit: string | undefined): number {
  return unit === "%" ? value / 100 : unit === "bp" ? value * BASIS_POINT : value;
}

/** A plain number, or a fraction written with a unit: `5%` is 0.05. */
export function readNumber(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  return applyUnit(value, unit);
}

/** Several numbers in one cell, with spaces or commas between them: `0.1 0.4 0.7`. */
export function readNumbers(cell: Cell, where: string): number[] {
  if (typeof cell !== "string") return [readNumber(cell, where)];
  const spaced = cell.trim().replace(/%,\s*/g, "% ");
  return spaced.split(/,?\s+(?!%)|,(?=-|\d*\.)/).map((each) => readNumber(each, where));
}

/** A spread or coupon, in basis points unless it says otherwise, as a fraction. */
export function readSpread(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  return applyUnit(value, unit ?? "bp");
}

export function readWholeNumber(cell: Cell, where: string, lowest: number, highest: number): number {
  // A count has no decimals, so the comma of `100,000` separates thousands, and `100.000` is in doubt.
  const quantity = parseQuantity(cell, typeof cell === "string" && cell.includes(".") ? "mixed" : ".");
  const value = quantity && quantity.unit === undefined ? quantity.value : NaN;
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Write a whole number from ${withCommas(lowest)} to ${withCommas(highest)}.`,
  );
}

export function parseBoolean(cell: Cell): boolean | undefined {
  if (typeof cell === "boolean") return cell;
  const word = String(cell).trim().toLowerCase();
  if (["true", "yes", "y", "1"].includes(word)) return true;
  return ["false", "no", "n", "0"].includes(word) ? false : undefined;
}

export function readBoolean(cell: Cell, where: string): boolean {
  const value = parseBoolean(cell);
  if (value === undefined) throw new DeskError(`${where}: found ${quoteCell(cell)}. Write TRUE or FALSE.`);
  return value;
}
