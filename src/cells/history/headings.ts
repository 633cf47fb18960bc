import type { Steps } from "../../engine/steps";
import { type Cell, isBlankOrZero, isErrorCell } from "../cell";
import { labelKey } from "../portfolio/labels";
import type { SeriesBlock } from "./blocks";
import { isTimeHeader, isWord, type SeriesLine } from "./evidence";
import { type PriceField, fieldAlone, isLevel, splitHeaders } from "./fields";
import type { Frame } from "./frame";

/** What stands above a column of values. */
export interface SeriesHeading {
  readonly column: number;
  readonly block: SeriesBlock;
  /** As it is written. Empty where there is nothing. */
  readonly text: string;
  /** Whose column it is, if the heading has a field. Empty where that stands alone. */
  readonly security: string;
  readonly field: PriceField | undefined;
  /** The security's name has a row of its own, so the column is surely one of its fields. */
  readonly isStacked: boolean;
}

/** Rows of a vendor's preamble that say something other than the name. */
const SETTING =
  /^(?:(?:start|end) ?date|period(?:icity)?|frequency|currency|ccy|exchange|(?:pricing )?source|units?)\W*$/i;
const NAME_TAG = /^(?:security|ticker|symbol|ric|name|code|instrument)s?\W*$/i;
const CURRENCY = /^(?:USD|EUR|GBP|GBp|JPY|CHF|CAD|AUD|HKD|CNY|SEK|NOK|DKK)$/;

const textOf = (cell: Cell | undefined): string =>
  cell === undefined || isBlankOrZero(cell) || isErrorCell(cell) ? "" : String(cell).trim();
const columnsOf = (blocks: readonly SeriesBlock[]): number[] => blocks.flatMap(({ columns }) => columns);
const distinct = (texts: readonly string[]): number => new Set(texts.map(labelKey)).size;

/** It names what each column holds, and not whose it is: known fields, or the same words in every block. */
function namesFields(line: SeriesLine, blocks: readonly SeriesBlock[]): boolean {
  const texts = columnsOf(blocks).map((column) => textOf(line[column]));
  if (texts.includes("") || !texts.every(isWord)) return false;
  const fields = texts.map(fieldAlone).filter((field) => field !== undefined);
  const hasValues = fields.some((field) => isLevel(field) || field === "bid" || field === "return");
  if (hasValues && 2 * fields.length >= texts.length) return true;
  const repeats = distinct(blocks.map(({ columns }) => columns.map((column) => line[column]).join())) === 1;
  return blocks.length > 1 && repeats && blocks.every(({ start }) => isTimeHeader(line[start]));
}

/** A name holds for the columns to its right, up to the next name or block, as a merged cell does. */
function namesIn(line: SeriesLine, blocks: readonly SeriesBlock[]): string[] {
  return blocks.flatMap(({ start, columns }) => {
    const opening = textOf(line[start]);
    const isName = isWord(opening) && !NAME_TAG.test(opening) && !isTimeHeader(opening);
    let name = (isName && opening) || (columns.map((column) => textOf(line[column])).find(Boolean) ?? "");
    return columns.map((column) => (name = textOf(line[column]) || name));
  });
}

/** Of the rows that tell the columns apart, the last with the most names. */
function findNames(
  lines: readonly SeriesLine[],
  blocks: readonly SeriesBlock[],
  fields: readonly string[],
): string[] | undefined {
  const candidates = lines
    .filter((line) => !SETTING.test(textOf(line[blocks[0].start])))
    .map((line) => namesIn(line, blocks))
    .filter((names) => !names.includes("") && distinct(names) > 1 && !names.every((name) => CURRENCY.test(name)))
    .filter((names) => distinct(names.map((name, k) => `${name}\n${fields[k]}`)) === names.length);
  return candidates.sort((a, b) => distinct(a) - distinct(b)).at(-1);
}

/** Each column's heading, from one row of headers, or from a row of names and a row of fields in either order. */
export function* readHeadings({ top, header }: Frame, blocks: readonly SeriesBlock[]): Steps<SeriesHeading[]> {
  const places = blocks.flatMap((block) => block.columns.map((column) => ({ column, block })));
  const fieldLines: SeriesLine[] = [];
  for (const line of top) {
    if (namesFields(line, blocks)) fieldLines.push(line);
    yield;
  }
  const fields = places.map(({ column }) => textOf(fieldLines.at(-1)?.[column]));
  const others = top.filter((line) => !fieldLines.includes(line));
  const isUnnamed = blocks.length > 1 && places.some(({ column }) => !textOf(header?.[column]));
  const names = fieldLines.length > 0 || isUnnamed ? findNames(others, blocks, fields) : undefined;
  if (names) {
    return places.map((place, k) => {
      const text = `${names[k]} ${fields[k]}`.trim();
      return { ...place, text, security: names[k], field: fieldAlone(fields[k]), isStacked: true };
    });
  }
  // Under one name, the fields are what tells the columns apart.
  const written = places.map(({ column }) => textOf(header?.[column]));
  const texts = fieldLines.length > 0 && distinct(fields) > distinct(written.filter(Boolean)) ? fields : written;
  return splitHeaders(texts).map((split, k) => ({ ...places[k], ...split, text: texts[k], isStacked: false }));
}
