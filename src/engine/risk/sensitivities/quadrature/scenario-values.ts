// Values in nearby scenarios, all on one mesh and lattice, so that the errors of quadrature cancel between them.
import { PricingContext } from "../../../context";
import { resolve } from "../../../market/underlying";
import type { Price } from "../../../pricing/price";
import { type QuadratureRequest, hasCommonUnit, integratePrices } from "../../../pricing/quadrature/price";
import { payoffOf } from "../../../products/product";
import type { Steps } from "../../../steps";
import { type Holding, valueOf } from "../position";

/** How every scenario is priced. */
export type Discretisation = Pick<QuadratureRequest, "accuracy" | "start" | "fineness">;

export interface Discretised {
  readonly mesh: Discretisation;
  /** The prices on that mesh, for each schedule and then each contract. */
  readonly today: Price[][];
}

/** The factors' nodes move with a scenario, so their error must be small beside a second difference. */
const FACTOR_ERROR = 1e-10;

/** A mesh on which the derivatives of these prices are good to `relative`. */
export function* discretise(
  request: QuadratureRequest,
  prices: readonly Price[],
  relative: number,
  context: PricingContext,
): Steps<Discretised> {
  const live = prices.filter(({ outstanding }) => outstanding > 0);
  const spread = Math.min(...live.map(({ protection, annuity }) => Math.abs(protection / annuity) || 0), 1e6);
  const { product, resolved, model } = request;
  const payoff = payoffOf(product, resolved.obligors);
  const fineness =
    payoff.form === "ranks"
      ? undefined
      : 2 * (hasCommonUnit(payoff, resolved, model) ? 1 : (yield* integratePrices(request, context)).fineness!);
  const accuracy = {
    absolute: Math.max(0.01 * relative * spread, 1e-12),
    relative: live.length > 1 ? 0.01 * relative : 0,
  };
  const atStake = Math.min(...live.map(({ triggered }) => triggered));
  const start = { tolerance: Math.max(FACTOR_ERROR * atStake, 1e-14), stretches: [] };
  const found = yield* integratePrices({ ...request, accuracy, fineness, start }, context);
  // A scenario refines the mesh only if it is far worse there.
  const looser = { absolute: 30 * accuracy.absolute, relative: 30 * accuracy.relative };
  return { mesh: { start: found.mesh.plan(), fineness, accuracy: looser }, today: found.prices };
}

export function holdingRequest({ product, underlying, model }: Holding, context: PricingContext): QuadratureRequest {
  return { product, resolved: resolve(underlying, context), model, method: "quadrature" };
}

export function* valueOnMesh(request: Holding & Discretisation, context: PricingContext): Steps<number> {
  const { position, accuracy, start, fineness } = request;
  const { prices } = yield* integratePrices(
    { ...holdingRequest(request, context), accuracy, start, fineness },
    context,
  );
  return valueOf(position, prices[0][0]);
}
