// Sends a position's sensitivities to the engine that serves it.
import type { Engine, Method } from "../cells/pricing/method";
import type { Price } from "../engine/products/price";
import type { NameRisk } from "../engine/risk/sensitivities/name-risk";
import { relativeAccuracy } from "../engine/risk/sensitivities/name-slopes";
import type { Holding } from "../engine/risk/sensitivities/position";
import { type DealGreeks, type Greeks, applyStencils, greekStencils } from "../engine/risk/sensitivities/stencils";
import type { Job } from "../runtime/task";
import { DISCRETISE_TASK, NAME_RISK_TASK, SCENARIO_TASK } from "../runtime/tasks/sensitivities";
import { simulateDealRisk, simulateNameRisks } from "./simulated-risk";

/** A holding with its price, and how that was asked for. */
export interface PricedHolding {
  readonly holding: Holding;
  readonly price: Price;
  readonly engine: Engine;
  readonly method: Method;
  /** Those of a simulated price, which its sensitivities draw too. */
  readonly paths: number | undefined;
}

export interface DealRisk {
  readonly values: DealGreeks;
  /** Standard errors, under simulation. */
  readonly errors?: DealGreeks;
}

/** For each name. `loadings` is whether the derivatives by loading are wanted. */
export async function findNameRisks(
  job: Job,
  priced: PricedHolding,
  { loadings }: { loadings: boolean },
): Promise<(NameRisk | undefined)[]> {
  if (priced.method === "montecarlo") return simulateNameRisks(job, priced);
  const { holding, price, engine } = priced;
  return job.run(NAME_RISK_TASK, { ...holding, price, loadings, accuracy: engine.accuracy });
}

/** Steps of this size leave errors of a few parts in a million. */
const QUADRATURE_STEP = 1e-3;

async function findGreeks(job: Job, priced: PricedHolding): Promise<Greeks<number>> {
  const { holding, price, engine } = priced;
  const relative = Math.max(relativeAccuracy(engine.accuracy), 1e-5);
  const onMesh = { ...holding, ...(await job.run(DISCRETISE_TASK, { ...holding, price, relative })) };
  const today = await job.run(SCENARIO_TASK, onMesh);
  return applyStencils(
    greekStencils(holding, QUADRATURE_STEP),
    async ({ quotes, model }) => (await job.run(SCENARIO_TASK, { ...onMesh, quotes, model })) - today,
  );
}

export async function findDealRisk(job: Job, priced: PricedHolding): Promise<DealRisk> {
  if (priced.method === "montecarlo") return simulateDealRisk(job, priced);
  const [risks, greeks] = await Promise.all([findNameRisks(job, priced, { loadings: false }), findGreeks(job, priced)]);
  const total = (key: "spread" | "recovery"): number => risks.reduce((sum, risk) => sum + (risk?.[key] ?? 0), 0);
  return { values: { ...greeks, spread: total("spread"), recovery: total("recovery") } };
}
