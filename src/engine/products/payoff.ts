// What a product pays, stated once. Quadrature, simulation and the sensitivities all work from this alone.
import type { Obligor } from "../market/obligor";

/** A function of a name's place in the pool and of the recovery at which it settles, linear in the recovery. */
export type OnDefault = (name: number, recovery: number) => number;

/** A contract is written down evenly, from whole to nothing, as a total moves from `low` to `high`. */
export interface Slice {
  readonly low: number;
  readonly high: number;
  readonly width: number;
  /** Where the two ends lie in the pool's capital structure, which sets their correlations under a skew. */
  readonly points?: readonly [low: number, high: number];
}

/** Something that defaults add up: their number, their losses or their recoveries. */
export interface Total<Payment = OnDefault | number | undefined> {
  readonly amount: OnDefault;
  /** What is paid for each unit written down. Undefined where the premium merely stops, as a swap's on amortisation. */
  readonly payment: Payment;
  /** What a loan adds as it is repaid, having not defaulted. */
  readonly repaid?: (name: number) => number;
  /** One for each contract. */
  readonly slices: readonly Slice[];
}

/** Each default is one rank and pays its own amount, or defaults add unequal amounts and every unit pays alike. */
export type Payoff =
  | { readonly form: "ranks"; readonly totals: readonly [Total<OnDefault>] }
  | { readonly form: "amounts"; readonly totals: readonly Total<number | undefined>[] };

export function paymentOf({ payment }: Total, name: number, recovery: number): number {
  return typeof payment === "function" ? payment(name, recovery) : (payment ?? 0);
}

/** What the names that have already defaulted added to a total. */
export function settledAmount({ amount }: Pick<Total, "amount">, obligors: readonly Obligor[]): number {
  return obligors.reduce((sum, { defaulted, recovery }, name) => (defaulted ? sum + amount(name, recovery) : sum), 0);
}

/** Sums of equal shares miss a round attachment point by rounding. */
const ROUNDING = 1e-11;

/** The fraction of each contract that earlier defaults have written down through these totals. */
function settledFractions(totals: readonly Total[], obligors: readonly Obligor[]): number[] {
  const fractions = totals[0].slices.map(() => 0);
  for (const total of totals) {
    const settled = settledAmount(total, obligors);
    total.slices.forEach(({ low, width }, k) => {
      const fraction = (settled - low) / width;
      if (fraction >= ROUNDING) fractions[k] += fraction > 1 - ROUNDING ? 1 : fraction;
    });
  }
  return fractions;
}

/** The fraction of each contract that earlier defaults have left. */
export function outstandingOf({ totals }: Payoff, obligors: readonly Obligor[]): number[] {
  return settledFractions(totals, obligors).map((fraction) => (1 - fraction < ROUNDING ? 0 : 1 - fraction));
}

/** The fraction of each contract on which earlier defaults have triggered a settlement. */
export function alreadyTriggered({ totals }: Payoff, obligors: readonly Obligor[]): number[] {
  return settledFractions(
    totals.filter(({ payment }) => payment !== undefined),
    obligors,
  );
}

/** One end of a slice, as a cap on what a total has yet to add. */
export interface SliceEnd {
  readonly strike: number;
  readonly coefficient: number;
  readonly point: number | undefined;
}

/** From now on a total writes down (min(X, far) − min(X, near)) / width, with X what it has yet to add. */
export function sliceEnds({ low, high, width, points }: Slice, settled: number): [near: SliceEnd, far: SliceEnd] {
  return [
    { strike: Math.max(low - settled, 0), coefficient: -1 / width, point: points?.[0] },
    { strike: Math.max(high - settled, 0), coefficient: 1 / width, point: points?.[1] },
  ];
}
