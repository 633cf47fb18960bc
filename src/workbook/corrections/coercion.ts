import { NumberValueObject, StringValueObject } from "@univerjs/engine-formula";
import type { BaseFunction } from "@univerjs/engine-formula";
import { type Cell, type ErrorCell, isErrorCell } from "../../cells/cell";
import { WRONG_VALUE, cellOf } from "./executor";

/** All that Excel shows of a number, and all that it compares. */
export const fifteenDigits = (number: number): number =>
  Number.isInteger(number) && Math.abs(number) < 1e15 ? number : Number(number.toPrecision(15));

/** Univer's own reading of text, which knows percentages and dates. */
export function numberIn(text: string, caller: BaseFunction): number | undefined {
  if (text.trim() === "" || /^\s*(0[xob]|[-+]?Infinity|true|false)/i.test(text)) return undefined;
  const read = StringValueObject.create(text).withDateSystem(caller.getDateSystem()).convertToNumberObjectValue();
  return read instanceof NumberValueObject ? (cellOf(read) as number) : undefined;
}

export function toNumber(cell: Cell, caller: BaseFunction): number | ErrorCell {
  if (typeof cell === "string") return numberIn(cell, caller) ?? WRONG_VALUE;
  return isErrorCell(cell) ? cell : Number(cell);
}

export function toText(cell: Exclude<Cell, ErrorCell>): string {
  if (typeof cell !== "number") return typeof cell === "boolean" ? String(cell).toUpperCase() : (cell ?? "");
  const shown = fifteenDigits(cell);
  const [digits, power] = shown.toExponential().split("e");
  const exponent = Number(power);
  const decimals = digits.replace(/\D/g, "").length - 1 - exponent;
  // Excel writes a number out while that takes no more than twenty characters.
  if (exponent < 20 && decimals <= 18) return exponent < -6 ? shown.toFixed(decimals) : String(shown);
  return `${digits}E${power[0]}${power.slice(1).padStart(2, "0")}`;
}

export function toBoolean(cell: Cell): boolean | ErrorCell {
  if (typeof cell !== "string") return isErrorCell(cell) ? cell : Boolean(cell);
  return /^(true|false)$/i.test(cell) ? /^t/i.test(cell) : WRONG_VALUE;
}

const TYPE_ORDER = ["number", "string", "boolean"];
const ALPHABET = new Intl.Collator("en", { sensitivity: "accent" });

/** Excel's order: numbers, then text in any letter case, then FALSE and TRUE. A blank is like what it meets. */
export function compare(one: Exclude<Cell, ErrorCell>, other: Exclude<Cell, ErrorCell>): number {
  const blankLike = (cell: unknown): number | string | boolean =>
    typeof cell === "string" ? "" : typeof cell === "boolean" ? false : 0;
  const [left, right] = [one ?? blankLike(other), other ?? blankLike(one)];
  if (left === right) return 0;
  if (typeof left !== typeof right) return TYPE_ORDER.indexOf(typeof left) - TYPE_ORDER.indexOf(typeof right);
  if (typeof left === "string") return ALPHABET.compare(left, right as string);
  const difference = Number(left) - Number(right);
  const isClose = Math.abs(difference) < 1e-13 * Math.abs(Number(left));
  return isClose ? fifteenDigits(Number(left)) - fifteenDigits(Number(right)) : difference;
}

export const COMPARISONS: Record<string, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};
