import { DeskError } from "../errors";
import { findRoot } from "../math/roots";
import { flatHazard } from "./bootstrap";
import { type Curve, flatCurve, scaleCurve } from "./curve";
import type { Obligor } from "./obligor";
import type { IndexBasis } from "./quotes";
import type { SingleName } from "./single-name";

const HIGHEST_FACTOR = 1e4;

/** Each name's share of the notional that has not defaulted. */
export function indexWeights(obligors: readonly Obligor[]): number[] {
  const alive = obligors.map(({ notional, defaulted }) => (defaulted ? 0 : notional));
  const total = alive.reduce((sum, notional) => sum + notional, 0);
  if (total > 0) return alive.map((notional) => notional / total);
  throw new DeskError("option index: every name has defaulted, so none can be scaled. Leave index= out.");
}

/** The index as the one name that its quote describes: a flat hazard, at the names' mean recovery. */
export function indexAsName(
  obligors: readonly Obligor[],
  contract: SingleName,
  spread: number,
): { readonly hazard: Curve; readonly recovery: number } {
  const recovery = indexWeights(obligors).reduce((sum, weight, name) => sum + weight * obligors[name].recovery, 0);
  const rate = flatHazard(contract, recovery, spread, 0);
  if (Number.isFinite(rate)) return { hazard: flatCurve(rate), recovery };
  throw new DeskError("option index: no hazard rate gives so wide a spread. Write it in basis points.", "no-solution");
}

/** The factor on all hazards at which the names' mean upfront is the index's. */
export function indexFactor(obligors: readonly Obligor[], contract: SingleName, index: IndexBasis | undefined): number {
  if (index?.kind !== "quote") return index?.factor ?? 1;
  const weights = indexWeights(obligors);
  const asName = indexAsName(obligors, contract, index.spread);
  const target = contract.upfront(asName.hazard, asName.recovery, index.coupon);
  const excessAt = (factor: number): number =>
    obligors.reduce(
      (sum, { hazard, recovery }, name) =>
        sum + weights[name] * contract.upfront(scaleCurve(hazard, factor), recovery, index.coupon),
      -target,
    );
  let [low, high] = [0, 1];
  let [atLow, atHigh] = [excessAt(low), excessAt(high)];
  if (atLow >= 0) return 0;
  while (atHigh < 0 && high < HIGHEST_FACTOR) [low, atLow, high, atHigh] = [high, atHigh, 2 * high, excessAt(2 * high)];
  if (atHigh >= 0) return findRoot(excessAt, low, high, { atLow, atHigh, tolerance: 1e-14 });
  throw new DeskError(
    "option index: no scaling of the names' hazards reaches this spread. Check that it is the quote of this portfolio, in basis points.",
    "no-solution",
  );
}
