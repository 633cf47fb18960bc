import { type Day, dayOf } from "../engine/market/calendar";

/** The year from which a workbook counts its serial dates. The engine's days are serials of 1900. */
export type DateSystem = 1900 | 1904;

/** Smaller numbers are years, counts or days to run, and never dates. */
export const EARLIEST_DAY = dayOf(1950, 1, 1);

/** The day that a workbook calls 0. */
export const dayZeroOf = (system: DateSystem): Day => (system === 1904 ? dayOf(1904, 1, 1) : 0);

/** A day as the workbook counts it. A number of years, which a column may hold in place of a date, stays as it is. */
export function serialOf(day: Day, system: DateSystem): number {
  return day >= EARLIEST_DAY ? day - dayZeroOf(system) : day;
}
