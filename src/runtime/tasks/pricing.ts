import { contractCount } from "../../engine/products/deal";
import { type Distribution, type HorizonRequest, distributionByQuadrature } from "../../engine/products/horizon";
import { type Price, type PriceRequest, priceByQuadrature } from "../../engine/products/price";
import type { MarketQuotes } from "../../engine/market/quotes";
import type { Model } from "../../engine/products/tranche";
import type { Task } from "../task";

/** Roughly how many times a one-factor Gaussian's time each family takes. */
const EFFORT: Readonly<Record<string, number>> = { gaussian: 1, independent: 0.1, clayton: 3, t: 25, "double-t": 40 };

/** The rough milliseconds of one price by quadrature. */
export function quadratureCost({ names }: MarketQuotes, model: Model, method: string): number {
  const [first] = names;
  const isEven = names.every(({ recovery, notional }) => recovery === first.recovery && notional === first.notional);
  const effort = "points" in model ? 4 : (EFFORT[model.family] ?? 10) * 20 ** ((model.loadings?.[0].length ?? 1) - 1);
  const tenors = first.credit && "points" in first.credit ? first.credit.points.length : 1;
  const size = names.length / 125;
  return (0.1 + 0.5 * size ** 1.7) * effort * Math.sqrt(tenors) * (isEven ? 1 : 10) * (method === "fft" ? 30 : 1);
}

export const PRICE_TASK: Task<PriceRequest, Price[][]> = {
  name: "price",
  cost: ({ deal, markets, model, method }) =>
    markets.length * (quadratureCost(markets[0], model, method) + 0.005 * contractCount(deal)),
  steps: priceByQuadrature,
};

export const DISTRIBUTION_TASK: Task<HorizonRequest, Distribution> = {
  name: "distribution",
  cost: ({ quotes, model, method }) => quadratureCost(quotes, model, method) * ("points" in model ? 10 : 0.5),
  steps: distributionByQuadrature,
};

export const PRICING_TASKS: readonly Task<never, unknown>[] = [PRICE_TASK, DISTRIBUTION_TASK];
