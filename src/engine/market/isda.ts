import {
  addWeekdays,
  addYears,
  type Day,
  dayOf,
  DAYS_A_YEAR,
  following,
  MONEY_DAYS_A_YEAR,
  partsOf,
  yearsBetween,
} from "./calendar";
import type { Period, Schedule } from "./schedule";

const ROLL_DAY = 20;
const SETTLEMENT_WEEKDAYS = 3;
/** The standard model takes a default to fall in the middle of its day, and counts that day in full. */
const HALF_DAY = 0.5;

/** Tenors roll on 20 March and 20 September, and count from the 20 June or 20 December that follows. */
export function standardMaturity(tradeDate: Day, months: number): Day {
  const [year] = partsOf(tradeDate);
  const anchor = tradeDate >= dayOf(year, 9, ROLL_DAY) ? 12 : tradeDate >= dayOf(year, 3, ROLL_DAY) ? 6 : 0;
  return dayOf(year, anchor + months, ROLL_DAY);
}

/**
 * The coupon dates before maturity, ascending from the last one on or before `from`. They count back
 * from the first quarterly date on or after maturity, so any other maturity has a short last period.
 */
function couponDates(from: Day, maturity: Day, frequency: number): Day[] {
  const [year, month, dayOfMonth] = partsOf(maturity);
  const dates: Day[] = [];
  for (let due = 3 * Math.ceil((month + (dayOfMonth > ROLL_DAY ? 1 : 0)) / 3); ; due -= 12 / frequency) {
    const date = following(dayOf(year, due, ROLL_DAY));
    if (date >= maturity) continue;
    dates.push(date);
    if (date <= from) return dates.reverse();
  }
}

/** The start of the coupon period in which the trade date lies. */
export function accrualStart(tradeDate: Day, maturity: Day, frequency: number): Day {
  return couponDates(tradeDate, maturity, frequency)[0];
}

/**
 * The contract of the ISDA standard model. A date's time is that of its end, so time 0 is the start of
 * the step-in day, and a period that accrues from one date up to another covers the times of their eves.
 */
export function isdaSchedule(tradeDate: Day, maturity: number, frequency: number, accrual: boolean): Schedule {
  const stepIn = tradeDate + 1;
  const lastDay = addYears(tradeDate, maturity);
  const timeOf = (day: Day): number => yearsBetween(tradeDate, day);
  const starts = couponDates(stepIn, lastDay, frequency);
  const periods = starts.map((start, index): Period => {
    const isLast = index === starts.length - 1;
    const next = isLast ? lastDay + 1 : starts[index + 1];
    const covered = Math.max(start, stepIn);
    return {
      start: timeOf(covered - 1),
      end: timeOf(next - 1),
      payment: timeOf(isLast ? following(lastDay) : next),
      fraction: (next - start) / MONEY_DAYS_A_YEAR,
      accruedAtStart: accrual ? (covered - start + HALF_DAY) / MONEY_DAYS_A_YEAR : 0,
      accrualRate: accrual ? DAYS_A_YEAR / MONEY_DAYS_A_YEAR : 0,
    };
  });
  return {
    maturity: timeOf(lastDay),
    periods,
    settlement: timeOf(addWeekdays(tradeDate, SETTLEMENT_WEEKDAYS)),
    rebate: (stepIn - starts[0]) / MONEY_DAYS_A_YEAR,
  };
}
