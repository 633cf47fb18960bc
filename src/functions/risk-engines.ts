// Sends a position's sensitivities to the engine that serves it.
import type { Engine, Method } from "../cells/pricing/method";
import { DeskError } from "../engine/errors";
import type { Price } from "../engine/products/price";
import type { NameRisk } from "../engine/risk/sensitivities/name-risk";
import { relativeAccuracy } from "../engine/risk/sensitivities/name-slopes";
import type { Holding } from "../engine/risk/sensitivities/position";
import { type Greeks, applyStencils, greekStencils } from "../engine/risk/sensitivities/stencils";
import type { Job } from "../runtime/task";
import { DISCRETISE_TASK, NAME_RISK_TASK, SCENARIO_TASK } from "../runtime/tasks/sensitivities";

/** A holding with its price, and how that was asked for. */
export interface PricedHolding {
  readonly holding: Holding;
  readonly price: Price;
  readonly engine: Engine;
  readonly method: Method;
}

function checkFactorForm({ method }: PricedHolding): void {
  if (method !== "montecarlo") return;
  throw new DeskError("copula: sensitivities need quadrature. Write factors=1 to use a matrix's nearest factor form.");
}

/** For each name. `loadings` is whether the derivatives by loading are wanted. */
export async function findNameRisks(
  job: Job,
  priced: PricedHolding,
  { loadings }: { loadings: boolean },
): Promise<(NameRisk | undefined)[]> {
  checkFactorForm(priced);
  const { holding, price, engine } = priced;
  return job.run(NAME_RISK_TASK, { ...holding, price, loadings, accuracy: engine.accuracy });
}

/** Steps of this size leave errors of a few parts in a million. */
const QUADRATURE_STEP = 1e-3;

export async function findGreeks(job: Job, priced: PricedHolding): Promise<Greeks<number>> {
  checkFactorForm(priced);
  const { holding, price, engine } = priced;
  const relative = Math.max(relativeAccuracy(engine.accuracy), 1e-5);
  const onMesh = { ...holding, ...(await job.run(DISCRETISE_TASK, { ...holding, price, relative })) };
  const today = await job.run(SCENARIO_TASK, onMesh);
  return applyStencils(
    greekStencils(holding, QUADRATURE_STEP),
    async ({ quotes, model }) => (await job.run(SCENARIO_TASK, { ...onMesh, quotes, model })) - today,
  );
}
