import { familyOf } from "../../engine/copulas/families";
import type { QuadratureMethod } from "../../engine/loss/payoffs";
import type { Underlying } from "../../engine/market/underlying";
import type { Distribution, HorizonRequest } from "../../engine/pricing/distribution";
import { MOST_RECURSED } from "../../engine/pricing/loans/loan-total";
import type { Model } from "../../engine/pricing/model";
import type { Price } from "../../engine/pricing/price";
import { distributionByQuadrature } from "../../engine/pricing/quadrature/distribution";
import { type PriceRequest, priceByQuadrature } from "../../engine/pricing/quadrature/price";
import type { Task } from "../task";

/** The rough milliseconds of one price by quadrature. */
export function quadratureCost({ market: { names }, pool }: Underlying, model: Model, method: string): number {
  const { members, notionals } = pool;
  const first = names[members[0]];
  const isEven = members.every(
    (i, member) => names[i].recovery === first.recovery && notionals[member] === notionals[0],
  );
  const tenors = first.credit && "points" in first.credit ? first.credit.points.length : 1;
  return poolCost({ size: members.length, tenors, isEven }, model, method) + (pool.counts || pool.ends ? 20 : 0);
}

/** The same for a pool of this size, whose names have so many tenors and may all lose the same. */
export function poolCost(
  { size, tenors, isEven }: { size: number; tenors: number; isEven: boolean },
  model: Model,
  method: string,
): number {
  const effort =
    model.kind === "skew"
      ? 2
      : familyOf(model.copula.family).effort.price * 20 ** ((model.copula.loadings?.[0].length ?? 1) - 1);
  return (
    (0.1 + 0.5 * (Math.min(size, MOST_RECURSED) / 125) ** 1.7 * Math.max(size / MOST_RECURSED, 1)) *
    effort *
    Math.sqrt(tenors) *
    (isEven ? 1 : 10) *
    (method === "fft" ? 30 : 1)
  );
}

export const PRICE_TASK: Task<PriceRequest, Price[][]> = {
  name: "price",
  cost: ({ product, underlyings, model, method }) =>
    underlyings.length * (quadratureCost(underlyings[0], model, method) + 0.005 * product.contracts.length),
  steps: priceByQuadrature,
  hasShortSteps: true,
};

export const DISTRIBUTION_TASK: Task<HorizonRequest & { readonly method: QuadratureMethod }, Distribution> = {
  name: "distribution",
  cost: ({ underlying, model, method }) =>
    quadratureCost(underlying, model, method) * (model.kind === "skew" ? 10 : 0.5),
  steps: distributionByQuadrature,
};

export const PRICING_TASKS: readonly Task<never, unknown>[] = [PRICE_TASK, DISTRIBUTION_TASK];
