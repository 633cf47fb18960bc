import { DeskError } from "../../engine/errors";
import { yearsBetween } from "../../engine/market/calendar";
import type { Convention } from "../../engine/market/convention";
import { type Cell, quoteCell, type Range } from "../cell";
import type { DateSystem } from "../date-system";
import { isDate, readContractDate } from "../dates";
import { MOST_YEARS, onlyCell, readMaturity, tradeDateFor } from "../market/maturity";
import { readConvention } from "../market/read";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { parseTenor } from "../tenors";

/** Years or a tenor, as they stand: unlike a maturity, they do not move to a standard date. */
export function parseYears(cell: Cell): number | undefined {
  const quantity = parseQuantity(cell);
  const years = quantity && !quantity.unit ? quantity.value : (parseTenor(cell) ?? NaN) / 12;
  return years >= 0 && years <= MOST_YEARS ? years : undefined;
}

/** A length of time above 0. */
export function readPeriod(cell: Cell, where: string): number {
  const years = parseYears(cell);
  if (years) return years;
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Write years above 0 and up to ${MOST_YEARS}, or a tenor such as 6M.`,
  );
}

/** A moment from today on, in years. */
export function readMoment(cell: Cell, convention: Convention, where: string, system: DateSystem): number {
  const found = `${where}: found ${quoteCell(cell)}`;
  let years = parseYears(cell);
  if (years === undefined && isDate(cell)) {
    years = yearsBetween(tradeDateFor(convention, found), readContractDate(cell, where, system));
  }
  if (years !== undefined && years >= 0 && years <= MOST_YEARS) return years;
  throw new DeskError(
    `${found}. Write years from 0 to ${MOST_YEARS}, a tenor such as 18M, or a date from valuation= on.`,
  );
}

/** The `horizon` of a forecast: a period, or a date with `valuation=`. */
export function readForecastHorizon(range: Range, options: Options): number {
  const cell = onlyCell(range, "horizon");
  if (parseYears(cell) !== undefined || !isDate(cell)) return readPeriod(cell, "horizon");
  return readMaturity(cell, readConvention(options), "horizon", options.dateSystem);
}
