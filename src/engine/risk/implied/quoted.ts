// What the solvers share: a contract's quote, and prices that are accurate enough to invert.
import type { PricingContext } from "../../context";
import type { Copula } from "../../copulas/copula";
import type { QuadratureMethod } from "../../loss/payoffs";
import { type Underlying, resolve } from "../../market/underlying";
import type { Accuracy } from "../../pricing/accuracy";
import { type Model, modelOfCopula } from "../../pricing/model";
import type { Price } from "../../pricing/price";
import type { Sketch } from "../../pricing/quadrature/mesh";
import { hasCommonUnit, integratePrices, priceByQuadrature } from "../../pricing/quadrature/price";
import { type Product, payoffOf } from "../../products/product";
import type { Tranche, Tranches } from "../../products/tranche";
import type { Steps } from "../../steps";

/** What the protection buyer pays: a running coupon, and an upfront that is 0 where the coupon is the par spread. */
export interface Quote {
  readonly coupon: number;
  readonly upfront: number;
  /** The fraction of the original notional that the upfront was quoted on. It is already restated for the whole. */
  readonly unit?: number;
}

export type Quoted = "coupon" | "upfront";

export interface TrancheQuote extends Tranche, Quote {}

/** All that a price depends on but its model. */
export interface Setting<Contracts extends Product = Product> {
  readonly product: Contracts;
  readonly underlying: Underlying;
  readonly method: QuadratureMethod;
  readonly accuracy?: Accuracy;
}

export interface QuotedTranches extends Setting<Tranches> {
  /** One for each tranche of the deal. */
  readonly quotes: readonly Quote[];
}

export function* pricesUnder(
  model: Model,
  { product, underlying, method, accuracy }: Setting,
  context: PricingContext,
): Steps<Price[]> {
  const [prices] = yield* priceByQuadrature(
    { product, underlyings: [underlying], model, method, accuracy },
    context,
  );
  return prices;
}

/** Prices whose error is about a part in a hundred, but changes slowly with the model. */
export function* sketchesUnder(
  model: Model,
  { product, underlying }: Setting,
  sketch: Sketch,
  context: PricingContext,
): Steps<Price[]> {
  const request = {
    product,
    resolved: resolve(underlying, context),
    model,
    sketch,
  };
  return (yield* integratePrices({ ...request, method: "quadrature" }, context)).prices[0];
}

/** Whether losses share no common unit. More accuracy than usual then comes at a great cost. */
export function isSplit({ product, underlying }: Setting, copula: Copula, context: PricingContext): boolean {
  const resolved = resolve(underlying, context);
  return !hasCommonUnit(payoffOf(product, resolved.obligors), resolved, modelOfCopula(copula));
}
