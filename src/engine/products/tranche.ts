import type { Constituent } from "../market/obligor";
import type { Payoff, Total } from "./payoff";

/** A slice of the pool's loss, in fractions of its original notional. */
export interface Tranche {
  readonly attach: number;
  readonly detach: number;
}

/** Contracts on the loss of one pool. */
export interface Tranches {
  readonly kind: "tranche";
  readonly contracts: readonly Tranche[];
  /** Whether recoveries write the pool down from the top. */
  readonly amortise: boolean;
  /** A swap pays the tranche's loss. A note loses that, and is repaid what amortises. */
  readonly pays: "loss" | "amortisation";
}

/** What defaults lose, as a fraction of the pool's original notional. */
export function poolLoss(obligors: readonly Constituent[]): Pick<Total, "amount"> {
  const notional = obligors.reduce((sum, name) => sum + name.notional, 0);
  return { amount: (name, recovery) => (obligors[name].notional / notional) * (1 - recovery) };
}

/** Losses eat tranches from the bottom, and recovered or repaid amounts from the top. */
export function tranchePayoff({ contracts, amortise, pays }: Tranches, obligors: readonly Constituent[]): Payoff {
  const { amount } = poolLoss(obligors);
  const loss: Total<number> = {
    amount,
    payment: pays === "loss" ? 1 : 0,
    slices: contracts.map(({ attach, detach }) => ({
      low: attach,
      high: detach,
      width: detach - attach,
      points: [attach, detach],
    })),
  };
  const hasLoans = obligors.some(({ end }) => end !== undefined);
  if (!amortise && !hasLoans) return { form: "amounts", totals: [loss] };
  const recovered: Total<number | undefined> = {
    amount: (name, recovery) => (amortise ? amount(name, 0) * recovery : 0),
    repaid: hasLoans ? (name) => amount(name, 0) : undefined,
    payment: pays === "amortisation" ? 1 : undefined,
    slices: loss.slices.map(({ low, high, width }) => ({ low: 1 - high, high: 1 - low, width, points: [high, low] })),
  };
  return { form: "amounts", totals: [loss, recovered] };
}
