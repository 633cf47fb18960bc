// The option `ignore=`: columns that are taken out of a table before it is read.
import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range } from "../cell";
import { isDate } from "../dates";
import { parseQuantity } from "../numbers";
import type { Option, Options } from "../options";
import { passOver, sameArgument } from "../reading/notebook";
import { parseTenor } from "../tenors";
import { didYouMean } from "../words";
import type { TableLayout } from "./layout";
import { locateHeaders } from "./locate";

/** How far from the top, or from the left of a table on its side, a header is looked for. */
const MOST_ROWS_ABOVE = 60;
const MOST_COLUMNS_BEFORE = 5;
const MOST_HEADERS = 1000;
const MOST_IGNORED = 100;

const keyOf = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Cf}]+/gu, "");

/** A header may be named without what it has in brackets, and may itself hold a comma. */
function namesHeader(written: string, header: Cell): boolean {
  return typeof header === "string" && [header, header.replace(/[([].*/s, "")].map(keyOf).includes(keyOf(written));
}

function* headerPlaces(range: Range): Iterable<readonly [row: number, column: number]> {
  for (let row = 0; row < Math.min(range.length, MOST_HEADERS); row++) {
    const width = Math.min(range[row].length, row < MOST_ROWS_ABOVE ? MOST_HEADERS : MOST_COLUMNS_BEFORE);
    for (let column = 0; column < width; column++) if (typeof range[row][column] === "string") yield [row, column];
  }
}

/** The whole text comes first, and then its parts between commas. */
type Ignored = readonly string[];

/** A header that is in no table is a slip, and would leave in the column that was meant. */
function refuseUnknownHeaders([whole, ...parts]: Ignored, ranges: readonly Range[]): void {
  const texts = [
    ...new Set(ranges.flatMap((range) => [...headerPlaces(range)].map(([i, j]) => range[i][j] as string))),
  ];
  const isKnown = (written: string): boolean => texts.some((text) => namesHeader(written, text));
  const unknown = isKnown(whole) ? undefined : parts.find((part) => !isKnown(part));
  if (unknown === undefined) return;
  throw new DeskError(
    `option ignore: no table has the header ${quoteCell(unknown)}.${didYouMean(unknown, texts)} Write headers as they stand, with commas between them.`,
    { argument: "ignore" },
  );
}

export const IGNORE: Option<Ignored> = {
  key: "ignore",
  help: "Headers of columns to pass over in any table, with commas between them: Recovery, 10Y.",
  read(cell, where) {
    const parts = typeof cell === "string" ? cell.split(",").flatMap((part) => part.trim() || []) : [];
    if (parts.length > 0 && parts.length <= MOST_IGNORED) return [cell as string, ...parts];
    throw new DeskError(
      `${where}: found ${quoteCell(cell)}. Write up to ${MOST_IGNORED} headers, with commas between.`,
    );
  },
  check: refuseUnknownHeaders,
};

export function isIgnored(options: Options, header: Cell): boolean {
  return options.get(IGNORE)?.some((written) => namesHeader(written, header)) ?? false;
}

/** Takes a column out. A title or a group's header above its own moves on to the next column. */
export function withoutColumn(range: Range, headerRow: number, column: number): Range {
  return range.map((row, i) => {
    const rest = row.filter((_, j) => j !== column);
    const isTitle = i < headerRow && typeof row[column] === "string" && isBlankOrZero(row[column + 1] ?? 1);
    if (isTitle) rest[column] = row[column];
    return rest;
  });
}

const isValue = (cell: Cell): boolean => cell !== 0 && (parseQuantity(cell, ".") !== undefined || isDate(cell));

/** Values lie under the header of a column and beside that of a row. Text lies as the table does. */
function headsColumn(range: Range, row: number, column: number, layout: TableLayout | undefined): boolean {
  if (range.some((cells, i) => i > row && isValue(cells[column]))) return true;
  if (range[row].some((cell, j) => j > column && isValue(cell))) return false;
  return column > 0 && range[row].slice(0, column).some((cell) => !isBlankOrZero(cell))
    ? true
    : !(layout && locateHeaders(range, layout)?.sideways);
}

/** A header such as `Change` over a run of tenors stands for them all. */
function groupWidth(range: Range, row: number, column: number): number {
  const isTenor = (at: number): boolean => parseTenor(range[row + 1]?.[at] ?? null) !== undefined;
  let width = 1;
  while (isTenor(column) && isTenor(column + width) && isBlankOrZero(range[row][column + width])) width++;
  return width;
}

/** The range without the columns, or the rows of a table on its side, that `ignore=` names. */
export function withoutIgnored(source: Range, options: Options, layout?: TableLayout): Range {
  if (!options.get(IGNORE)) return source;
  const rows = new Set<number>();
  const columns = new Map<number, number>();
  for (const [row, column] of headerPlaces(source)) {
    if (columns.has(column) || !isIgnored(options, source[row][column])) continue;
    passOver(source, String(source[row][column]).trim(), "It is listed in ignore=.");
    if (!headsColumn(source, row, column, layout)) rows.add(row);
    else for (let k = groupWidth(source, row, column); k > 0; k--) columns.set(column + k - 1, row);
  }
  let range = source;
  for (const [column, row] of [...columns].sort(([a], [b]) => b - a)) range = withoutColumn(range, row, column);
  range = range.filter((_, row) => !rows.has(row));
  return sameArgument(range[0]?.length ? range : [[null]], source);
}
