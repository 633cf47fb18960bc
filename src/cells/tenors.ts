import { DAYS_A_YEAR } from "../engine/market/calendar";
import type { Cell } from "./cell";

const LONGEST_TENOR = 40;
const UNITS = "years?|yrs?|y|months?|mths?|mons?|mos?|m|weeks?|wks?|w|days?|d";
const PART = new RegExp(`(\\d+(?:[.,]\\d+)?|\\.\\d+)[\\s_-]*(${UNITS})\\.?\\s*`, "y");
const OVERNIGHT = /^(?:o\/?n|overnight)$/;

/**
 * A tenor in months: `6M`, `5 Yr`, `0.5 years`, `1Y6M`. A bare number is not one.
 * Days and weeks, as in `ON`, `30D` and `2W`, are fractions of a month at 365 days a year: see `tenorInDays`.
 */
export function parseTenor(cell: Cell): number | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_TENOR) return undefined;
  const text = cell.trim().toLowerCase();
  if (OVERNIGHT.test(text)) return 12 / DAYS_A_YEAR;
  let months = 0;
  let smallestUnit = -1;
  PART.lastIndex = 0;
  do {
    const part = PART.exec(text);
    const unit = part ? "ymwd".indexOf(part[2][0]) : -1;
    if (!part || unit <= smallestUnit) return undefined;
    smallestUnit = unit;
    const count = Number(part[1].replace(",", "."));
    months += [12 * count, count, (12 * 7 * count) / DAYS_A_YEAR, (12 * count) / DAYS_A_YEAR][unit];
  } while (PART.lastIndex < text.length);
  return months;
}

/** For a tenor that is not a whole number of months, the days to add to a date. */
export function tenorInDays(months: number): number {
  return Math.round((months * DAYS_A_YEAR) / 12);
}
