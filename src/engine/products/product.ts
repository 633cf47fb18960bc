import type { Constituent } from "../market/obligor";
import { type Basket, basketPayoff } from "./basket";
import type { Payoff } from "./payoff";
import { type Tranches, tranchePayoff } from "./tranche";

/** Contracts on one pool that are priced together. A product describes and does not price. */
export type Product = Basket | Tranches;

export function payoffOf(product: Product, obligors: readonly Constituent[]): Payoff {
  return product.kind === "basket" ? basketPayoff(product, obligors) : tranchePayoff(product, obligors);
}

/** The same product with only the contracts at these places. */
export function withContracts<Kind extends Product>(product: Kind, places: readonly number[]): Kind {
  return { ...product, contracts: places.map((place) => product.contracts[place]) };
}

/** The contracts of products that differ in nothing else, as one product. */
export function joinProducts<Kind extends Product>(products: readonly Kind[]): Kind {
  return { ...products[0], contracts: products.flatMap(({ contracts }): readonly unknown[] => contracts) };
}
