// A basket's derivatives by repricing for each name, where there is no backward sweep: under a copula by sectors.
import { PricingContext } from "../../../context";
import type { Constituent } from "../../../market/obligor";
import type { ResolvedUnderlying } from "../../../market/underlying";
import type { Price } from "../../../pricing/price";
import { integratePrices } from "../../../pricing/quadrature/price";
import { paymentOf } from "../../../products/payoff";
import { payoffOf } from "../../../products/product";
import { type Steps, withoutProgress } from "../../../steps";
import type { NameGradient } from "../name-risk";
import { type GradientRequest, relativeAccuracy, valueOf } from "../position";
import { discretise } from "./scenario-values";

/** Of a hazard, relatively. */
const STEP = 1e-3;
/** A basket's value is linear in each recovery, so any step serves. */
const RECOVERY_STEP = 0.05;

export function* bumpedGradients(
  request: GradientRequest,
  resolved: ResolvedUnderlying,
  context: PricingContext,
): Steps<(NameGradient | undefined)[]> {
  const { product, model, position, price, accuracy } = request;
  const { obligors } = resolved;
  const stated = { product, model, resolved, method: "quadrature" } as const;
  const { mesh, today: prices } = yield* withoutProgress(
    discretise(stated, [price], relativeAccuracy(accuracy), context),
  );
  function* priceWith(place: number, change: Partial<Constituent>): Steps<Price> {
    const moved = { ...resolved, obligors: obligors.with(place, { ...obligors[place], ...change }) };
    return (yield* withoutProgress(integratePrices({ ...stated, ...mesh, resolved: moved }, context))).prices[0][0];
  }
  const today = valueOf(position, prices[0][0]);
  const [total] = payoffOf(product, obligors).totals;
  const gradients: (NameGradient | undefined)[] = [];
  for (const [place, { hazard, recovery, defaulted, end }] of obligors.entries()) {
    yield place / obligors.length;
    if (defaulted) {
      gradients.push(undefined);
      continue;
    }
    const slopes: number[] = [];
    for (const [piece, rate] of hazard.rates.slice(0, end === undefined ? undefined : -1).entries()) {
      const step = (hazard.knots[piece - 1] ?? 0) < resolved.schedule.maturity ? STEP * Math.max(rate, 1e-3) : 0;
      const valueAt = function* (shift: number): Steps<number> {
        return (
          valueOf(
            position,
            yield* priceWith(place, { hazard: { ...hazard, rates: hazard.rates.with(piece, rate + shift) } }),
          ) - today
        );
      };
      slopes.push(step && (2 * (yield* valueAt(step)) - 0.5 * (yield* valueAt(2 * step))) / step);
    }
    const after = yield* priceWith(place, { defaulted: true });
    const paid = paymentOf(total, place, recovery) * (price.outstanding - after.outstanding);
    const byRecovery =
      (today - valueOf(position, yield* priceWith(place, { recovery: recovery - RECOVERY_STEP }))) / RECOVERY_STEP;
    gradients.push({
      hazard: slopes,
      loading: undefined,
      jump: valueOf(position, after) + paid - today,
      recovery: byRecovery,
    });
  }
  return gradients;
}
