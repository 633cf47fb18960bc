import { DeskError } from "../engine/errors";
import {
  type Cell,
  isBlankOrZero,
  isErrorCell,
  mayBeBlank,
  quoteCell,
  type Range,
  shorten,
  transpose,
  withCommas,
} from "./cell";
import { isRemark } from "./table/notes";

/** A key as it was written, and its value. A blank value leaves the default. */
export type Pair = readonly [key: Cell, value: Cell];

const MOST_FILLED_CELLS = 500;
const KEYS_HEADER = /^(?:options?|keys?|settings?|parameters?|names?)$/;
const QUOTED = /^["“'](.*)["”']$/s;

/** `Quote coupon:` is `quote_coupon`. */
export function keyOf(written: Cell): string {
  const key = String(written).trim().toLowerCase();
  return /^\w*$/.test(key)
    ? key
    : shorten(key)
        .replace(/[\s=:]+$/, "")
        .replace(/[\s-]+/g, "_");
}

/** Where the word before an equals sign starts, if a comma or a space sets it apart from the value before it. */
function startOfKey(text: string, equals: number): number | undefined {
  let start = equals;
  while (text[start - 1] === " ") start--;
  while (start > 0 && /\w/.test(text[start - 1])) start--;
  return /[\s,]/.test(text[start - 1]) && /[a-z]/i.test(text[start]) ? start : undefined;
}

/** Splits at semicolons and line ends, and at a comma or space before another `key=`, but never inside brackets. */
function splitSettings(text: string): string[] {
  const settings: string[] = [];
  let start = 0;
  let depth = 0;
  let hasKey = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === "(") depth++;
    else if (character === ")") depth = Math.max(0, depth - 1);
    else if (depth > 0) continue;
    else if (character === ";" || character === "\n" || character === "\r") {
      settings.push(text.slice(start, i));
      start = i + 1;
      hasKey = false;
    } else if (character === "=") {
      const next = hasKey ? startOfKey(text, i) : undefined;
      if (next !== undefined) {
        settings.push(text.slice(start, next));
        start = next;
      }
      hasKey = true;
    }
  }
  settings.push(text.slice(start));
  return settings;
}

function pairsInText(cell: Cell, isKey: (cell: Cell) => boolean): Pair[] {
  const misshapen = (found: Cell): DeskError =>
    new DeskError(
      `options: found ${quoteCell(found)}. Write "key=value; key=value", or two columns of keys and values.`,
    );
  if (typeof cell !== "string") throw misshapen(cell);
  return splitSettings(cell).flatMap((written): Pair[] => {
    const setting = written.trim().replace(/,$/, "").trim();
    if (setting === "") return [];
    const equals = setting.indexOf("=");
    const key = (equals < 0 ? setting : setting.slice(0, equals)).trim();
    const value = equals < 0 ? "" : setting.slice(equals + 1).trim();
    if (value === "" && isKey(key)) {
      throw new DeskError(`options: ${keyOf(key)} has no value. Write one after ${keyOf(key)}=, or take the key out.`);
    }
    if (equals <= 0) throw misshapen(setting);
    return [[key, value.replace(QUOTED, "$1")]];
  });
}

/** `rows` start at the keys. */
function pairsInRows(rows: Range, blanksAreZeros: boolean): Pair[] {
  return rows.flatMap(([key, value = null, ...others], row): Pair[] => {
    if (row === 0 && KEYS_HEADER.test(keyOf(key)) && (isBlankOrZero(value) || /^values?$/.test(keyOf(value))))
      return [];
    const extra = others.find((cell) => !isBlankOrZero(cell));
    if (isBlankOrZero(key) || isErrorCell(key)) {
      throw new DeskError(
        `options: found ${quoteCell(key)} for the key of ${quoteCell(extra ?? value)}. Write its key beside it.`,
      );
    }
    if (extra !== undefined) {
      throw new DeskError(
        `options: ${quoteCell(key)} has a second value, ${quoteCell(extra)}. Select two columns, keys and values.`,
      );
    }
    if (mayBeBlank(value) && blanksAreZeros) {
      throw new DeskError(
        `options: ${quoteCell(key)} is 0 or a blank, which Excel passes alike here. Write the text '0 for a zero, or clear the key for its default.`,
      );
    }
    return [[key, value]];
  });
}

const isUsed = (row: readonly Cell[]): boolean => !row.every(isBlankOrZero);

/** Beside anything, even a 0 or a date, a sentence may be meant as a key. */
const isTitle = (row: readonly Cell[]): boolean => isRemark(row) && row.filter((cell) => cell !== null).length === 1;

/** The keys and values of the `options` argument, in any of its forms. */
export function readPairs(range: Range, isKey: (cell: Cell) => boolean): Pair[] {
  if (range.length === 1 && range[0].length === 1) return pairsInText(range[0][0], isKey);
  const rows = range.filter((row) => isUsed(row) && !isTitle(row));
  const filled: Cell[] = [];
  for (const row of rows) {
    for (const cell of row) if (!isBlankOrZero(cell)) filled.push(cell);
    if (filled.length > MOST_FILLED_CELLS) {
      throw new DeskError(
        `options: found more than ${withCommas(MOST_FILLED_CELLS)} cells. Select only the keys and values.`,
      );
    }
  }
  if (filled.length === 0) return [];
  if (typeof filled[0] === "string" && /=\s*\S/.test(filled[0]))
    return filled.flatMap((cell) => pairsInText(cell, isKey));
  const left = Math.min(...rows.map((row) => row.findIndex((cell) => !isBlankOrZero(cell))));
  const block = rows.map((row) => row.slice(left));
  const keysAcross = block[0].filter(isKey).length;
  const keysDown = block.filter(([key]) => isKey(key)).length;
  const isOneAcross = block.length === 2 && block[0].length === 1 && keysDown === 1;
  if (block.length <= 2 && (keysAcross > keysDown || isOneAcross)) {
    // The row of values may be all zeros, and so look unused.
    const top = range.indexOf(rows[0]);
    const columns = transpose([rows[0], rows[1] ?? range[top + 1] ?? rows[0].map(() => null)]);
    return pairsInRows(columns.filter(isUsed), rows[0].includes(0));
  }
  if (block[0].length === 1) return filled.flatMap((cell) => pairsInText(cell, isKey));
  return pairsInRows(
    block,
    range.some((row) => row[left] === 0),
  );
}
