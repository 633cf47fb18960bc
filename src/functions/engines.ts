// Sends a deal to the engine that serves it.
import type { Engine, Method } from "../cells/pricing/method";
import type { Distribution, HorizonRequest } from "../engine/products/horizon";
import type { Price, PriceRequest } from "../engine/products/price";
import type { Job } from "../runtime/task";
import { DISTRIBUTION_TASK, PRICE_TASK } from "../runtime/tasks/pricing";

export interface Priced {
  /** For each market, then each contract. */
  readonly prices: Price[][];
  readonly method: Method;
}

function chooseMethod({ method }: Engine): Method {
  return method === "auto" ? "quadrature" : method;
}

export async function priceDeal(
  job: Job,
  { deal, markets, model }: Pick<PriceRequest, "deal" | "markets" | "model">,
  engine: Engine,
): Promise<Priced> {
  const method = chooseMethod(engine);
  return { prices: await job.run(PRICE_TASK, { deal, markets, model, method, accuracy: engine.accuracy }), method };
}

export function findDistribution(
  job: Job,
  request: Omit<HorizonRequest, "method">,
  engine: Engine,
): Promise<Distribution> {
  return job.run(DISTRIBUTION_TASK, { ...request, method: chooseMethod(engine) });
}
