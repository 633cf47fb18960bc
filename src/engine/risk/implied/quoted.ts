// What the solvers share: a contract's quote, and prices that are accurate enough to invert.
import type { QuadratureMethod } from "../../loss/payoffs";
import { buildMarket } from "../../market/market";
import type { MarketQuotes } from "../../market/quotes";
import type { Deal } from "../../products/deal";
import { type Price, priceByQuadrature } from "../../products/price";
import type { Accuracy } from "../../products/profile";
import type { Model, Tranche, Tranches } from "../../products/tranche";
import { planTranches } from "../../products/tranche-plan";
import type { Steps } from "../../steps";

/** What the protection buyer pays: a running coupon, and an upfront that is 0 where the coupon is the par spread. */
export interface Quote {
  readonly coupon: number;
  readonly upfront: number;
}

export interface TrancheQuote extends Tranche, Quote {}

/** All that a price depends on but its model. */
export interface Setting<Contracts extends Deal = Deal> {
  readonly deal: Contracts;
  readonly market: MarketQuotes;
  readonly method: QuadratureMethod;
  readonly accuracy?: Accuracy;
}

export interface QuotedTranches extends Setting<Tranches> {
  /** One for each tranche of the deal. */
  readonly quotes: readonly Quote[];
}

export function* pricesUnder(model: Model, { deal, market, method, accuracy }: Setting): Steps<Price[]> {
  const [prices] = yield* priceByQuadrature({ deal, markets: [market], model, method, accuracy });
  return prices;
}

/** Whether losses share no common unit. More accuracy than usual then comes at a great cost. */
export function isSplit({ deal, market }: Setting, model: Model): boolean {
  if (deal.kind === "basket") return false;
  return !planTranches(deal, buildMarket(market).obligors, model, { fineness: 1, prefer: "exact" }).hasCommonUnit;
}
