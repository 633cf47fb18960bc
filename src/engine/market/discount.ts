import { DeskError } from "../errors";
import { findRoot } from "../math/roots";
import {
  type Day,
  type Holidays,
  MONEY_DAYS_A_YEAR,
  addBusinessDays,
  addMonths,
  following,
  modifiedFollowing,
  partsOf,
  yearsBetween,
} from "./calendar";
import { type Curve, discountFactor } from "./curve";

export type InstrumentType = "deposit" | "swap" | "ois";

/** Deposits and overnight indexed swaps may be shorter than a month. */
export type InstrumentTenor = { readonly months: number } | { readonly days: number };

/** The dates of a loan at par, and the year fraction of the interest paid on each. */
export interface Loan {
  readonly start: Day;
  readonly end: Day;
  readonly payments: readonly { readonly day: Day; readonly fraction: number }[];
}

/** A deposit, or a swap, whose floating leg is worth par. `where` opens an error message. */
export interface Instrument extends Loan {
  readonly rate: number;
  readonly where: string;
}

/** Beyond this a forward rate is a typing slip, such as a lost decimal point. */
export const HIGHEST_FORWARD = 2;
const SPOT_DAYS = 2;

/** 30/360, bond basis. */
export function bondFraction(from: Day, to: Day): number {
  const [[fromYear, fromMonth, fromDay], [toYear, toMonth, toDay]] = [partsOf(from), partsOf(to)];
  const days = (fromDay >= 30 ? Math.min(toDay, 30) : toDay) - Math.min(fromDay, 30);
  return (360 * (toYear - fromYear) + 30 * (toMonth - fromMonth) + days) / 360;
}

const moneyFraction = (from: Day, to: Day): number => (to - from) / MONEY_DAYS_A_YEAR;

function loanOver(dates: readonly Day[], fractionOf: (from: Day, to: Day) => number): Loan {
  const payments = dates.slice(1).map((day, before) => ({ day, fraction: fractionOf(dates[before], day) }));
  return { start: dates[0], end: dates[dates.length - 1], payments };
}

/**
 * The ISDA standard model's instrument: from spot, modified following, with any short period first.
 * A swap's fixed leg pays every `swapMonths` on 30/360, an overnight indexed swap's yearly on ACT/360.
 */
export function standardLoan(
  valuation: Day,
  type: InstrumentType,
  tenor: InstrumentTenor,
  swapMonths: number,
  holidays: Holidays,
): Loan {
  const spot = addBusinessDays(valuation, SPOT_DAYS, holidays);
  if ("days" in tenor) {
    const start = tenor.days === 1 ? valuation : spot;
    return loanOver([start, following(start + tenor.days, holidays)], moneyFraction);
  }
  const step = type === "deposit" ? tenor.months : type === "swap" ? swapMonths : 12;
  const dates: Day[] = [];
  for (let months = tenor.months; months > 0; months -= step)
    dates.unshift(modifiedFollowing(addMonths(spot, months), holidays));
  return loanOver([spot, ...dates], type === "swap" ? bondFraction : moneyFraction);
}

/** The piecewise-flat forward rates at which every instrument is worth par. They ascend by their ends. */
export function bootstrapDiscount(valuation: Day, instruments: readonly Instrument[]): Curve {
  const rates: number[] = [];
  const knots = instruments.slice(0, -1).map(({ end }) => yearsBetween(valuation, end));
  instruments.forEach(({ start, end, payments, rate, where }, piece) => {
    const costAt = (forward: number): number => {
      const trial = { knots: knots.slice(0, piece), rates: [...rates, forward] };
      const discount = (day: Day): number => discountFactor(trial, yearsBetween(valuation, day));
      const annuity = payments.reduce((sum, { day, fraction }) => sum + fraction * discount(day), 0);
      return discount(start) - discount(end) - rate * annuity;
    };
    const [atLow, atHigh] = [costAt(-HIGHEST_FORWARD), costAt(HIGHEST_FORWARD)];
    if (!(atLow < 0 && atHigh > 0)) {
      throw new DeskError(
        `${where}: no forward rate within ±200% joins this rate to the one before. Check them both.`,
        "no-solution",
      );
    }
    rates.push(findRoot(costAt, -HIGHEST_FORWARD, HIGHEST_FORWARD, { atLow, atHigh, tolerance: 1e-16 }));
  });
  return { knots, rates };
}
