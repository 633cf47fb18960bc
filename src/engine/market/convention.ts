import { LRUCache } from "lru-cache";
import { DeskError } from "../errors";
import { type Day, formatDay, yearsBetween } from "./calendar";
import { isdaSchedule, standardMaturity } from "./isda";
import type { Period, Schedule } from "./schedule";

/** The textbook's undated contract, or that of the ISDA standard model. */
export type Convention = { readonly kind: "textbook" } | { readonly kind: "isda"; readonly tradeDate: Day };

export const TEXTBOOK: Convention = { kind: "textbook" };

/** Premium payments a year of the contracts in which names and indices are quoted. */
export const STANDARD_FREQUENCY = 4;

/** A first period shorter than this many periods is rounding, as in 0.1 × 30. */
const SLIVER = 1e-9;

/** The time at which a CDS of this tenor ends. `where` opens an error message. */
export function tenorEnd(convention: Convention, months: number, where: string): number {
  if (convention.kind === "textbook") return months / 12;
  const { tradeDate } = convention;
  if (months % 3 !== 0) {
    throw new DeskError(
      `${where}: no standard CDS has this tenor. With valuation=, write whole quarters, such as 6M or 5Y.`,
    );
  }
  const maturity = standardMaturity(tradeDate, months);
  if (maturity > tradeDate) return yearsBetween(tradeDate, maturity);
  throw new DeskError(`${where}: this contract ended on ${formatDay(maturity)}. Write a longer tenor.`);
}

function textbookSchedule(maturity: number, frequency: number, accrual: boolean): Schedule {
  const count = Math.max(1, Math.ceil(maturity * frequency - SLIVER));
  const endOf = (period: number): number => (period === 0 ? 0 : maturity - (count - period) / frequency);
  const periods = Array.from({ length: count }, (_, index): Period => {
    const [start, end] = [endOf(index), endOf(index + 1)];
    return { start, end, payment: end, fraction: end - start, accruedAtStart: 0, accrualRate: accrual ? 1 : 0 };
  });
  return { maturity, periods, settlement: 0, rebate: 0 };
}

/** A textbook schedule whose short first period pays a whole coupon, as a note that is already running does. */
export function withFullFirstCoupon(schedule: Schedule, frequency: number): Schedule {
  const [first, ...later] = schedule.periods;
  const accrued = 1 / frequency - first.fraction;
  if (accrued < SLIVER) return schedule;
  const whole = { ...first, fraction: 1 / frequency, accruedAtStart: first.accrualRate * accrued };
  return { ...schedule, periods: [whole, ...later], rebate: accrued };
}

const schedules = new LRUCache<string, Schedule>({
  max: 256,
  maxSize: 50_000,
  sizeCalculation: ({ periods }) => periods.length,
});

/** Equal terms give the same object while it is in recent use, so that work on it can be kept by its identity. */
export function scheduleOf(convention: Convention, maturity: number, frequency: number, accrual: boolean): Schedule {
  const key = `${convention.kind === "isda" ? convention.tradeDate : ""} ${maturity} ${frequency} ${accrual}`;
  let schedule = schedules.get(key);
  if (!schedule) {
    schedule =
      convention.kind === "isda"
        ? isdaSchedule(convention.tradeDate, maturity, frequency, accrual)
        : textbookSchedule(maturity, frequency, accrual);
    schedules.set(key, schedule);
  }
  return schedule;
}
