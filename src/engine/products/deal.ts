import type { Obligor } from "../market/obligor";
import { type Basket, outstandingLayers } from "./basket";
import { type Tranches, outstandingTranches, settledAmount, sharesOf, takenFraction } from "./tranche";

/** Contracts on one portfolio that are priced together. */
export type Deal = Basket | Tranches;

export function contractCount(deal: Deal): number {
  return deal.kind === "basket" ? deal.layers.length : deal.tranches.length;
}

/** The fraction of each contract that earlier defaults have left. */
export function outstandingOf(deal: Deal, obligors: readonly Obligor[]): number[] {
  return deal.kind === "basket" ? outstandingLayers(deal, obligors) : outstandingTranches(deal, obligors);
}

/** The fraction of each contract that earlier defaults have taken, not counting amortisation. */
export function alreadyTaken(deal: Deal, obligors: readonly Obligor[]): number[] {
  if (deal.kind === "basket") return outstandingLayers(deal, obligors).map((left) => 1 - left);
  const lost = settledAmount("loss", obligors, sharesOf(obligors));
  return deal.tranches.map((tranche) => takenFraction("loss", tranche, lost));
}
