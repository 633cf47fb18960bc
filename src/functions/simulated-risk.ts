// A position's sensitivities by simulation.
import { DeskError } from "../engine/errors";
import type { SimulatedRiskRequest } from "../engine/risk/sensitivities/simulated/plan";
import type { SimulatedRisk } from "../engine/risk/sensitivities/simulated/run";
import type { NameRisk } from "../engine/risk/sensitivities/name-risk";
import type { Holding } from "../engine/risk/sensitivities/position";
import { hasLoading } from "../engine/risk/sensitivities/slope-profile";
import { type Stencil, correlationStencil, greekStencils, spreadStencil } from "../engine/risk/sensitivities/stencils";
import { type Estimated, exactly, plus, standardError } from "../engine/simulation/estimate";
import type { Job } from "../runtime/task";
import { RISK_RESULT_TASK, RISK_SIMULATION } from "../runtime/tasks/sensitivities";
import type { DealRisk, PricedHolding } from "./risk-engines";
import { partOf, simulate } from "./simulate";

/** As parts of each input's scale. A slope is taken at once, but paths must differ to show a difference. */
const STEPS = { slope: 1e-3, spreads: 0.02, correlation: 0.05 };

type Wishes = Partial<SimulatedRiskRequest> & Pick<SimulatedRiskRequest, "wanted">;

async function runRisk(
  job: Job,
  { holding, price, engine, paths }: PricedHolding,
  wishes: Wishes,
): Promise<SimulatedRisk & Pick<SimulatedRiskRequest, "tilts">> {
  if (price.taken === 0 && price.error > 0) {
    throw new DeskError(
      "No path reaches the contract, so simulation finds no sensitivities. Write importance=auto, or more paths.",
      "no-solution",
    );
  }
  const request = { ...holding, sampling: engine.sampling, ...wishes };
  const plan = await job.run(RISK_SIMULATION.planning, request);
  const sums = await simulate(job, RISK_SIMULATION, plan, { ...engine, paths });
  const found = await job.run(RISK_RESULT_TASK, { quotes: request.quotes, plan, sums });
  return { ...found, tilts: plan.passes.map(({ model }) => model.tilts) };
}

export async function simulateNameRisks(job: Job, priced: PricedHolding): Promise<(NameRisk | undefined)[]> {
  return (await runRisk(job, priced, { wanted: "jumps" })).risks;
}

/** ∂loading/∂rho, where every name's loading is √rho and that is not too steep. */
function loadingsByRho({ model }: Holding): number | undefined {
  if ("points" in model || model.loadings || !hasLoading(model, 0) || model.parameters.rho < 0.01) return undefined;
  return 0.5 / Math.sqrt(model.parameters.rho);
}

/** A negative rho has little room below it, and none at −1 / (names − 1). */
function correlationSteps(holding: Holding): Stencil | undefined {
  const rho = "points" in holding.model ? 0 : (holding.model.parameters.rho ?? 0);
  const room = rho < 0 ? (rho + 1 / (holding.quotes.names.length - 1)) / Math.max(-rho, 0.02) : 1;
  const size = Math.min(STEPS.correlation, room);
  return size > STEPS.slope ? correlationStencil(holding, size) : undefined;
}

/** Gamma, and a slope by correlation that loadings do not give, are differences between runs on the same random numbers and tilts. */
export async function simulateDealRisk(job: Job, priced: PricedHolding): Promise<DealRisk> {
  const { holding } = priced;
  const { rate, maturity, theta } = greekStencils(holding, STEPS.slope);
  const byRho = loadingsByRho(holding);
  const [bySpreads, byCorrelation] = [
    spreadStencil(holding, STEPS.spreads, "slope"),
    byRho ? undefined : correlationSteps(holding),
  ];
  const runs = 1 + (bySpreads?.length ?? 0) + (byCorrelation?.length ?? 0);
  let done = 0;
  const part = (before = done++): Job =>
    partOf(job, ({ fraction }) => job.report({ fraction: (before + fraction) / runs }));

  const today = await runRisk(part(), priced, {
    wanted: "slopes",
    stencils: [rate ?? [], maturity ?? [], theta ?? []],
  });
  const difference = async (stencil: Stencil | undefined, of: "value" | "spread"): Promise<Estimated | undefined> => {
    let sum = exactly(0);
    for (const { quotes, model, weight } of stencil ?? []) {
      const moved = await runRisk(part(), priced, {
        quotes,
        model,
        wanted: of === "value" ? of : "slopes",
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
    correlation: byRho ? plus(exactly(0), today.loading, byRho) : await difference(byCorrelation, "value"),
    rate: rate && today.changes[0],
    maturity: maturity && today.changes[1],
    theta: theta && today.changes[2],
  });
  const each = (read: (estimated: Estimated) => number): DealRisk["values"] =>
    Object.fromEntries(found.map(([key, estimated]) => [key, estimated && read(estimated)])) as DealRisk["values"];
  return { values: each(({ value }) => value), errors: each(standardError) };
}
