// Sends a position's sensitivities to the engine that serves it.
import type { Engine, Method } from "../../cells/pricing/method";
import type { Skew } from "../../engine/pricing/model";
import type { Price } from "../../engine/pricing/price";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import { type Holding, relativeAccuracy } from "../../engine/risk/sensitivities/position";
import {
  type DealGreeks,
  type Greeks,
  type Scenario,
  applyStencil,
  greekStencils,
  pointStencils,
} from "../../engine/risk/sensitivities/stencils";
import type { Job } from "../../runtime/task";
import { DISCRETISE_TASK, NAME_RISK_TASK, SCENARIO_TASK } from "../../runtime/tasks/sensitivities";
import { SIMULATED_STEPS, simulateDealRisk, simulateNameRisks, simulatedChanges } from "./simulated-risk";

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
export const QUADRATURE_STEP = 1e-3;

/** Gives each scenario's value less today's, all on one mesh. */
async function changesOnMesh(
  job: Job,
  { holding, price, engine }: PricedHolding,
): Promise<(scenario: Scenario) => Promise<number>> {
  const relative = Math.max(relativeAccuracy(engine.accuracy), 1e-5);
  const onMesh = { ...holding, ...(await job.run(DISCRETISE_TASK, { ...holding, price, relative })) };
  const today = await job.run(SCENARIO_TASK, onMesh);
  return async ({ underlying, model }) => (await job.run(SCENARIO_TASK, { ...onMesh, underlying, model })) - today;
}

async function findGreeks(job: Job, priced: PricedHolding): Promise<Greeks<number>> {
  const change = await changesOnMesh(job, priced);
  const stencils = Object.entries(greekStencils(priced.holding, QUADRATURE_STEP, job.context));
  return Object.fromEntries(
    await Promise.all(stencils.map(async ([greek, stencil]) => [greek, await applyStencil(stencil, change)])),
  );
}

/** The slope of a tranche's value by each correlation of its skew. `ends` are its attachment and detachment. */
export async function findPointRisks(
  job: Job,
  priced: PricedHolding,
  skew: Skew,
  ends: readonly number[],
): Promise<(number | undefined)[]> {
  const isSimulated = priced.method === "montecarlo";
  const change = await (isSimulated ? simulatedChanges : changesOnMesh)(job, priced);
  const stencils = pointStencils(
    priced.holding.underlying,
    skew,
    ends,
    isSimulated ? SIMULATED_STEPS.correlation : QUADRATURE_STEP,
  );
  return Promise.all(stencils.map((stencil) => applyStencil(stencil, change)));
}

export async function findDealRisk(job: Job, priced: PricedHolding): Promise<DealRisk> {
  if (priced.method === "montecarlo") return simulateDealRisk(job, priced);
  const [risks, greeks] = await Promise.all([findNameRisks(job, priced, { loadings: false }), findGreeks(job, priced)]);
  const total = (key: "spread" | "recovery"): number => risks.reduce((sum, risk) => sum + (risk?.[key] ?? 0), 0);
  return { values: { ...greeks, spread: total("spread"), recovery: total("recovery") } };
}
