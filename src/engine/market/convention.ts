import { PricingContext, type Shelf } from "../context";
import { DeskError } from "../errors";
import { formatDay, yearsBetween } from "./calendar";
import { type IsdaConvention, isdaSchedule, standardMaturity } from "./isda";
import { noteSchedule } from "./note-schedule";
import type { Period, Schedule, ScheduleTerms } from "./schedule";

/** The textbook's undated contract, or that of the ISDA standard model. */
export type Convention = { readonly kind: "textbook" } | IsdaConvention;

export const TEXTBOOK: Convention = { kind: "textbook" };

/** Premium payments a year of the contracts in which names and indices are quoted. */
export const STANDARD_FREQUENCY = 4;

/** The terms of the contracts in which names and indices are quoted, whatever a deal's own are. */
export function standardTerms(maturity: number): ScheduleTerms {
  return { maturity, frequency: STANDARD_FREQUENCY, accrual: true };
}

/** Tomorrow, with only time having passed: no tenor rolls, and settlement does not leap a weekend. */
export function nextDay(convention: Convention): Convention {
  if (convention.kind === "textbook") return convention;
  const { tradeDate, heldFrom = tradeDate } = convention;
  return { ...convention, tradeDate: tradeDate + 1, heldFrom };
}

/** Whether a CDS of this tenor has any time left. */
export function isAlive(convention: Convention, months: number): boolean {
  return convention.kind === "textbook" ? months > 0 : standardMaturity(convention, months) > convention.tradeDate;
}

/** A first period shorter than this many periods is rounding, as in 0.1 × 30. */
const SLIVER = 1e-9;

/** The time at which a CDS of this tenor ends. `where` opens an error message. */
export function tenorEnd(convention: Convention, months: number, where: string): number {
  if (convention.kind === "textbook") return months / 12;
  const { tradeDate } = convention;
  if (months % 3 !== 0) {
    throw new DeskError(
      `${where}: no standard CDS has this tenor. With a trade date, write whole quarters, such as 6M or 5Y.`,
    );
  }
  const maturity = standardMaturity(convention, months);
  if (maturity > tradeDate) return yearsBetween(tradeDate, maturity);
  throw new DeskError(`${where}: this contract ended on ${formatDay(maturity)}. Write a longer tenor.`);
}

function textbookSchedule({ maturity, frequency, accrual }: ScheduleTerms): Schedule {
  const count = Math.max(1, Math.ceil(maturity * frequency - SLIVER));
  const endOf = (period: number): number => (period === 0 ? 0 : maturity - (count - period) / frequency);
  const periods = Array.from({ length: count }, (_, index): Period => {
    const [start, end] = [endOf(index), endOf(index + 1)];
    return { start, end, payment: end, fraction: end - start, accruedAtStart: 0, accrualRate: accrual ? 1 : 0 };
  });
  return { maturity, periods, settlement: 0, rebate: 0 };
}

/** A textbook schedule whose short first period pays a whole coupon, as a note that is already running does. */
function withFullFirstCoupon(schedule: Schedule, frequency: number): Schedule {
  const [first, ...later] = schedule.periods;
  const accrued = 1 / frequency - first.fraction;
  if (accrued < SLIVER) return schedule;
  const whole = {
    ...first,
    fraction: 1 / frequency,
    accruedAtStart: first.accrualRate * accrued,
    accruesFrom: -accrued,
  };
  return { ...schedule, periods: [whole, ...later], rebate: accrued };
}

export function makeSchedule(convention: Convention, terms: ScheduleTerms): Schedule {
  if (terms.measure === "life") return textbookSchedule(standardTerms(terms.maturity));
  if (convention.kind === "isda") return (terms.issue ? noteSchedule : isdaSchedule)(convention, terms);
  const schedule = textbookSchedule(terms);
  return terms.fullFirstCoupon ? withFullFirstCoupon(schedule, terms.frequency) : schedule;
}

const SCHEDULES: Shelf<readonly [ScheduleTerms, Convention], Schedule> = {
  most: 64,
  bytes: ([{ maturity, frequency }]) => 200 * Math.ceil(maturity * frequency + 2),
  make: ([terms, convention]) => makeSchedule(convention, terms),
};

export function scheduleOf(convention: Convention, terms: ScheduleTerms, context: PricingContext): Schedule {
  return context.share(SCHEDULES, [terms, convention]);
}
