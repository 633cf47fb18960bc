// Sends a deal to the engine that serves it.
import { BASIS_POINT } from "../../cells/numbers";
import { contractView } from "../../cells/pricing/contracts";
import type { Engine, Method } from "../../cells/pricing/method";
import { USUAL_PATHS } from "../../cells/simulation";
import { type Copula, selectNames } from "../../engine/copulas/copula";
import { memberQuotes } from "../../engine/market/pool";
import type { Underlying } from "../../engine/market/underlying";
import { correlationOfLoadings } from "../../engine/math/matrix";
import type { Distribution, HorizonRequest } from "../../engine/pricing/distribution";
import { hasFactorForm } from "../../engine/pricing/live-names";
import { type Model, copulaAt, modelOfCopula } from "../../engine/pricing/model";
import type { Price } from "../../engine/pricing/price";
import type { PriceRequest } from "../../engine/pricing/quadrature/price";
import { simulatedDistribution } from "../../engine/pricing/simulation/distribution";
import { loanByLoan } from "../../engine/pricing/simulation/each-loan";
import { simulatedPrices } from "../../engine/pricing/simulation/price";
import type { Product } from "../../engine/products/product";
import { pathsIn } from "../../engine/simulation/estimate";
import { pathCost } from "../../engine/simulation/model";
import type { Sums } from "../../engine/simulation/paths";
import type { Estimate, Job } from "../../runtime/task";
import { NEAREST_LOADINGS } from "../../runtime/tasks/fitting";
import { DISTRIBUTION_TASK, PRICE_TASK, quadratureCost } from "../../runtime/tasks/pricing";
import { HORIZON_SIMULATION, PRICE_SIMULATION } from "../../runtime/tasks/simulation";
import { partOf, simulate } from "../simulation/simulate";

const TYPICAL_DEFAULT_CHANCE = 0.1;

export interface Priced {
  /** For each market, then each contract. */
  readonly prices: Price[][];
  readonly method: Method;
  /** The most that a simulation drew for a market. */
  readonly paths?: number;
}

/** With `factors=`, a matrix gives way to its nearest form with that many factors, and so do loadings on more. */
export async function withFactors(job: Job, copula: Copula, { factors }: Pick<Engine, "factors">): Promise<Copula> {
  if (factors === undefined) return copula;
  const { matrix: stated, loadings: rows } = copula;
  const matrix = stated ?? (rows && rows[0].length > factors ? correlationOfLoadings(rows) : undefined);
  if (!matrix) return copula;
  const loadings = await job.run(NEAREST_LOADINGS, { matrix, factors: Math.min(factors, matrix.length) });
  return { ...copula, matrix: undefined, loadings };
}

export async function modelWithFactors(job: Job, model: Model, engine: Engine): Promise<Model> {
  return model.kind === "skew" ? model : modelOfCopula(await withFactors(job, model.copula, engine));
}

export function chooseMethod({ method }: Engine, model: Model, underlying: Underlying): Method {
  if (method !== "auto") return method;
  if (model.kind === "skew") return "quadrature";
  const { copula } = model;
  if (copula.matrix) return "montecarlo";
  // Making a form may take a while, and only these can lack one.
  if (!copula.loadings && Object.values(copula.parameters).every((value) => value >= 0)) return "quadrature";
  const names = memberQuotes(underlying);
  const live = [...names.keys()].filter((i) => !names[i].defaulted);
  return live.length === 0 || hasFactorForm(selectNames(copula, live), live.length) ? "quadrature" : "montecarlo";
}

/** The rough milliseconds of one price, for work that is planned before any is found. */
export function priceCost(model: Model, underlying: Underlying, engine: Engine): number {
  const method = chooseMethod(engine, model, underlying);
  if (method !== "montecarlo" || (engine.method === "auto" && engine.factors))
    return quadratureCost(underlying, model, method);
  const probabilities = underlying.pool.members.map(() => TYPICAL_DEFAULT_CHANCE);
  return (
    (engine.paths ?? USUAL_PATHS) * pathCost({ copula: copulaAt(model, 0), probabilities, amounts: [], tilts: [] })
  );
}

/** The spread of the first contract that has one. */
function runningSpread(product: Product, prices: readonly Price[]): Estimate | undefined {
  const k = prices.findIndex(({ annuity }) => annuity > 0);
  if (k < 0) return undefined;
  const { protection, annuity, error } = prices[k];
  const label = prices.length > 1 ? `Spread of ${contractView(product, k).name} (bp)` : "Spread (bp)";
  return { label, value: protection / annuity / BASIS_POINT, error: error / BASIS_POINT };
}

async function simulatePrices(
  job: Job,
  product: Product,
  underlying: Underlying,
  model: Model,
  engine: Engine,
): Promise<{ prices: Price[]; paths: number }> {
  job.report({ fraction: 0 });
  const plan = await job.run(PRICE_SIMULATION.planning, {
    product,
    ...loanByLoan(underlying, model),
    sampling: engine.sampling,
  });
  const pricesOf = (sums: readonly Sums[]): Price[] => simulatedPrices(plan, sums);
  const sums = await simulate(job, PRICE_SIMULATION, plan, engine, {
    estimate: (soFar) => runningSpread(product, pricesOf(soFar)),
    error: (soFar) => pricesOf(soFar).reduce((most, { error }) => Math.max(most, error), 0),
  });
  return { prices: pricesOf(sums), paths: sums.length > 0 ? pathsIn(sums[0]) : USUAL_PATHS };
}

/** Under simulation, every market and model draws the same random numbers, so that differences are steady. */
export async function priceDeal(
  job: Job,
  { product, underlyings, model: stated }: Pick<PriceRequest, "product" | "underlyings" | "model">,
  engine: Engine,
): Promise<Priced> {
  const model = engine.factors === undefined ? stated : await modelWithFactors(job, stated, engine);
  const method = chooseMethod(engine, model, underlyings[0]);
  if (method !== "montecarlo") {
    return {
      prices: await job.run(PRICE_TASK, { product, underlyings, model, method, accuracy: engine.accuracy }),
      method,
    };
  }
  const prices: Price[][] = [];
  let paths = 0;
  for (const [done, underlying] of underlyings.entries()) {
    const part = partOf(job, ({ fraction }) => job.report({ fraction: (done + fraction) / underlyings.length }));
    const found = await simulatePrices(underlyings.length > 1 ? part : job, product, underlying, model, engine);
    prices.push(found.prices);
    paths = Math.max(paths, found.paths);
  }
  return { prices, method, paths };
}

export async function findDistribution(job: Job, stated: HorizonRequest, engine: Engine): Promise<Distribution> {
  const request =
    engine.factors === undefined ? stated : { ...stated, model: await modelWithFactors(job, stated.model, engine) };
  const method = chooseMethod(engine, request.model, request.underlying);
  if (method !== "montecarlo") return job.run(DISTRIBUTION_TASK, { ...request, method });
  job.report({ fraction: 0 });
  const plan = await job.run(HORIZON_SIMULATION.planning, {
    ...request,
    ...loanByLoan(request.underlying, request.model),
    sampling: engine.sampling,
  });
  return simulatedDistribution(plan, await simulate(job, HORIZON_SIMULATION, plan, engine));
}
