import type { ResolvedUnderlying, Underlying } from "../../market/underlying";
import { type Accuracy, USUAL_ACCURACY } from "../../pricing/accuracy";
import type { Model } from "../../pricing/model";
import { type Price, lastDiscount, notePrice, upfrontOf } from "../../pricing/price";
import { Discounting } from "../../pricing/quadrature/time-rule";
import type { Product } from "../../products/product";

/** What is held: protection bought at a fixed coupon, or a note. */
export type Position =
  { readonly kind: "swap"; readonly coupon: number } | { readonly kind: "note"; readonly interest: number };

/** Per unit of notional: a swap's clean upfront, or a note's dirty price. */
export function valueOf(position: Position, price: Price): number {
  return position.kind === "swap" ? upfrontOf(price, position.coupon) : notePrice(price, position.interest);
}

/** The value is protection + `premium` × (the annuity forgone) − `principal` × (the fraction triggered), and a constant. */
export interface LegWeights {
  readonly premium: number;
  readonly principal: number;
  /** What it gains for each unit written down today, apart from the payment. */
  readonly atOnce: number;
}

export function legWeights(
  position: Position,
  resolved: ResolvedUnderlying,
  { risklessAnnuity }: Discounting,
): LegWeights {
  if (position.kind === "swap")
    return { premium: position.coupon, principal: 0, atOnce: position.coupon * risklessAnnuity };
  const { rebate, periods } = resolved.schedule;
  const principal = lastDiscount(resolved);
  const coupons = risklessAnnuity + rebate - periods[0].accruedAtStart;
  return { premium: -position.interest, principal, atOnce: -position.interest * coupons - principal };
}

/** A position in a product of one contract, which earlier defaults have not ended. */
export interface Holding {
  readonly product: Product;
  readonly underlying: Underlying;
  readonly model: Model;
  readonly position: Position;
}

export interface GradientRequest extends Omit<Holding, "underlying"> {
  readonly price: Price;
  /** Whether the derivatives by loading are wanted. */
  readonly loadings: boolean;
  readonly accuracy?: Accuracy;
}

/** One part in 10,000 goes with the usual tolerance of a spread. */
export function relativeAccuracy(accuracy = USUAL_ACCURACY): number {
  return Math.min(Math.max((1e-4 * accuracy.absolute) / USUAL_ACCURACY.absolute, 1e-6), 0.05);
}
