import {
  type Day,
  DAYS_A_YEAR,
  type Holidays,
  MONEY_DAYS_A_YEAR,
  addBusinessDays,
  addYears,
  dayOf,
  following,
  partsOf,
  yearsBetween,
} from "./calendar";
import type { Period, Schedule, ScheduleTerms } from "./schedule";

const ROLL_DAY = 20;
const SETTLEMENT_DAYS = 3;
/** The standard model takes a default to fall in the middle of its day, and counts that day in full. */
const HALF_DAY = 0.5;

/** A trade under the ISDA standard model. */
export interface IsdaConvention {
  readonly kind: "isda";
  readonly tradeDate: Day;
  readonly holidays?: Holidays;
  /** Until December 2015, tenors rolled on every coupon date. */
  readonly roll?: "semiannual" | "quarterly";
  /** An earlier trade date, whose tenors' maturities and whose wait for settlement still hold. */
  readonly heldFrom?: Day;
}

/** Tenors roll on 20 March and 20 September, or every quarter, and count from the 20th three months after that. */
export function standardMaturity({ tradeDate, roll, heldFrom = tradeDate }: IsdaConvention, months: number): Day {
  const [year, month, dayOfMonth] = partsOf(heldFrom);
  const lastCoupon = 3 * Math.floor((month - (dayOfMonth < ROLL_DAY ? 1 : 0)) / 3);
  const lastRoll = roll === "quarterly" || lastCoupon % 6 === 3 ? lastCoupon : lastCoupon - 3;
  return dayOf(year, lastRoll + 3 + months, ROLL_DAY);
}

/**
 * The coupon dates before maturity, ascending from the last one on or before `from`. They count back
 * from the first quarterly date on or after maturity, so any other maturity has a short last period.
 */
function couponDates(from: Day, maturity: Day, frequency: number, holidays: Holidays): Day[] {
  const [year, month, dayOfMonth] = partsOf(maturity);
  const dates: Day[] = [];
  for (let due = 3 * Math.ceil((month + (dayOfMonth > ROLL_DAY ? 1 : 0)) / 3); ; due -= 12 / frequency) {
    const date = following(dayOf(year, due, ROLL_DAY), holidays);
    if (date >= maturity) continue;
    dates.push(date);
    if (date <= from) return dates.reverse();
  }
}

/** The start of the coupon period in which the trade date lies. */
export function accrualStart({ tradeDate, holidays = [] }: IsdaConvention, maturity: Day, frequency: number): Day {
  return couponDates(tradeDate, maturity, frequency, holidays)[0];
}

/**
 * The contract of the ISDA standard model. A date's time is that of its end, so time 0 is the start of
 * the step-in day, and a period that accrues from one date up to another covers the times of their eves.
 */
export function isdaSchedule(convention: IsdaConvention, { maturity, frequency, accrual }: ScheduleTerms): Schedule {
  const { tradeDate, holidays = [], heldFrom = tradeDate } = convention;
  const stepIn = tradeDate + 1;
  const lastDay = addYears(tradeDate, maturity);
  const timeOf = (day: Day): number => yearsBetween(tradeDate, day);
  const starts = couponDates(stepIn, lastDay, frequency, holidays);
  const periods = starts.map((start, index): Period => {
    const isLast = index === starts.length - 1;
    const next = isLast ? lastDay + 1 : starts[index + 1];
    const covered = Math.max(start, stepIn);
    return {
      start: timeOf(covered - 1),
      end: timeOf(next - 1),
      payment: timeOf(isLast ? following(lastDay, holidays) : next),
      fraction: (next - start) / MONEY_DAYS_A_YEAR,
      accruedAtStart: accrual ? (covered - start + HALF_DAY) / MONEY_DAYS_A_YEAR : 0,
      accrualRate: accrual ? DAYS_A_YEAR / MONEY_DAYS_A_YEAR : 0,
      accruesFrom: start < tradeDate ? timeOf(start) : undefined,
    };
  });
  return {
    maturity: timeOf(lastDay),
    periods,
    settlement: yearsBetween(heldFrom, addBusinessDays(heldFrom, SETTLEMENT_DAYS, holidays)),
    rebate: (stepIn - starts[0]) / MONEY_DAYS_A_YEAR,
  };
}
