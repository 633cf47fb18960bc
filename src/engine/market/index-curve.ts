// Fits a pool's names to the index's quotes at several maturities.
import { PricingContext } from "../context";
import { flatHazard } from "./bootstrap";
import { scheduleOf, standardTerms } from "./convention";
import { type Curve, flatCurve, rateAt } from "./curve";
import { indexRecovery, meanUpfront, solveFactor } from "./index-basis";
import type { Constituent } from "./obligor";
import { type PoolInMarket, calibratePool } from "./pool";
import { singleName } from "./single-name";

/** The quoted spread, or else the upfront. */
export interface IndexQuote {
  readonly maturity: number;
  readonly coupon: number;
  readonly spread?: number;
  readonly upfront?: number;
}

export interface IndexPillar {
  /** Spreads as the index is quoted: the market's, and what the unscaled names would have. */
  readonly quoted: number;
  readonly intrinsic: number;
  /** Multiplies every hazard since the maturity before. */
  readonly factor: number;
}

export type IndexFit =
  | { readonly kind: "fit"; readonly obligors: readonly Constituent[]; readonly pillars: readonly IndexPillar[] }
  | { readonly kind: "too-tight" | "too-wide"; readonly index: number };

/** The product of two piecewise-flat curves. */
function timesCurve(curve: Curve, factors: Curve, knots: readonly number[]): Curve {
  return { knots, rates: [...knots, Infinity].map((end) => rateAt(curve, end) * rateAt(factors, end)) };
}

/** The quotes ascend by maturity. Each factor is solved from the shortest, and the last continues. */
export function fitIndex(stated: PoolInMarket, quotes: readonly IndexQuote[], context: PricingContext): IndexFit {
  const { unscaled, market } = calibratePool(stated, context);
  const recovery = indexRecovery(unscaled);
  const ends = quotes.slice(0, -1).map(({ maturity }) => maturity);
  // Names on one ladder go on sharing their knots, and so their spans.
  const knotsOf = new Map(
    [...new Set(unscaled.map(({ hazard }) => hazard.knots))].map((own) => [
      own,
      [...new Set([...own, ...ends])].sort((a, b) => a - b),
    ]),
  );
  const pillars: IndexPillar[] = [];
  const scaled = (last: number): Constituent[] => {
    const factors = { knots: ends, rates: quotes.map((_, k) => pillars[k]?.factor ?? last) };
    return unscaled.map((name) => ({
      ...name,
      hazard: timesCurve(name.hazard, factors, knotsOf.get(name.hazard.knots)!),
    }));
  };
  for (const [index, { maturity, coupon, spread, upfront }] of quotes.entries()) {
    const contract = singleName(
      scheduleOf(stated.market.convention, standardTerms(maturity), context),
      market.forwards,
      context,
    );
    const spreadOf = (value: number): number =>
      contract.parSpread(flatCurve(flatHazard(contract, recovery, coupon, value)), recovery);
    const hazard = spread === undefined ? 0 : flatHazard(contract, recovery, spread, 0);
    if (!Number.isFinite(hazard)) return { kind: "too-wide", index };
    const target = upfront ?? contract.upfront(flatCurve(hazard), recovery, coupon);
    const factor = solveFactor((trial) => meanUpfront(scaled(trial), contract, coupon) - target);
    if (!Number.isFinite(factor)) return { kind: factor < 0 ? "too-tight" : "too-wide", index };
    pillars.push({
      quoted: spread ?? spreadOf(target),
      intrinsic: spreadOf(meanUpfront(unscaled, contract, coupon)),
      factor,
    });
  }
  return { kind: "fit", obligors: scaled(NaN), pillars };
}
