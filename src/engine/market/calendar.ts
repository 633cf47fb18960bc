/** A date, counted as Excel counts it: whole days since 30 December 1899. No time zone touches it. */
export type Day = number;

/** ACT/365F, the measure of time on every dated curve. */
export const DAYS_A_YEAR = 365;
/** ACT/360, the measure of coupons and deposits. */
export const MONEY_DAYS_A_YEAR = 360;

export const UNIX_EPOCH = 25569;
export const MILLISECONDS_A_DAY = 86_400_000;

/** January is month 1. Months and days beyond their range run on into the next. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  return Date.UTC(year, month - 1, dayOfMonth) / MILLISECONDS_A_DAY + UNIX_EPOCH;
}

function toDate(day: Day): Date {
  return new Date((day - UNIX_EPOCH) * MILLISECONDS_A_DAY);
}

export function partsOf(day: Day): [year: number, month: number, dayOfMonth: number] {
  const date = toDate(day);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

/** As 2024-03-20. */
export function formatDay(day: Day): string {
  return toDate(day).toISOString().slice(0, 10);
}

export function yearsBetween(from: Day, to: Day): number {
  return (to - from) / DAYS_A_YEAR;
}

/** The inverse of `yearsBetween`, to the nearest day. */
export function addYears(day: Day, years: number): Day {
  return day + Math.round(years * DAYS_A_YEAR);
}

/** The same day of a later month, or that month's last day if it is shorter. */
export function addMonths(day: Day, months: number): Day {
  const [year, month, dayOfMonth] = partsOf(day);
  return Math.min(dayOf(year, month + months, dayOfMonth), dayOf(year, month + months + 1, 0));
}

/** Days on which nothing is paid, apart from Saturdays and Sundays. */
export type Holidays = readonly Day[];

/** Day 0 was a Saturday. */
export function isWeekend(day: Day): boolean {
  return day % 7 < 2;
}

function isBusinessDay(day: Day, holidays: Holidays): boolean {
  return !isWeekend(day) && !holidays.includes(day);
}

/** The day itself, or the next business day. */
export function following(day: Day, holidays: Holidays): Day {
  while (!isBusinessDay(day, holidays)) day++;
  return day;
}

/** As `following`, but the business day before where the next lies in another month. */
export function modifiedFollowing(day: Day, holidays: Holidays): Day {
  const next = following(day, holidays);
  if (partsOf(next)[1] === partsOf(day)[1]) return next;
  while (!isBusinessDay(day, holidays)) day--;
  return day;
}

export function addBusinessDays(day: Day, count: number, holidays: Holidays): Day {
  return count === 0 ? day : addBusinessDays(following(day + 1, holidays), count - 1, holidays);
}
