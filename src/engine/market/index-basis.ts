import { Refusal } from "../errors";
import { sum } from "../math/lists";
import { dot } from "../math/matrix";
import { findRoot } from "../math/roots";
import { flatHazard } from "./bootstrap";
import { type Curve, flatCurve, scaleCurve } from "./curve";
import type { Constituent } from "./obligor";
import type { SingleName } from "./single-name";

/** What sets the one factor by which a pool's hazards are scaled: the index's quote, or the factor that it gave. */
export type IndexBasis =
  | { readonly kind: "quote"; readonly spread: number; readonly coupon: number }
  | { readonly kind: "factor"; readonly factor: number };

const HIGHEST_FACTOR = 1e4;

/** Each name's share of the notional that has not defaulted. */
export function indexWeights(obligors: readonly Constituent[]): number[] {
  const alive = obligors.map(({ notional, defaulted }) => (defaulted ? 0 : notional));
  const total = alive.reduce((sum, notional) => sum + notional, 0);
  if (total > 0) return alive.map((notional) => notional / total);
  throw new Refusal({
    argument: "index",
    problem: "every name has defaulted, so none can be scaled.",
    remedies: ["no-index"],
  });
}

export function indexRecovery(obligors: readonly Constituent[]): number {
  return indexWeights(obligors).reduce((sum, weight, name) => sum + weight * obligors[name].recovery, 0);
}

/** The index as the one name that its quote describes: a flat hazard, at the names' mean recovery. */
export function indexAsName(
  obligors: readonly Constituent[],
  contract: SingleName,
  spread: number,
): { readonly hazard: Curve; readonly recovery: number } {
  const recovery = indexRecovery(obligors);
  const rate = flatHazard(contract, recovery, spread, 0);
  if (Number.isFinite(rate)) return { hazard: flatCurve(rate), recovery };
  throw new Refusal({
    kind: "no-solution",
    argument: "index",
    problem: "no hazard rate gives so wide a spread. Check its unit.",
  });
}

/** The names' upfronts, weighted as in the index. */
export function meanUpfront(obligors: readonly Constituent[], contract: SingleName, coupon: number): number {
  const weights = indexWeights(obligors);
  return obligors.reduce(
    (sum, { hazard, recovery }, name) => sum + weights[name] * contract.upfront(hazard, recovery, coupon),
    0,
  );
}

/** The factor at which a rising function is 0: −∞ or +∞ where it is out of reach. */
export function solveFactor(excessAt: (factor: number) => number): number {
  let [low, high] = [0, 1];
  let [atLow, atHigh] = [excessAt(low), excessAt(high)];
  if (atLow >= 0) return atLow > 0 ? -Infinity : 0;
  while (atHigh < 0 && high < HIGHEST_FACTOR) [low, atLow, high, atHigh] = [high, atHigh, 2 * high, excessAt(2 * high)];
  return atHigh >= 0 ? findRoot(excessAt, low, high, { atLow, atHigh, tolerance: 1e-14 }) : Infinity;
}

/** The factor on all hazards at which the names' mean upfront is the index's. */
export function indexFactor(
  obligors: readonly Constituent[],
  contract: SingleName,
  index: IndexBasis | undefined,
): number {
  if (index?.kind !== "quote") return index?.factor ?? 1;
  const asName = indexAsName(obligors, contract, index.spread);
  const target = contract.upfront(asName.hazard, asName.recovery, index.coupon);
  const scaled = (factor: number): Constituent[] =>
    obligors.map((name) => ({ ...name, hazard: scaleCurve(name.hazard, factor) }));
  const factor = solveFactor((trial) => meanUpfront(scaled(trial), contract, index.coupon) - target);
  if (factor < Infinity) return Math.max(factor, 0);
  throw new Refusal({
    kind: "no-solution",
    argument: "index",
    problem:
      "no scaling of the names' hazards reaches this spread. Check its unit, and that it is this portfolio's quote.",
  });
}

/** The slope of one unit of the index's original notional by the logarithm of a factor on all hazards. */
export function indexSlope(obligors: readonly Constituent[], contract: SingleName, coupon: number): number {
  const slopes = obligors.map(({ hazard, recovery, notional, defaulted }) =>
    defaulted ? 0 : notional * dot(hazard.rates, contract.upfrontSlopes(hazard, recovery, coupon)),
  );
  return sum(slopes) / sum(obligors.map(({ notional }) => notional));
}
