import { discountFactor } from "../market/curve";
import type { ResolvedUnderlying } from "../market/underlying";
import { type Payoff, alreadyTriggered, outstandingOf } from "../products/payoff";

/** A contract's two legs per unit of notional, as `Schedule` defines them. */
export interface Legs {
  readonly protection: number;
  readonly annuity: number;
  /** The expected fraction that is settled from now to maturity: a tranche's loss, or a rank's chance. */
  readonly triggered: number;
  /** An estimated bound on the par spread's error, or a simulation's standard error. */
  readonly error: number;
}

export const NO_LEGS: Legs = { protection: 0, annuity: 0, triggered: 0, error: 0 };

/** One contract, per unit of its original notional. Both engines give this. */
export interface Price extends Legs {
  /** The fraction that earlier defaults have left. At 0 there is no spread. */
  readonly outstanding: number;
  /** The fraction that earlier defaults have triggered. */
  readonly alreadyTriggered: number;
  /** The premium, per unit of coupon, that accrued before today and that the clean annuity leaves out. */
  readonly accrued: number;
  /** The value of being paid, with the last coupon, what defaults have not triggered. */
  readonly redemption: number;
}

/** The value of one unit paid with the last coupon. */
export function lastDiscount({ forwards, schedule }: ResolvedUnderlying): number {
  return discountFactor(forwards, schedule.periods.at(-1)!.payment) / discountFactor(forwards, schedule.settlement);
}

/** A payoff's prices from its legs. */
export function pricesOf(payoff: Payoff, resolved: ResolvedUnderlying, legs: readonly Legs[]): Price[] {
  const { obligors, schedule } = resolved;
  const outstanding = outstandingOf(payoff, obligors);
  const earlier = alreadyTriggered(payoff, obligors);
  const discount = lastDiscount(resolved);
  // A remote contract's legs are differences that may fall below 0 within their error.
  const unlessNoise = (value: number, noise: number): number => (value < 0 && value > -noise ? 0 : value);
  return legs.map(({ protection, annuity, triggered, error }, k) => ({
    protection: unlessNoise(protection, 1e-12 + error * annuity),
    annuity,
    triggered: Math.min(unlessNoise(triggered, 1e-8 + (error * annuity) / discount), outstanding[k]),
    error,
    outstanding: outstanding[k],
    alreadyTriggered: earlier[k],
    accrued: outstanding[k] * schedule.rebate,
    redemption: (outstanding[k] - triggered) * discount,
  }));
}

/** What the protection buyer pays at the start for this running coupon. */
export function upfrontOf({ protection, annuity }: Legs, coupon: number): number {
  return protection - coupon * annuity;
}

/** The dirty price, per unit, of a note that pays `interest`, and what its product pays on defaults. */
export function notePrice({ protection, annuity, accrued, redemption }: Price, interest: number): number {
  return interest * (annuity + accrued) + protection + redemption;
}
