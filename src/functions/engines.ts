// Sends a deal to the engine that serves it.
import { BASIS_POINT } from "../cells/numbers";
import { layerLabel, trancheLabel } from "../cells/pricing/layout";
import type { Engine, Method } from "../cells/pricing/method";
import { USUAL_PATHS } from "../cells/simulation";
import { selectNames } from "../engine/copulas/copula";
import type { MarketQuotes } from "../engine/market/quotes";
import { correlationOfLoadings } from "../engine/math/matrix";
import type { Deal } from "../engine/products/deal";
import type { Distribution, HorizonRequest } from "../engine/products/horizon";
import { hasFactorForm } from "../engine/products/pool";
import type { Price, PriceRequest } from "../engine/products/price";
import { simulatedDistribution } from "../engine/products/simulated-horizon";
import { simulatedPrices } from "../engine/products/simulated-price";
import type { Model } from "../engine/products/tranche";
import { pathsIn } from "../engine/simulation/estimate";
import type { Sums } from "../engine/simulation/paths";
import type { Estimate, Job } from "../runtime/task";
import { NEAREST_LOADINGS } from "../runtime/tasks/fitting";
import { DISTRIBUTION_TASK, PRICE_TASK } from "../runtime/tasks/pricing";
import { HORIZON_SIMULATION, PRICE_SIMULATION } from "../runtime/tasks/simulation";
import { partOf, simulate } from "./simulate";

export interface Priced {
  /** For each market, then each contract. */
  readonly prices: Price[][];
  readonly method: Method;
  /** The most that a simulation drew for a market. */
  readonly paths?: number;
}

/** With `factors=`, a matrix gives way to its nearest form with that many factors, and so do loadings on more. */
export async function withFactors<Stated extends Model>(
  job: Job,
  model: Stated,
  { factors }: Pick<Engine, "factors">,
): Promise<Stated> {
  if (factors === undefined || "points" in model) return model;
  const { matrix: stated, loadings: rows } = model;
  const matrix = stated ?? (rows && rows[0].length > factors ? correlationOfLoadings(rows) : undefined);
  if (!matrix) return model;
  const loadings = await job.run(NEAREST_LOADINGS, { matrix, factors: Math.min(factors, matrix.length) });
  return { ...model, matrix: undefined, loadings };
}

export function chooseMethod({ method }: Engine, model: Model, { names }: MarketQuotes): Method {
  if (method !== "auto") return method;
  if ("points" in model) return "quadrature";
  if (model.matrix) return "montecarlo";
  // Making a form may take a while, and only these can lack one.
  if (!model.loadings && Object.values(model.parameters).every((value) => value >= 0)) return "quadrature";
  const live = [...names.keys()].filter((i) => !names[i].defaulted);
  return live.length === 0 || hasFactorForm(selectNames(model, live), live.length) ? "quadrature" : "montecarlo";
}

/** The spread of the first contract that has one. */
function runningSpread(deal: Deal, prices: readonly Price[]): Estimate | undefined {
  const k = prices.findIndex(({ annuity }) => annuity > 0);
  if (k < 0) return undefined;
  const { protection, annuity, error } = prices[k];
  const contract = deal.kind === "basket" ? `rank ${layerLabel(deal.layers[k])}` : trancheLabel(deal.tranches[k]);
  const label = prices.length > 1 ? `Spread of ${contract} (bp)` : "Spread (bp)";
  return { label, value: protection / annuity / BASIS_POINT, error: error / BASIS_POINT };
}

async function simulatePrices(
  job: Job,
  deal: Deal,
  quotes: MarketQuotes,
  model: Model,
  engine: Engine,
): Promise<{ prices: Price[]; paths: number }> {
  job.report({ fraction: 0 });
  const plan = await job.run(PRICE_SIMULATION.planning, { deal, quotes, model, sampling: engine.sampling });
  const pricesOf = (sums: readonly Sums[]): Price[] => simulatedPrices(plan, sums);
  const sums = await simulate(job, PRICE_SIMULATION, plan, engine, {
    estimate: (soFar) => runningSpread(deal, pricesOf(soFar)),
    error: (soFar) => pricesOf(soFar).reduce((most, { error }) => Math.max(most, error), 0),
  });
  return { prices: pricesOf(sums), paths: sums.length > 0 ? pathsIn(sums[0]) : USUAL_PATHS };
}

/** Under simulation, every market and model draws the same random numbers, so that differences are steady. */
export async function priceDeal(
  job: Job,
  { deal, markets, model: stated }: Pick<PriceRequest, "deal" | "markets" | "model">,
  engine: Engine,
): Promise<Priced> {
  const model = engine.factors === undefined ? stated : await withFactors(job, stated, engine);
  const method = chooseMethod(engine, model, markets[0]);
  if (method !== "montecarlo") {
    return { prices: await job.run(PRICE_TASK, { deal, markets, model, method, accuracy: engine.accuracy }), method };
  }
  const prices: Price[][] = [];
  let paths = 0;
  for (const [done, quotes] of markets.entries()) {
    const part = partOf(job, ({ fraction }) => job.report({ fraction: (done + fraction) / markets.length }));
    const found = await simulatePrices(markets.length > 1 ? part : job, deal, quotes, model, engine);
    prices.push(found.prices);
    paths = Math.max(paths, found.paths);
  }
  return { prices, method, paths };
}

export async function findDistribution(
  job: Job,
  stated: Omit<HorizonRequest, "method">,
  engine: Engine,
): Promise<Distribution> {
  const request =
    engine.factors === undefined ? stated : { ...stated, model: await withFactors(job, stated.model, engine) };
  const method = chooseMethod(engine, request.model, request.quotes);
  if (method !== "montecarlo") return job.run(DISTRIBUTION_TASK, { ...request, method });
  job.report({ fraction: 0 });
  const plan = await job.run(HORIZON_SIMULATION.planning, { ...request, sampling: engine.sampling });
  return simulatedDistribution(plan, await simulate(job, HORIZON_SIMULATION, plan, engine));
}
