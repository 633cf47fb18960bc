// Values in nearby scenarios, all on one mesh and lattice, so that the errors of quadrature cancel between them.
import { buildMarket } from "../../market/market";
import type { MeshPlan } from "../../products/mesh";
import { type Price, pricesOf } from "../../products/price";
import { type QuadratureRequest, legsByQuadrature } from "../../products/quadrature";
import type { Steps } from "../../steps";
import { type Holding, valueOf } from "./position";

/** How every scenario is priced. */
export type Discretisation = Pick<QuadratureRequest, "accuracy" | "start" | "fineness">;

/** The factors' nodes move with a scenario, so their error must be small beside a second difference. */
const FACTOR_ERROR = 1e-10;

function* legsOf(
  { deal, quotes, model }: Holding,
  discretisation: Discretisation,
): ReturnType<typeof legsByQuadrature> {
  const { obligors, forwards, schedule } = buildMarket(quotes);
  const schedules = [schedule];
  return yield* legsByQuadrature({
    deal,
    obligors,
    forwards,
    schedules,
    model,
    method: "quadrature",
    ...discretisation,
  });
}

/** A mesh on which the derivatives of this price are good to `relative`. */
export function* discretise(
  request: Holding & { readonly price: Price; readonly relative: number },
): Steps<Discretisation> {
  const { price, relative } = request;
  const spread = Math.abs(price.protection / price.annuity) || 0;
  const fineness = request.deal.kind === "tranches" ? 2 * (yield* legsOf(request, {})).fineness! : undefined;
  const absolute = Math.max(0.003 * relative * spread, 1e-12);
  const { mesh } = yield* legsOf(request, { accuracy: { absolute, relative: 0 }, fineness });
  const { stretches, tolerance } = mesh.plan();
  const start: MeshPlan = { stretches, tolerance: Math.min(tolerance, Math.max(FACTOR_ERROR * price.taken, 1e-14)) };
  // A scenario refines the mesh only if it is far worse there.
  return { start, fineness, accuracy: { absolute: 30 * absolute, relative: 0 } };
}

export function* valueOnMesh(request: Holding & Discretisation): Steps<number> {
  const { deal, quotes, position, accuracy, start, fineness } = request;
  const { legs } = yield* legsOf(request, { accuracy, start, fineness });
  return valueOf(position, pricesOf(deal, buildMarket(quotes), legs[0])[0]);
}
