// A position's sensitivities by simulation.
import { Refusal } from "../../engine/errors";
import { loadingsByCorrelation } from "../../engine/risk/sensitivities/loadings";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import type { SimulatedRiskRequest } from "../../engine/risk/sensitivities/simulated/plan";
import type { SimulatedRisk } from "../../engine/risk/sensitivities/simulated/run";
import {
  type Scenario,
  type Stencil,
  correlationStencil,
  greekStencils,
  spreadStencils,
  surfaceStencil,
} from "../../engine/risk/sensitivities/stencils";
import { type Estimated, exactly, plus, standardError } from "../../engine/simulation/estimate";
import type { Job } from "../../runtime/task";
import { RISK_RESULT_TASK, RISK_SIMULATION } from "../../runtime/tasks/sensitivities";
import { partOf, simulate } from "../simulation/simulate";
import type { DealRisk, PricedHolding } from "./risk-engines";

/** As parts of each input's scale. A slope is taken at once, but paths must differ to show a difference. */
export const SIMULATED_STEPS = { slope: 1e-3, spreads: 0.02, correlation: 0.05, surface: 0.25 };

type Wishes = Partial<SimulatedRiskRequest> & Pick<SimulatedRiskRequest, "wanted">;

async function runRisk(
  job: Job,
  { holding, price, engine, paths }: PricedHolding,
  wishes: Wishes,
): Promise<SimulatedRisk & Pick<SimulatedRiskRequest, "tilts">> {
  const { counts, ends } = holding.underlying.pool;
  if (counts || ends)
    throw new Refusal({
      argument: "method",
      problem: "the risks of loans with a Count or a Loan Maturity are not simulated.",
      remedies: ["integrate"],
    });
  if (price.triggered === 0 && price.error > 0) {
    const problem = "No path reaches the contract, so simulation finds no sensitivities.";
    throw new Refusal({ kind: "no-solution", problem, remedies: ["importance-sampling", "more-paths"] });
  }
  const request = { ...holding, sampling: engine.sampling, ...wishes };
  const plan = await job.run(RISK_SIMULATION.planning, request);
  const sums = await simulate(job, RISK_SIMULATION, plan, { ...engine, paths });
  const found = await job.run(RISK_RESULT_TASK, { underlying: request.underlying, model: request.model, plan, sums });
  return { ...found, tilts: plan.passes.map(({ model }) => model.tilts) };
}

export async function simulateNameRisks(job: Job, priced: PricedHolding): Promise<(NameRisk | undefined)[]> {
  return (await runRisk(job, priced, { wanted: "jumps" })).risks;
}

/** Gives each scenario's value less today's, on the same random numbers and tilts. */
export async function simulatedChanges(
  job: Job,
  priced: PricedHolding,
): Promise<(scenario: Scenario) => Promise<number>> {
  const { value, tilts } = await runRisk(job, priced, { wanted: "value" });
  return async ({ underlying, model }) =>
    (await runRisk(job, priced, { underlying, model, wanted: "value", tilts })).value.value - value.value;
}

/** Gamma, and a slope by correlation that loadings do not give, are differences between runs on the same random numbers and tilts. */
export async function simulateDealRisk(job: Job, priced: PricedHolding): Promise<DealRisk> {
  const { holding } = priced;
  const bySurface = surfaceStencil(holding, SIMULATED_STEPS.surface);
  const { rate, maturity, theta } = greekStencils(holding, SIMULATED_STEPS.slope);
  const byRho = loadingsByCorrelation(holding.model, holding.underlying.pool.members.length);
  const [bySpreads, byCorrelation] = [
    spreadStencils(holding, SIMULATED_STEPS.spreads, job.context)?.slope,
    byRho ? undefined : correlationStencil(holding, SIMULATED_STEPS.correlation),
  ];
  const runs = 1 + bySurface.length + (bySpreads?.length ?? 0) + (byCorrelation?.length ?? 0);
  let done = 0;
  const part = (before = done++): Job =>
    partOf(job, ({ fraction }) => job.report({ fraction: (before + fraction) / runs }));

  const today = await runRisk(part(), priced, {
    wanted: "gradients",
    stencils: [rate ?? [], maturity ?? [], theta ?? []],
  });
  const difference = async (stencil: Stencil | undefined, of: "value" | "spread"): Promise<Estimated | undefined> => {
    let sum = exactly(0);
    for (const { underlying, model, weight } of stencil ?? []) {
      const moved = await runRisk(part(), priced, {
        underlying,
        model,
        wanted: of === "value" ? of : "gradients",
        tilts: today.tilts,
      });
      sum = plus(sum, plus(moved[of], today[of], -1), weight);
    }
    return stencil && sum;
  };
  const found = Object.entries({
    spread: today.spread,
    recovery: today.recovery,
    gamma: await difference(bySpreads, "spread"),
    correlation: byRho ? today.correlation : await difference(byCorrelation, "value"),
    rate: rate && today.changes[0],
    maturity: maturity && plus(today.changes[1], (await difference(bySurface, "value"))!),
    theta: theta && today.changes[2],
  });
  const each = (read: (estimated: Estimated) => number): DealRisk["values"] =>
    Object.fromEntries(found.map(([key, estimated]) => [key, estimated && read(estimated)])) as DealRisk["values"];
  return { values: each(({ value }) => value), errors: each(standardError) };
}
