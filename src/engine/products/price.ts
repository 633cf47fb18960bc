import type { QuadratureMethod } from "../loss/payoffs";
import { discountFactor } from "../market/curve";
import { type Market, buildMarket } from "../market/market";
import type { MarketQuotes } from "../market/quotes";
import type { Steps } from "../steps";
import { type Deal, alreadyTaken, outstandingOf } from "./deal";
import type { Accuracy, Legs } from "./profile";
import { legsByQuadrature } from "./quadrature";
import type { Model } from "./tranche";

/** One contract, per unit of its original notional. Both engines give this. */
export interface Price extends Legs {
  /** The fraction that earlier defaults have left. At 0 there is no spread. */
  readonly outstanding: number;
  /** The fraction that earlier defaults have taken. */
  readonly alreadyTaken: number;
  /** The premium, per unit of coupon, that accrued before today and that the clean annuity leaves out. */
  readonly accrued: number;
  /** The value of being paid, with the last coupon, what defaults have not taken. */
  readonly redemption: number;
}

/** The value of one unit paid with the last coupon. */
export function lastDiscount({ forwards, schedule }: Market): number {
  return discountFactor(forwards, schedule.periods.at(-1)!.payment) / discountFactor(forwards, schedule.settlement);
}

/** A deal's prices from its legs. */
export function pricesOf(deal: Deal, market: Market, legs: readonly Legs[]): Price[] {
  const { obligors, schedule } = market;
  const outstanding = outstandingOf(deal, obligors);
  const earlier = alreadyTaken(deal, obligors);
  const discount = lastDiscount(market);
  // A remote contract's legs are differences that may fall below 0 within their error.
  const unlessNoise = (value: number, noise: number): number => (value < 0 && value > -noise ? 0 : value);
  return legs.map(({ protection, annuity, taken, error }, k) => ({
    protection: unlessNoise(protection, 1e-12 + error * annuity),
    annuity,
    taken: Math.min(unlessNoise(taken, 1e-8), outstanding[k]),
    error,
    outstanding: outstanding[k],
    alreadyTaken: earlier[k],
    accrued: outstanding[k] * schedule.rebate,
    redemption: (outstanding[k] - taken) * discount,
  }));
}

/** What the protection buyer pays at the start for this running coupon. */
export function upfrontOf({ protection, annuity }: Legs, coupon: number): number {
  return protection - coupon * annuity;
}

/** The dirty price, per unit, of a note that pays `interest` and, at its rank's default, that name's recovery. */
export function notePrice({ protection, annuity, accrued, redemption }: Price, interest: number): number {
  return interest * (annuity + accrued) + protection + redemption;
}

/** A deal under one model, in one or more markets. */
export interface PriceRequest {
  readonly deal: Deal;
  readonly markets: readonly MarketQuotes[];
  readonly model: Model;
  readonly method: QuadratureMethod;
  readonly accuracy?: Accuracy;
}

/** Equal but for the rounding of a bootstrap. */
function sameNamesAndRates(market: Market, other: Market): boolean {
  const close = (values: readonly number[], others: readonly number[]): boolean =>
    values.length === others.length && values.every((value, j) => Math.abs(value - others[j]) <= 1e-13 * value);
  return (
    market.forwards === other.forwards &&
    market.obligors.every(({ hazard, recovery, notional, defaulted }, i) => {
      const name = other.obligors[i];
      const sameTerms = recovery === name.recovery && notional === name.notional && defaulted === name.defaulted;
      return sameTerms && close(hazard.rates, name.hazard.rates) && close(hazard.knots, name.hazard.knots);
    })
  );
}

/** Prices for each market, then each contract. Markets that differ only in their schedule share their dates. */
export function* priceByQuadrature({ deal, markets, model, method, accuracy }: PriceRequest): Steps<Price[][]> {
  const built = markets.map(buildMarket);
  const prices: Price[][] = [];
  for (const [first, market] of built.entries()) {
    if (prices[first]) continue;
    const group = [...built.keys()].filter((j) => j === first || (j > first && sameNamesAndRates(market, built[j])));
    const schedules = group.map((j) => built[j].schedule);
    const { obligors, forwards } = market;
    const { legs } = yield* legsByQuadrature({ deal, obligors, forwards, schedules, model, method, accuracy });
    group.forEach((j, s) => (prices[j] = pricesOf(deal, built[j], legs[s])));
  }
  return prices;
}
