import type { MarketQuotes } from "../../market/quotes";
import type { Deal } from "../../products/deal";
import { type Price, notePrice, upfrontOf } from "../../products/price";
import type { Model } from "../../products/tranche";

/** What is held: protection bought at a fixed coupon, or a note. */
export type Position =
  { readonly kind: "swap"; readonly coupon: number } | { readonly kind: "note"; readonly interest: number };

/** Per unit of notional: a swap's clean upfront, or a note's dirty price. */
export function valueOf(position: Position, price: Price): number {
  return position.kind === "swap" ? upfrontOf(price, position.coupon) : notePrice(price, position.interest);
}

/** A position in a deal of one contract, which earlier defaults have not ended. */
export interface Holding {
  readonly deal: Deal;
  readonly quotes: MarketQuotes;
  readonly model: Model;
  readonly position: Position;
}
