// What a note's schedule has beyond a swap's.
import { DAYS_A_YEAR, type Day, MONEY_DAYS_A_YEAR, addMonths, addYears, following, yearsBetween } from "./calendar";
import { type Curve, accumulatedRate } from "./curve";
import { bondFraction } from "./discount";
import type { IsdaConvention } from "./isda";
import type { DayCount, Floating, Period, Schedule, ScheduleTerms } from "./schedule";

const FRACTIONS: Record<DayCount, (from: Day, to: Day) => number> = {
  "30/360": bondFraction,
  "ACT/360": (from, to) => (to - from) / MONEY_DAYS_A_YEAR,
  "ACT/365F": (from, to) => (to - from) / DAYS_A_YEAR,
};

/** Dates count back from maturity, and the first period starts at issue. A payment waits for a business day. */
export function noteSchedule(
  { tradeDate, holidays = [] }: IsdaConvention,
  { maturity, frequency, accrual, issue }: ScheduleTerms,
): Schedule {
  const lastDay = addYears(tradeDate, maturity);
  const timeOf = (day: Day): number => yearsBetween(tradeDate, day);
  const periods: Period[] = [];
  for (let back = 1, due = lastDay; due > issue!.day && following(due, holidays) > tradeDate; back++) {
    const from = Math.max(addMonths(lastDay, (-12 * back) / frequency), issue!.day);
    const [start, end] = [from === issue!.day ? 0 : Math.max(timeOf(from), 0), Math.max(timeOf(due), 0)];
    const fraction = FRACTIONS[issue!.dayCount](from, due);
    const accrualRate = accrual && from <= addYears(tradeDate, start) ? fraction / yearsBetween(from, due) : 0;
    const payment = timeOf(following(due, holidays));
    periods.unshift({
      start,
      end,
      payment,
      fraction,
      accruedAtStart: accrualRate * (start - timeOf(from)),
      accrualRate,
      accruesFrom: timeOf(from),
    });
    due = from;
  }
  return { maturity, periods, settlement: 0, rebate: 0 };
}

/** Whether a period's rate was set before today. */
export const hasBegun = ({ accruesFrom = 0 }: Period): boolean => accruesFrom < -1e-9;

/** Each period's simple forward rate. One that has begun takes the fixing, or else the rate of what is left of it. */
export function floatingRates({ periods }: Schedule, forwards: Curve, fixing: number | undefined): number[] {
  return periods.map((period, place) => {
    const { accruesFrom = period.start, end, fraction } = period;
    if (fixing !== undefined && accruesFrom < 1e-9 && (place === 0 || hasBegun(period))) return fixing;
    const from = Math.max(accruesFrom, 0);
    const growth = Math.expm1(accumulatedRate(forwards, end) - accumulatedRate(forwards, from));
    return end > from ? (growth * (end - accruesFrom)) / (end - from) / fraction : 0;
  });
}

export function withFloatingRates(schedule: Schedule, { margin, fixing, unit }: Floating, forwards: Curve): Schedule {
  const scales = floatingRates(schedule, forwards, fixing).map((rate) => (rate + margin) / unit);
  const periods = schedule.periods.map((period, place) => {
    const [fraction, accruedAtStart, accrualRate] = [period.fraction, period.accruedAtStart, period.accrualRate].map(
      (part) => part * scales[place],
    );
    return { ...period, fraction, accruedAtStart, accrualRate };
  });
  return { ...schedule, periods, rebate: schedule.rebate * scales[0] };
}

export function firstPeriods(schedule: Schedule, count: number): Schedule {
  return { ...schedule, periods: schedule.periods.slice(0, count), maturity: schedule.periods[count - 1].end };
}
