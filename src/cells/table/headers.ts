import { type Cell, isBlankOrZero, isErrorCell, isMissing, quoteCell, withCommas } from "../cell";
import { parseQuantity } from "../numbers";
import { parseTenor } from "../tenors";
import { leaveOut, tableFault } from "./faults";
import { type HeaderUnit, isUnitOnly, splitHeader } from "./header-text";
import { EXACT, type Field, type Heading, LOOSE, type TableLayout } from "./layout";
import { holdsNumber, type Location } from "./locate";

/** A recognised header and its place in the grid. */
export interface PlacedHeading {
  readonly heading: Heading;
  readonly header: string;
  readonly position: number;
  /** Where its ask is, if it is a bid that has one. */
  readonly ask?: number;
  readonly unit: HeaderUnit | undefined;
}

export interface Headers {
  readonly cells: readonly Cell[];
  readonly placed: readonly PlacedHeading[];
  /** The table's columns, related or not, run from `start` up to but not including `end`. */
  readonly start: number;
  readonly end: number;
  readonly firstDataRow: number;
}

const MOST_COLUMNS = 1000;

/** A group of tenors that look back, and so are no curve. */
const MOVES = /^\s*(?:\w+ )?(?:changes?|chg|returns)\W*(?:bps?\W*)?$/i;

/** Two rows of headers as one: a group such as `Hazard (%)` applies to the tenors under and after it. */
function joinRows(upper: readonly Cell[], lower: readonly Cell[], layout: TableLayout): readonly Cell[] {
  let group = "";
  let quote = "";
  return lower.map((cell, column) => {
    const above = upper[column];
    if (typeof above === "string") {
      const heading = layout.recognise(above);
      const text = splitHeader(above);
      const isKind = heading !== undefined && (heading.fit < LOOSE || heading.side !== undefined);
      const isGroup = isKind && heading.field.index === "tenor" && heading.index === undefined;
      quote = isKind && heading.field.sides && !heading.side ? above : "";
      const qualifies = (text && isUnitOnly(text) && text.unit) || (column > 0 && MOVES.test(above));
      group = isGroup || qualifies ? above : "";
      if (isBlankOrZero(cell) && heading && heading.fit < LOOSE && !isGroup) return above;
    }
    const own = layout.recognise(cell);
    const upperPart = own?.bare && (own.index === undefined ? quote : group);
    return upperPart ? `${upperPart} ${cell as string}` : cell;
  });
}

/** The units of a row that holds nothing else, such as `bp, bp, %`. */
function unitsIn(row: readonly Cell[] | undefined): (HeaderUnit | undefined)[] | undefined {
  if (!row || row.some((cell) => cell !== 0 && cell !== null && typeof cell !== "string")) return undefined;
  const texts = row.map((cell) => (typeof cell === "string" ? (splitHeader(cell) ?? null) : undefined));
  if (texts.some((text) => text === null || (text && !isUnitOnly(text)))) return undefined;
  const units = texts.map((text) => text?.unit);
  return units.some((unit) => unit) || texts.filter((text) => text).length > 1 ? units : undefined;
}

function headerCells({ grid, headerRow }: Location, layout: TableLayout): { cells: readonly Cell[]; next: number } {
  const below = grid[headerRow + 1];
  if (below && !holdsNumber(below) && below.filter((cell) => layout.recognise(cell)?.bare).length > 1) {
    return { cells: joinRows(grid[headerRow], below, layout), next: headerRow + 2 };
  }
  let above = headerRow - 1;
  while (above > 0 && grid[above].every(isBlankOrZero)) above--;
  const isJoined = above >= 0 && !holdsNumber(grid[above]);
  return { cells: isJoined ? joinRows(grid[above], grid[headerRow], layout) : grid[headerRow], next: headerRow + 1 };
}

/** Every recognised header up to the end of the table, which is the first blank header after an essential one. */
export function readHeaders(location: Location, layout: TableLayout): Headers {
  const { cells, next } = headerCells(location, layout);
  const found: { heading: Heading; position: number }[] = [];
  let hasEssential = false;
  let start = -1;
  let end = 0;
  for (; end < cells.length; end++) {
    if (isBlankOrZero(cells[end])) {
      // On its side, a table's blank header is only a blank row.
      if (hasEssential && !(location.sideways && location.grid.every((row) => isBlankOrZero(row[end])))) break;
      continue;
    }
    if (start < 0) start = end;
    if (end - start >= MOST_COLUMNS) {
      throw tableFault(layout.argument, `the limit is ${withCommas(MOST_COLUMNS)} headers. Select fewer.`);
    }
    if (isErrorCell(cells[end])) {
      throw tableFault(layout.argument, `a header is ${quoteCell(cells[end])}. Mend that cell.`);
    }
    const heading = layout.recognise(cells[end]);
    if (!heading) continue;
    found.push({ heading, position: end });
    hasEssential ||= heading.field.role === "essential";
  }
  const units = unitsIn(location.grid[next]?.slice(0, end));
  const placed = found.map(({ heading, position }): PlacedHeading => {
    const header = (cells[position] as string).trim();
    const below = units?.[position];
    if (below && heading.unit && below !== heading.unit) {
      throw tableFault(
        layout.argument,
        `the header ${quoteCell(header)} has the unit ${below} under it. State one unit.`,
      );
    }
    return { heading, header, position, unit: heading.unit ?? below };
  });
  return { cells, placed, start, end, firstDataRow: units ? next + 1 : next };
}

