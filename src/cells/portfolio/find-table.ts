import { DeskError } from "../../engine/errors";
import { type Range, withCommas } from "../cell";
import { findColumn, noTable, readTable, type Table } from "../table/read";
import { NAME, PORTFOLIO, TENOR } from "./fields";
import { findTenorColumn, fromLongForm, MOST_TENORS } from "./long-form";
import { withTenorHeaders } from "./tenor-axis";
import { readBareSpreads } from "./unheaded";

function notAPortfolio(range: Range): DeskError {
  if (range.length > 2 && /^\s*dates?\s*$/i.test(String(range[0][0]))) {
    return new DeskError(
      "portfolio: this looks like a history, with a row for each date. Select one date's spreads in bp without the date, or a table with the headers Name and Spread.",
    );
  }
  return noTable(
    range,
    PORTFOLIO,
    "Name, then Spread, tenors such as 5Y, Upfront, Hazard or PD. Or select spreads in bp alone",
  );
}

function readAnyForm(range: Range, limit: number): Table {
  // With a Tenor column, a name may have several rows.
  const hasTenors =
    range.length > limit &&
    range.slice(0, 50).some((row) => row.some((cell) => PORTFOLIO.recognise(cell)?.field === TENOR));
  let table = readTable(range, PORTFOLIO, hasTenors ? limit * MOST_TENORS : limit);
  if (!table || (findTenorColumn(table) && !findColumn(table, NAME))) {
    const isOneTenor = table && table.size > 1 && new Set(findColumn(table, TENOR)?.cells).size === 1;
    const curves = isOneTenor ? undefined : withTenorHeaders(range);
    if (curves) table = readTable(curves, PORTFOLIO, limit);
  }
  table ??= readBareSpreads(range);
  if (!table) throw notAPortfolio(range);
  const tenors = findTenorColumn(table);
  return tenors ? fromLongForm(table, tenors) : table;
}

/** The portfolio, in whichever form it is kept, as a table with a row for each name. */
export function findPortfolioTable(range: Range, limit: number): Table {
  const table = readAnyForm(range, limit);
  if (table.size <= limit) return table;
  throw new DeskError(
    `portfolio: found ${withCommas(table.size)} names, and the limit is ${withCommas(limit)}. Select fewer.`,
  );
}
