import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range, shorten } from "../cell";
import { parseQuantity } from "../numbers";
import type { HeaderUnit } from "./header-text";
import { type Headers, type PlacedHeading, readHeaders, refuseNearMisses, refuseStrandedColumns } from "./headers";
import { type Field, LOOSE, NEUTRAL, type TableLayout } from "./layout";
import { locateHeaders } from "./locate";
import { selectRows } from "./rows";

export interface Column {
  readonly field: Field;
  /** As the user wrote it. */
  readonly header: string;
  /** How well the header fits: see `EXACT`. */
  readonly fit: number;
  /** The tenor in months, or the number, where the field is indexed and the header has one. */
  readonly index: number | undefined;
  readonly unit: HeaderUnit | undefined;
  /** One for each row of data. */
  readonly cells: readonly Cell[];
}

export interface Table {
  readonly argument: string;
  /** The number of rows of data, at least one. */
  readonly size: number;
  /** The recognised columns: one for each field and index. */
  readonly columns: readonly Column[];
  /** Whether the range shows that the host passes blanks as 0. */
  readonly blanksAreZeros: boolean;
  readonly sideways: boolean;
  /** The titles and notes before the table. */
  readonly notes: Range;
}

const DEFAULT_LIMIT = 20_000;

const squeeze = (header: string): string => header.toLowerCase().replace(/[^a-z]/g, "");

/** Of the headers for one field and index, the best fit. Two that fit equally must hold the same values. */
function chooseHeadings(placed: readonly PlacedHeading[], rows: Range, argument: string): PlacedHeading[] {
  const chosen: PlacedHeading[] = [];
  for (const next of placed) {
    const { field, fit, index } = next.heading;
    const isBeaten = ({ heading }: PlacedHeading): boolean =>
      heading.field === field &&
      heading.fit < (field.index === "number" ? NEUTRAL : fit) &&
      (heading.index === index || (fit === LOOSE && (heading.index === undefined) === (index === undefined)));
    if (fit > 0 && placed.some(isBeaten)) continue;
    const at = chosen.findIndex(({ heading }) => heading.field === field && heading.index === index);
    if (at < 0) chosen.push(next);
    else if (field.role === "label" || field.incidental) {
      if (squeeze(next.header) === squeeze(field.title) && squeeze(chosen[at].header) !== squeeze(field.title))
        chosen[at] = next;
    } else if (next.unit !== chosen[at].unit || rows.some((row) => row[next.position] !== row[chosen[at].position])) {
      throw new DeskError(
        `${argument}: the columns ${quoteCell(chosen[at].header)} and ${quoteCell(next.header)} both give ${field.title}, and differ. Keep one.`,
      );
    }
  }
  return chosen;
}

/** A column with no header, just left of the table, holds its labels if it is all text. */
function unheadedLabels(grid: Range, headers: Headers, layout: TableLayout): PlacedHeading | undefined {
  const field = layout.fields.find(({ role }) => role === "label");
  const position = headers.start - 1;
  if (!field || position < 0) return undefined;
  const cells = grid.slice(headers.firstDataRow).map((row) => row[position]);
  const isLabel = (cell: Cell): boolean => typeof cell === "string" && !parseQuantity(cell);
  if (!cells.some(isLabel) || !cells.every((cell) => isBlankOrZero(cell) || isLabel(cell))) return undefined;
  const heading = { field, fit: LOOSE, index: undefined, unit: undefined, bare: false };
  return { heading, header: field.title, position, unit: undefined };
}

/**
 * Reads a table as people keep it: under titles, with units, blank rows, notes and totals, upright or on its side.
 * It is undefined where no header names an essential field, so that the caller can try a form without headers.
 */
export function readTable(range: Range, layout: TableLayout, limit = DEFAULT_LIMIT): Table | undefined {
  const location = locateHeaders(range, layout);
  if (!location) return undefined;
  const { argument } = layout;
  const { grid } = location;
  let headers = readHeaders(location, layout);
  // The header that was found may have been only a title.
  if (!headers.placed.some(({ heading }) => heading.field.role === "essential")) return undefined;
  let label = headers.placed.find(({ heading }) => heading.field.role === "label");
  if (!label && (label = unheadedLabels(grid, headers, layout))) {
    headers = { ...headers, start: label.position, placed: [label, ...headers.placed] };
  }
  if (headers.placed.length < headers.end - headers.start) {
    const present = headers.placed.map(({ heading }) => heading);
    refuseNearMisses(headers.cells.slice(headers.start, headers.end), present, layout);
  }
  const { rows, hasZeroRows } = selectRows(grid, { argument, headers, labelPosition: label?.position, limit });
  if (rows.length === 0) throw new DeskError(`${argument}: found headers and no rows. Select the rows under them too.`);
  refuseStrandedColumns(headers, rows, layout);
  const columns = chooseHeadings(headers.placed, rows, argument).map(({ heading, header, position, unit }) => ({
    field: heading.field,
    header,
    fit: heading.fit,
    index: heading.index,
    unit,
    cells: rows.map((row) => row[position]),
  }));
  return {
    argument,
    size: rows.length,
    columns,
    blanksAreZeros: hasZeroRows || headers.cells.includes(0),
    sideways: location.sideways,
    notes: location.notes,
  };
}

/** The error for a range in which `readTable` found nothing. `expected` describes the table: `Name, Spot`. */
export function noTable(range: Range, layout: TableLayout, expected: string): DeskError {
  const top = range.slice(0, 50);
  refuseNearMisses(
    top.flatMap((row) => row.slice(0, 50)),
    [],
    layout,
  );
  const first = top.find((row) => !row.every(isBlankOrZero))?.filter((cell) => cell !== null);
  const found = first ? `the first row has ${first.slice(0, 4).map(quoteCell).join(", ")}` : "found nothing";
  return new DeskError(`${layout.argument}: ${found}. Select a table with its headers: ${expected}.`);
}

export function findColumn(table: Table, field: Field): Column | undefined {
  return table.columns.find((column) => column.field === field);
}

export function requireColumn(table: Table, field: Field): Column {
  const column = findColumn(table, field);
  if (!column) throw new DeskError(`${table.argument}: there is no ${field.title} column. Add one, under that header.`);
  return column;
}

/** Opens a message about a row, by its label where it has one, or about one of its cells. */
export function placeInTable(table: Table, row: number, column?: Column): string {
  const label = table.columns.find(({ field }) => field.role === "label")?.cells[row];
  const isNamed = typeof label === "string" || (typeof label === "number" && label !== 0);
  const place = `${table.argument}, ${isNamed ? shorten(String(label).trim()) : `row ${row + 1}`}`;
  return column ? `${place}, ${shorten(column.header)}` : place;
}