/** `5YY`, `5T` and `1OY`, with or without a word such as Spread. */
const SLIPPED_TENOR = /(?:^|[^a-z\d])(?:\d{1,3}(?:[.,]\d+)?[\s_-]?([a-z]{1,4})\d?|\d[oil][ym]|[oil]\d?y)(?![a-z\d])/i;

/** A mistyped tenor would be passed over, and the curves built without its quotes. */
export function refuseSlippedTenors({ cells, placed, start, end }: Headers, layout: TableLayout): void {
  if (!layout.fields.some((field) => field.bareTenors)) return;
  const isTenor = (position: number): boolean =>
    placed.some(
      (one) => one.position === position && one.heading.field.index === "tenor" && one.heading.index !== undefined,
    );
  for (let position = start; position < end; position++) {
    const cell = cells[position];
    const slip = typeof cell === "string" && !isTenor(position) && SLIPPED_TENOR.exec(cell);
    if (!slip || parseTenor(slip[0].replace(/^\W|^_/, "")) !== undefined) continue;
    const rest = cell.replace(slip[0], " ");
    if (layout.recognise(`${rest} 5Y`)?.field.index !== "tenor") continue;
    const letters = slip[1] ?? "y";
    if (!/[ym]/i.test(letters) && !(letters.length === 1 && (isTenor(position - 1) || isTenor(position + 1)))) continue;
    throw tableFault(
      layout.argument,
      `the header ${quoteCell(cell)} looks like a mistyped tenor. Write it as 6M or 5Y, or ${leaveOut(cell)}.`,
    );
  }
}

/** A header that nearly matches a missing one would otherwise be ignored, and a default used in its place. */
export function refuseNearMisses(cells: readonly Cell[], present: readonly Heading[], layout: TableLayout): void {
  for (const cell of cells) {
    if (cell !== 0 && present.some(({ bare, index }) => bare && index !== undefined) && parseQuantity(cell)) {
      throw tableFault(
        layout.argument,
        `the header ${quoteCell(cell)} has no unit. Write a tenor such as 5Y, or rename the column if it is unrelated.`,
      );
    }
    if (typeof cell !== "string" || layout.recognise(cell)) continue;
    const resembled = layout.resembled(cell);
    if (resembled.length === 0) continue;
    const isIndexed = /\d/.test(cell);
    const months = splitHeader(cell)?.months;
    const isAbsent = (field: Field): boolean => {
      const own = present.filter((heading) => heading.field === field && heading.fit < LOOSE);
      if (field.index === undefined || !isIndexed) return own.length === 0;
      // `1Y Growth` is unrelated, unless it stands among tenors that lack its own.
      const isAmongKin =
        own.some(({ index }) => index !== undefined) || !present.some(({ field }) => field.role === "essential");
      return months === undefined || ((isAmongKin || !field.bareTenors) && own.every(({ index }) => index !== months));
    };
    const field = resembled.find(isAbsent);
    if (!field) continue;
    const example = field.index === "tenor" && isIndexed ? `, with a tenor such as 5Y` : "";
    throw tableFault(
      layout.argument,
      `the header ${quoteCell(cell)} is not known. Did you mean ${field.title}${example}? Correct it, or rename the column if it is unrelated.`,
    );
  }
}

/** A full column that the table lacks, cut off by a blank header, was surely meant to be part of it. */
export function refuseStrandedColumns(headers: Headers, rows: readonly (readonly Cell[])[], layout: TableLayout): void {
  for (let position = headers.end + 1; position < headers.cells.length; position++) {
    const heading = layout.recognise(headers.cells[position]);
    if (!heading) continue;
    if (heading.field.role === "label") return;
    if (heading.fit !== EXACT || heading.field.role === "essential" || heading.field.strict) continue;
    if (headers.placed.some((placed) => placed.heading.field === heading.field)) continue;
    if (rows.some((row) => row[position] === 0 || isMissing(row[position]))) continue;
    throw tableFault(
      layout.argument,
      `the column ${quoteCell(headers.cells[position])} lies beyond a blank header, where the table ends. Close the gap, or leave that column out of the range.`,
    );
  }
}
