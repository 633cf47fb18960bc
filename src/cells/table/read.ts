import type { DeskError } from "../../engine/errors";
import { type Cell, type Range, isBlankOrZero, quoteCell, withCommas } from "../cell";
import { parseQuantity } from "../numbers";
import { note } from "../reading/notebook";
import { TABLE } from "../reading/table";
import type { Column, OtherColumn, Table } from "./columns";
import { tableFault } from "./faults";
import {
  type Headers,
  type PlacedHeading,
  readHeaders,
  refuseNearMisses,
  refuseSlippedTenors,
  refuseStrandedColumns,
} from "./headers";
import { type Field, LOOSE, NEUTRAL, type TableLayout } from "./layout";
import { locateHeaders } from "./locate";
import { selectRows } from "./rows";
import { midCells, pairSides } from "./sides";

export type { Column, Table };
export { placeInTable } from "./faults";

const DEFAULT_LIMIT = 20_000;

export const UNKNOWN_HEADER = "No column of this table has such a header.";

const squeeze = (header: string): string => header.toLowerCase().replace(/[^a-z]/g, "");

/** Of the headers for one field and index, the best fit. Two that fit equally must hold the same values. */
function chooseHeadings(placed: readonly PlacedHeading[], rows: Range, argument: string): PlacedHeading[] {
  const chosen: PlacedHeading[] = [];
  for (const next of placed) {
    const { field, fit, index, bare, side } = next.heading;
    // `Bid` alone yields to `Mid`, and both to any header that names the field.
    const isImplied = bare && index === undefined;
    const isBeaten = ({ heading }: PlacedHeading): boolean =>
      heading.field === field &&
      (heading.fit < (field.index === "number" ? NEUTRAL : fit) ||
        (isImplied && (heading.bare ? Boolean(side) && !heading.side && heading.index === undefined : true))) &&
      (heading.index === index || (fit === LOOSE && (heading.index === undefined) === (index === undefined)));
    if (fit > 0 && placed.some(isBeaten)) continue;
    const at = chosen.findIndex(({ heading }) => heading.field === field && heading.index === index);
    if (at < 0) chosen.push(next);
    else if (field.role === "label" || field.incidental) {
      if (squeeze(next.header) === squeeze(field.title) && squeeze(chosen[at].header) !== squeeze(field.title))
        chosen[at] = next;
    } else if (next.unit !== chosen[at].unit || rows.some((row) => row[next.position] !== row[chosen[at].position])) {
      throw tableFault(
        argument,
        `the columns ${quoteCell(chosen[at].header)} and ${quoteCell(next.header)} both give ${field.title}, and differ. Keep one.`,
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

function otherColumns({ cells, placed, end }: Headers, chosen: readonly PlacedHeading[], rows: Range): OtherColumn[] {
  return cells.flatMap((cell, position) => {
    const isChosen = chosen.some((one) => one.position === position || one.ask === position);
    if (isChosen || isBlankOrZero(cell) || typeof cell === "object") return [];
    const header = String(cell).trim();
    if (position >= end) return { header, why: "It lies beyond a blank header, where the table ends.", cells: [] };
    const own = placed.find((one) => one.position === position)?.heading;
    const rivals = chosen.filter(({ heading }) => heading.field === own?.field);
    const rival = rivals.find(({ heading }) => heading.index === own?.index) ?? rivals[0];
    if (rival?.header === header) return [];
    const why = rival ? `${rival.header} is read in its place.` : UNKNOWN_HEADER;
    return { header, why, cells: rows.map((row) => row[position]) };
  });
}

/** All rows that hold anything, but for a row of totals. */
const everyRow: typeof selectRows = (grid, { argument, headers, labelPosition, limit }) => {
  const isTotal = (row: readonly Cell[]): boolean =>
    labelPosition !== undefined &&
    /^\s*(?:grand )?totals?:?\s*$/i.test(String(row[labelPosition])) &&
    row.every((cell, at) => at === labelPosition || typeof cell !== "string" || cell === "");
  const below = grid.slice(headers.firstDataRow);
  const rows = below.filter((row) => !row.slice(headers.start, headers.end).every(isBlankOrZero) && !isTotal(row));
  if (rows.length > limit)
    throw tableFault(
      argument,
      `found ${withCommas(rows.length)} rows, and the limit is ${withCommas(limit)}. Select fewer.`,
    );
  return { rows, hasZeroRows: below.some((row) => row.every((cell) => cell === 0)) };
};

function columnOf(placed: PlacedHeading, rows: Range): Column {
  const { heading, header, position, ask, unit } = placed;
  const { field, fit, index, bare } = heading;
  const cells = ask === undefined ? rows.map((row) => row[position]) : midCells(rows, placed, ask);
  return { field, header, fit, index, unit, isImplied: bare && index === undefined, cells };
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
  if (
    headers.placed.length < headers.end - headers.start ||
    headers.placed.some(({ heading }) => heading.fit === LOOSE)
  ) {
    refuseSlippedTenors(headers, layout);
    const present = headers.placed.map(({ heading }) => heading);
    refuseNearMisses(headers.cells.slice(headers.start, headers.end), present, layout);
  }
  const { rows, hasZeroRows } = (layout.keepsEveryRow ? everyRow : selectRows)(grid, {
    argument,
    headers,
    labelPosition: label?.position,
    limit,
  });
  if (rows.length === 0) throw tableFault(argument, `found headers and no rows. Select the rows under them too.`);
  refuseStrandedColumns(headers, rows, layout);
  const chosen = chooseHeadings(pairSides(headers.placed, argument), rows, argument);
  return note(range, TABLE, {
    argument,
    source: range,
    size: rows.length,
    columns: chosen.map((placed) => columnOf(placed, rows)),
    others: chosen.length < headers.cells.length ? otherColumns(headers, chosen, rows) : [],
    blanksAreZeros: hasZeroRows || headers.cells.includes(0),
    sideways: location.sideways,
    notes: location.notes,
  });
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
  return tableFault(layout.argument, `${found}. Select a table with its headers: ${expected}.`);
}

export function findColumn(table: Table, field: Field): Column | undefined {
  return table.columns.find((column) => column.field === field);
}

export function requireColumn(table: Table, field: Field): Column {
  const column = findColumn(table, field);
  if (!column) throw tableFault(table.argument, `there is no ${field.title} column. Add one, under that header.`);
  return column;
}
