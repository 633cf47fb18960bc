import type { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, type Range, withCommas } from "../cell";
import type { Options } from "../options";
import { note, sameArgument } from "../reading/notebook";
import { TABLE } from "../reading/table";
import { tableFault } from "../table/faults";
import { withoutIgnored } from "../table/ignore";
import { LOOSE } from "../table/layout";
import { DATE, oneDayOf } from "../table/one-day";
import { findColumn, noTable, readTable, type Table } from "../table/read";
import { NAME, PORTFOLIO, SPREAD, TENOR } from "./fields";
import { findTenorColumn, fromLongForm, MOST_TENORS } from "./long-form";
import { mayBeTicker, quantityOf } from "./quantities";
import { withTenorHeaders } from "./tenor-axis";
import { withRowForEachName } from "./tenors-down";
import { readBareSpreads } from "./unheaded";
import { curveOrNames, refuseOtherReadings } from "./unnamed";

function notAPortfolio(range: Range): DeskError {
  return noTable(
    range,
    PORTFOLIO,
    "Name, then Spread, tenors such as 5Y, Upfront, Hazard or PD. Or select spreads in bp alone",
  );
}

/** Names down the first column and quotes beside them, as most tables have. They are spared the search for other forms. */
function isPlain([headers]: Range): boolean {
  return (
    PORTFOLIO.recognise(headers[0])?.field === NAME &&
    PORTFOLIO.recognise(headers[1] ?? null)?.field.role === "essential" &&
    PORTFOLIO.recognise(headers[1])!.fit < LOOSE
  );
}

function isQuoteHeader(cell: Cell): boolean {
  const quantity = typeof cell === "string" && !mayBeTicker(cell) && quantityOf(cell);
  return Boolean(quantity && quantity.kind === "field" && quantity.field.role === "essential");
}

/** One day of a history with a column for each name. */
function namesAcross(day: Range): Range | undefined {
  const [labels, spreads] = day.slice(-2);
  const isName = (cell: Cell): boolean => typeof cell === "string" && (mayBeTicker(cell) || !quantityOf(cell));
  if (!spreads || !labels.every((cell) => isName(cell) || isBlankOrZero(cell))) return undefined;
  return sameArgument([[NAME.title, SPREAD.title], ...labels.map((label, at) => [label, spreads[at]])], day);
}

/** Whether what it takes for quotes may be names: the headers that name no field, or name it among other words. */
function mayHaveNamesAcross(table: Table): boolean {
  const tenors = findTenorColumn(table);
  if (!tenors || findColumn(table, NAME) || (table.size > 1 && new Set(tenors.cells).size === 1 && !table.sideways))
    return false;
  return table.columns.every(
    ({ field, fit, index, isImplied }) =>
      field.role !== "essential" || index !== undefined || (fit === LOOSE && !isImplied),
  );
}

function readHeaded(range: Range, options: Options, limit: number): Table | undefined {
  const byName = isPlain(range) ? undefined : withRowForEachName(range, options);
  if (byName) return readTable(byName, PORTFOLIO, limit);
  // With a Tenor column, a name may have several rows.
  const hasTenors =
    range.length > limit &&
    range.slice(0, 50).some((row) => row.some((cell) => PORTFOLIO.recognise(cell)?.field === TENOR));
  let table = readTable(range, PORTFOLIO, hasTenors ? limit * MOST_TENORS : limit);
  if (!table || mayHaveNamesAcross(table)) {
    const corner = table && findColumn(table, TENOR)!;
    if (corner?.cells.some(isQuoteHeader)) throw curveOrNames(corner);
    const curves = withTenorHeaders(range, options);
    if (curves) table = readTable(curves, PORTFOLIO, limit);
  }
  if (!table) return undefined;
  const tenors = findTenorColumn(table);
  if (tenors && tenors.cells.some((cell) => cell !== tenors.cells[0])) return fromLongForm(table, tenors, options);
  if (!findColumn(table, NAME)) refuseOtherReadings(table);
  return table;
}

function readAnyForm(source: Range, options: Options, limit: number): Table {
  const kept = withoutIgnored(source, options, PORTFOLIO);
  const chosen = options.has(DATE) ? oneDayOf(kept, PORTFOLIO, options, "rows") : undefined;
  const table = readHeaded(chosen ?? kept, options, limit) ?? (chosen ? undefined : readBareSpreads(kept));
  if (table) return table;
  const day = chosen ?? oneDayOf(kept, PORTFOLIO, options, "rows");
  const names = day && namesAcross(day);
  if (!names) throw notAPortfolio(kept);
  return readTable(names, PORTFOLIO, limit)!;
}

/** The portfolio, in whichever form it is kept, as a table with a row for each name. */
export function findPortfolioTable(range: Range, options: Options, limit: number): Table {
  const table = readAnyForm(range, options, limit);
  if (table.size <= limit) return note(range, TABLE, table.source === range ? table : { ...table, source: range });
  throw tableFault(
    "portfolio",
    `found ${withCommas(table.size)} names, and the limit is ${withCommas(limit)}. Select fewer.`,
  );
}
