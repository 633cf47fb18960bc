import { DeskError } from "../../engine/errors";
import { type Day, addMonths, addYears, formatDay, yearsBetween } from "../../engine/market/calendar";
import { type Convention, tenorEnd } from "../../engine/market/convention";
import type { IsdaConvention } from "../../engine/market/isda";
import { type Cell, type Range, isBlankOrZero, quoteCell } from "../cell";
import type { ResultColumn } from "../columns";
import type { DateSystem } from "../date-system";
import { isDate, readContractDate } from "../dates";
import { parseQuantity } from "../numbers";
import { parseTenor } from "../tenors";

export const MOST_YEARS = 100;

/** The one value of an argument that takes no more. Blanks around it do no harm. */
export function onlyCell(range: Range, argument: string): Cell {
  if (range.length === 1 && range[0].length === 1) return range[0][0];
  const cells = range.flat().filter((cell) => !isBlankOrZero(cell));
  if (cells.length <= 1) return cells[0] ?? null;
  throw new DeskError(`${argument}: found ${cells.length} values. Write one, and copy the formula for the others.`);
}

/** The trade date, which a date cannot do without. `found` opens the error message. */
export function tradeDateFor(convention: Convention, found: string): Day {
  if (convention.kind === "isda") return convention.tradeDate;
  throw new DeskError(
    `${found}, which is a date. Add the option valuation= with the trade date, or write years or a tenor.`,
  );
}

function yearsToDate(cell: Cell, convention: Convention, where: string, system: DateSystem): number {
  const found = `${where}: found ${quoteCell(cell)}`;
  const tradeDate = tradeDateFor(convention, found);
  const day = readContractDate(cell, where, system);
  if (day > tradeDate && day <= addMonths(tradeDate, 12 * MOST_YEARS)) return yearsBetween(tradeDate, day);
  throw new DeskError(
    `${found}. Write a date after the valuation date, ${formatDay(tradeDate)}, and within ${MOST_YEARS} years of it.`,
  );
}

type TenorEnd = (convention: IsdaConvention, months: number, where: string) => number;

function readEnd(cell: Cell, convention: Convention, where: string, system: DateSystem, endOf: TenorEnd): number {
  const quantity = parseQuantity(cell);
  const years = quantity?.unit === undefined ? quantity?.value : undefined;
  const months = years === undefined ? parseTenor(cell) : 12 * years;
  // 0M is a standard tenor too, while a bare 0 may be a blank.
  const isAhead = months !== undefined && (months > 0 || (convention.kind === "isda" && years === undefined));
  if (isAhead && months <= 12 * MOST_YEARS) {
    return convention.kind === "textbook"
      ? (years ?? months / 12)
      : endOf(convention, months, `${where} ${quoteCell(cell)}`);
  }
  if (isDate(cell)) return yearsToDate(cell, convention, where, system);
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Write years above 0 and up to ${MOST_YEARS}, a tenor such as 5Y, or a date with valuation=.`,
  );
}

/** Years, a tenor or a date, in years from today. With a trade date, years and tenors end as standard CDS do. */
export function readMaturity(cell: Cell, convention: Convention, where: string, system: DateSystem): number {
  return readEnd(cell, convention, where, system, tenorEnd);
}

const calendarEnd: TenorEnd = ({ tradeDate }, months, where) => {
  const end = Number.isInteger(months) ? addMonths(tradeDate, months) : addYears(tradeDate, months / 12);
  if (end > tradeDate) return yearsBetween(tradeDate, end);
  throw new DeskError(`${where}: this is less than a day. Write a longer span.`);
};

/** The same for a span of the calendar: with a trade date, 1Y ends on its anniversary. */
export function readCalendarSpan(cell: Cell, convention: Convention, where: string, system: DateSystem): number {
  return readEnd(cell, convention, where, system, calendarEnd);
}

/** Years, or with a trade date the date. */
export function maturityColumn(convention: Convention): ResultColumn<{ readonly maturity?: number }> {
  return convention.kind === "isda"
    ? { header: "Maturity", holdsDates: true, value: ({ maturity }) => addYears(convention.tradeDate, maturity!) }
    : { header: "Maturity", value: ({ maturity }) => maturity };
}
