// Which names have defaulted: by a flag, or by a date.
import { isMissingOrZero, quoteCell } from "../cell";
import { dateOrderOf, isDate, parseDate } from "../dates";
import { VALUATION } from "../market/options";
import { parseBoolean } from "../numbers";
import type { Options } from "../options";
import { tableFault } from "../table/faults";
import { splitHeader } from "../table/header-text";
import { badCell } from "../table/numbers";
import { type Column, findColumn, type Table } from "../table/read";
import { isMisspelling } from "../words";
import { DEFAULT_DATE, DEFAULTED } from "./fields";

/** Undefined where a row says nothing. */
type Verdicts = (boolean | undefined)[];

function readFlags(table: Table, column: Column): Verdicts {
  return column.cells.map((cell, row) => {
    const defaulted = isMissingOrZero(cell) ? undefined : parseBoolean(cell);
    if (defaulted !== undefined || isMissingOrZero(cell)) return defaulted;
    const dates = isDate(cell) ? " For dates, head the column Default Date." : "";
    throw badCell(table, row, column, `Write TRUE, FALSE or nothing.${dates}`);
  });
}

/** A date after the trade date leaves a name alive, so that one table serves past days too. */
function readDates(table: Table, column: Column, options: Options): Verdicts {
  const [order, tradeDate] = [dateOrderOf(column.cells), options.get(VALUATION)];
  return column.cells.map((cell, row) => {
    if (isMissingOrZero(cell) || cell === false || cell === "NaT") return undefined;
    if (!isDate(cell)) throw badCell(table, row, column, "Write the date of the name's default, or nothing.");
    if (tradeDate === undefined) return true;
    const [dayFirst, monthFirst] = (["day-first", "month-first"] as const).map(
      (assumed) => parseDate(cell, order ?? assumed, options.dateSystem)! <= tradeDate,
    );
    if (dayFirst === monthFirst) return dayFirst;
    throw badCell(table, row, column, "The day or the month may come first. Write it as 2024-03-20.");
  });
}

function refuseMisspeltDate({ argument, others }: Table): void {
  for (const { header, cells } of others) {
    const words = splitHeader(header)?.words.join("") ?? "";
    if (!isMisspelling(words, "defaultdate") || !cells.some(isDate)) continue;
    throw tableFault(
      argument,
      `the header ${quoteCell(header)} is not known. Did you mean Default Date? Correct it, or rename the column if it is unrelated.`,
    );
  }
}

/** Undefined where the table has neither column. */
export function readDefaulted(table: Table, options: Options): readonly boolean[] | undefined {
  const [flagged, dated] = [findColumn(table, DEFAULTED), findColumn(table, DEFAULT_DATE)];
  const flags = flagged && readFlags(table, flagged);
  if (!dated) {
    refuseMisspeltDate(table);
    return flags?.map(Boolean);
  }
  return readDates(table, dated, options).map((byDate, row) => {
    if (!byDate || flags?.[row] !== false) return byDate ?? flags?.[row] ?? false;
    throw badCell(table, row, dated, `That is a default, but ${flagged!.header} says there is none. Make them agree.`);
  });
}
