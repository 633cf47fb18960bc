import { DAYS_A_YEAR, addYears, formatDay } from "../engine/market/calendar";
import type { Convention } from "../engine/market/convention";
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

/** As 18M or 5Y, and in days or years where it is no whole number of months. */
export function formatTenor(months: number): string {
  const whole = Math.round(months);
  if (Math.abs(months - whole) < 1e-9) return whole % 12 === 0 && whole > 0 ? `${whole / 12}Y` : `${whole}M`;
  return months < 12 ? `${tenorInDays(months)}D` : `${Number((months / 12).toFixed(4))}Y`;
}

/** Whether tenors written as bare numbers look like months: 1, 3, 6, 12, 24. Years go 1, 2, 3, 5, 7, 10, 20. */
export function mayBeMonths(numbers: readonly number[]): boolean {
  if (!numbers.every(Number.isInteger)) return false;
  const distinct = [...new Set(numbers)].filter((number) => number > 0).sort((a, b) => a - b);
  const last = distinct.at(-1) ?? 0;
  if (last === distinct.length) return last >= 24 && last % 12 === 0;
  const areMultiples = (from: number): boolean => distinct.every((number) => number < from || number % 3 === 0);
  const has = (...wanted: number[]): boolean => wanted.some((number) => distinct.includes(number));
  return (areMultiples(5) && has(6, 9, 12, 18, 24, 36, 60)) || (areMultiples(13) && has(18, 24, 36));
}

const USUAL_YEARS = new Set([0, 0.25, 0.5, 0.75, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30]);

/** Whether these years rise through tenors that are commonly quoted. */
export function isLadder(years: readonly number[]): boolean {
  return years.every((year, i) => USUAL_YEARS.has(year) && (i === 0 || year > years[i - 1]));
}

/** A maturity in years as its reader knows it: a date under dated conventions, and otherwise a tenor. */
export function formatMaturity(years: number, convention: Convention | undefined): string {
  return convention?.kind === "isda" ? formatDay(addYears(convention.tradeDate, years)) : formatTenor(12 * years);
}
