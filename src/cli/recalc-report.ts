import { type Cell, isErrorCell, quoteCell, withCommas } from "../cells/cell";
import { type Place, addressOf, areaAt } from "../taskpane/area";
import type { Difference } from "../workbook/recalc/changes";
import type { FormulaError } from "../workbook/recalc/findings";

const cellAddress = (place: Place): string => addressOf(areaAt(place));

const shown = (value: Cell): string =>
  isErrorCell(value) ? value.error : typeof value === "number" ? String(value) : quoteCell(value);

/** A workbook's text must not be able to break a line, or to steer a terminal. */
export const asLines = (lines: readonly string[]): string =>
  lines.map((line) => `${line.replace(/\p{Cc}/gu, " ")}\n`).join("");

export const counted = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

export function errorLine({ code, cause, ...place }: FormulaError): string {
  const [address, origin] = [cellAddress(place), cellAddress(cause.place)];
  return `${address}: ${code}${origin === address ? "" : ` from ${origin}`}: ${cause.message}`;
}

export function differenceLine({ saved, value, ...place }: Difference): string {
  return `${cellAddress(place)}: ${saved === null ? "nothing saved" : `saved ${shown(saved)}`}, now ${shown(value)}`;
}
