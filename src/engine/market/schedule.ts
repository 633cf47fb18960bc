import type { Day } from "./calendar";

/** What a contract says of its dates. */
export interface ScheduleTerms {
  /** Years from today to the end of protection; whole days, ACT/365F, under ISDA. */
  readonly maturity: number;
  /** Premium payments a year. */
  readonly frequency: number;
  /** Whether accrued premium is paid on default. */
  readonly accrual: boolean;
  /** Whether a short first period pays a whole coupon, as a note's does. Under ISDA it always does. */
  readonly fullFirstCoupon?: boolean;
  /** Gives a dated note a schedule of its own. */
  readonly issue?: { readonly day: Day; readonly dayCount: DayCount };
  readonly floating?: Floating;
  /** Added to the zero rates that discount the contract, and to no others. */
  readonly funding?: number;
  /** For what is expected and not its value: `amounts` are undiscounted, and a `life` also has no dates. */
  readonly measure?: "amounts" | "life";
  /** Ends the contract after this many of its periods. */
  readonly periods?: number;
}

export type DayCount = "30/360" | "ACT/360" | "ACT/365F";

/** Each period pays its forward rate and a margin. Its fraction is scaled by that over `unit`, the one rate it is then paid at. */
export interface Floating {
  readonly margin: number;
  /** The rate of the first period, where it is already set. */
  readonly fixing?: number;
  readonly unit: number;
}

/** One coupon. Times are years from today; amounts are per unit of spread and of notional. */
export interface Period {
  /** A default after `start` and up to `end` cancels this coupon. Periods tile the time from 0 to maturity. */
  readonly start: number;
  readonly end: number;
  readonly payment: number;
  /** The full coupon. */
  readonly fraction: number;
  /** A default at t pays `accruedAtStart + accrualRate × (t − start)`. Both are 0 where nothing accrues. */
  readonly accruedAtStart: number;
  readonly accrualRate: number;
  /** Where its interest starts, if not at `start`: before today, or at a later issue. */
  readonly accruesFrom?: number;
}

/**
 * All that a convention decides about a contract's two legs. With D the discount factor and E(t) the
 * expected fraction of the notional written down by t:
 *
 *   protection = ∫ D(t) dE(t) / D(settlement)
 *   annuity    = Σ [fraction × D(payment) × (1 − E(end)) + ∫ accrued(t) D(t) dE(t)] / D(settlement) − rebate
 */
export interface Schedule {
  /** When protection ends. */
  readonly maturity: number;
  readonly periods: readonly Period[];
  /** The time at which the legs are valued. */
  readonly settlement: number;
  /** The part of the first coupon that accrued before the trade, handed back at settlement. */
  readonly rebate: number;
}
