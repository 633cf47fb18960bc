import type { Copula } from "../copulas/copula";
import type { CappedPart } from "../loss/strikes";
import type { Obligor } from "../market/obligor";

/** A slice of the portfolio's loss, in fractions of its original notional. */
export interface Tranche {
  readonly attach: number;
  readonly detach: number;
}

/** Krekel's (2008) recoveries, ascending: the lowest goes with the lowest latent values. Weights add up to 1. */
export interface RecoveryLevel {
  readonly recovery: number;
  readonly weight: number;
}

/** Contracts on the loss of one portfolio. */
export interface Tranches {
  readonly kind: "tranches";
  readonly tranches: readonly Tranche[];
  /** Whether recoveries write the portfolio down from the top. */
  readonly amortise: boolean;
  /** In place of the live names' own recovery. */
  readonly recoveryLevels?: readonly RecoveryLevel[];
}

/** A Gaussian correlation for each base tranche from 0 to `detachment`: linear between points, and flat outside. */
export interface BaseCorrelation {
  readonly points: readonly { readonly detachment: number; readonly correlation: number }[];
}

export type Model = Copula | BaseCorrelation;

export function baseCorrelationAt({ points }: BaseCorrelation, detach: number): number {
  const above = points.findIndex((point) => point.detachment >= detach);
  if (above <= 0) return points.at(above)!.correlation;
  const [low, high] = [points[above - 1], points[above]];
  return (
    high.correlation +
    ((high.detachment - detach) / (high.detachment - low.detachment)) * (low.correlation - high.correlation)
  );
}

export function baseCopulaAt(curve: BaseCorrelation, detach: number): Copula {
  return { family: "gaussian", parameters: { rho: baseCorrelationAt(curve, detach) }, survival: false };
}

/** What defaults add up: losses eat tranches from the bottom, and recovered amounts from the top. */
export type Side = "loss" | "recovered";

/** What a default adds to one side, as a fraction of the portfolio. */
export function amountOf(side: Side, share: number, recovery: number): number {
  return share * (side === "loss" ? 1 - recovery : recovery);
}

/** Each name's fraction of the original notional. */
export function sharesOf(obligors: readonly Obligor[]): number[] {
  const total = obligors.reduce((sum, { notional }) => sum + notional, 0);
  return obligors.map(({ notional }) => notional / total);
}

/** What the names that have already defaulted added to one side. */
export function settledAmount(side: Side, obligors: readonly Obligor[], shares: readonly number[]): number {
  return obligors.reduce((sum, name, i) => (name.defaulted ? sum + amountOf(side, shares[i], name.recovery) : sum), 0);
}

/** The fraction of a tranche that this much on one side has taken. */
export function takenFraction(side: Side, { attach, detach }: Tranche, amount: number): number {
  const taken = (amount - (side === "loss" ? attach : 1 - detach)) / (detach - attach);
  // Sums of equal shares miss a round attachment point by rounding.
  return taken < 1e-11 ? 0 : taken > 1 - 1e-11 ? 1 : taken;
}

/** The fraction of each tranche that earlier defaults have left. */
export function outstandingTranches({ tranches, amortise }: Tranches, obligors: readonly Obligor[]): number[] {
  const shares = sharesOf(obligors);
  const lost = settledAmount("loss", obligors, shares);
  const recovered = amortise ? settledAmount("recovered", obligors, shares) : 0;
  return tranches.map((tranche) => {
    const left = 1 - takenFraction("loss", tranche, lost) - takenFraction("recovered", tranche, recovered);
    return left < 1e-11 ? 0 : left;
  });
}

/** One end of a tranche, as a capped mean of what is still to come. `point` is where it lies in the portfolio. */
export interface TrancheEnd extends CappedPart {
  readonly point: number;
}

/** From now on, one side takes (min(X, far) − min(X, near)) / width of a tranche, with X what it has yet to add. */
export function trancheEnds(side: Side, tranche: Tranche, output: number, settled: number): TrancheEnd[] {
  const { attach, detach } = tranche;
  const sign = (side === "loss" ? 1 : -1) / (detach - attach);
  return [attach, detach].map((point) => ({
    output,
    point,
    strike: Math.max((side === "loss" ? point : 1 - point) - settled, 0),
    coefficient: point === detach ? sign : -sign,
  }));
}
