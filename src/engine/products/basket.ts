import type { Constituent } from "../market/obligor";
import type { OnDefault, Payoff, Total } from "./payoff";

/** One contract on the `first` to the `last` default, counted from 1. Its legs are the mean of those ranks'. */
export interface Layer {
  readonly first: number;
  readonly last: number;
}

/** Contracts on the ranks of one pool. */
export interface Basket {
  readonly kind: "basket";
  readonly contracts: readonly Layer[];
  /** What a rank pays: a swap the loss of the name that takes it, a note that name's recovery. */
  readonly pays: "loss" | "recovery";
}

/** Every default counts as one. */
export const DEFAULT_COUNT: Pick<Total, "amount"> = { amount: () => 1 };

export function basketPayoff({ contracts, pays }: Basket, obligors: readonly Constituent[]): Payoff {
  const meanNotional = obligors.reduce((sum, { notional }) => sum + notional, 0) / obligors.length;
  const payment: OnDefault =
    pays === "recovery"
      ? (_, recovery) => recovery
      : (name, recovery) => ((1 - recovery) * obligors[name].notional) / meanNotional;
  const slices = contracts.map(({ first, last }) => ({ low: first - 1, high: last, width: last - first + 1 }));
  return { form: "ranks", totals: [{ amount: DEFAULT_COUNT.amount, payment, slices }] };
}
