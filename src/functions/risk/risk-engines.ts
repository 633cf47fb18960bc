// Sends a position's sensitivities to the engine that serves it.
import type { Engine, Method } from "../../cells/pricing/method";
import type { Underlying } from "../../engine/market/underlying";
import { sum } from "../../engine/math/lists";
import type { Skew } from "../../engine/pricing/model";
import type { Price } from "../../engine/pricing/price";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import { type Holding, relativeAccuracy, valueOf } from "../../engine/risk/sensitivities/position";
import { holdingRequest } from "../../engine/risk/sensitivities/quadrature/scenario-values";
import { smoothRecoveryStep } from "../../engine/risk/sensitivities/quadrature/smooth-recovery";
import {
  type DealGreeks,
  type Scenario,
  applyStencil,
  greekStencils,
  pointStencils,
  recoveryStencil,
  spreadStencils,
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
  const { mesh, today } = await job.run(DISCRETISE_TASK, { ...holding, price, relative });
  const value = valueOf(holding.position, today[0][0]);
  const changeIn = async ({ underlying, model }: Scenario): Promise<number> =>
    (await job.run(SCENARIO_TASK, { ...holding, ...mesh, underlying, model })) - value;
  // Stencils of one input share their markets.
  const byMarket = new Map<Underlying, Promise<number>>();
  return (scenario) => {
    if (scenario.model !== holding.model) return changeIn(scenario);
    if (!byMarket.has(scenario.underlying)) byMarket.set(scenario.underlying, changeIn(scenario));
    return byMarket.get(scenario.underlying)!;
  };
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

type NameTotals = Pick<DealGreeks, "spread" | "recovery">;

async function totalsOfNames(job: Job, priced: PricedHolding): Promise<NameTotals> {
  const risks = await findNameRisks(job, priced, { loadings: false });
  const total = (key: keyof NameTotals): number => sum(risks.map((risk) => risk?.[key] ?? 0));
  return { spread: total("spread"), recovery: total("recovery") };
}

/** Where differences give both totals, they add three prices to Gamma's. The sweep over all names costs eight. */
export async function findDealRisk(job: Job, priced: PricedHolding): Promise<DealRisk> {
  if (priced.method === "montecarlo") return simulateDealRisk(job, priced);
  const { holding } = priced;
  const bySpreads = spreadStencils(holding, QUADRATURE_STEP, job.context);
  const smooth = bySpreads?.fineSlope && smoothRecoveryStep(holdingRequest(holding, job.context));
  const byRecovery = smooth ? recoveryStencil(holding, smooth, job.context) : undefined;
  const stencils = {
    ...(byRecovery && { recovery: byRecovery, spread: bySpreads?.fineSlope }),
    gamma: bySpreads?.bend,
    ...greekStencils(holding, QUADRATURE_STEP),
  };
  const [differences, totals] = await Promise.all([
    changesOnMesh(job, priced).then((change) =>
      Promise.all(
        Object.entries(stencils).map(async ([greek, stencil]) => [greek, await applyStencil(stencil, change)]),
      ),
    ),
    byRecovery ? undefined : totalsOfNames(job, priced),
  ]);
  return { values: { ...Object.fromEntries(differences), ...totals } };
}
