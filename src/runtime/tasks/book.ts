import { type NetRequest, netGradients } from "../../engine/book/net-gradient";
import { type NetRisk, type NetRiskRequest, netRisks } from "../../engine/book/net-risk";
import { type BatchRequest, discretiseBatch, priceBatch } from "../../engine/book/price-batch";
import { calibrate } from "../../engine/market/market";
import type { Obligor } from "../../engine/market/obligor";
import type { MarketQuotes } from "../../engine/market/quotes";
import type { Price } from "../../engine/pricing/price";
import type { NameGradient } from "../../engine/risk/sensitivities/name-risk";
import type { Discretisation } from "../../engine/risk/sensitivities/quadrature/scenario-values";
import { inOneGo } from "../../engine/steps";
import type { Task } from "../task";
import { poolCost } from "./pricing";

/** Apart from the pricers, so that each name is bootstrapped once however many pools hold it. */
export const CURVES_TASK: Task<MarketQuotes, readonly Obligor[]> = {
  name: "curves",
  cost: ({ names }) => 0.01 * names.length,
  steps: (market, context) => inOneGo(() => calibrate(market, context).obligors),
};

export function batchCost({ obligors, tranched, terms, method }: BatchRequest): number {
  if (!tranched) return 0.001 * obligors.length * terms.length;
  const isEven = obligors.every(
    ({ recovery, notional }) => recovery === obligors[0].recovery && notional === obligors[0].notional,
  );
  const one = poolCost(
    { size: obligors.length, tenors: obligors[0].hazard.rates.length, isEven },
    tranched.model,
    method,
  );
  return one + (tranched.model.kind === "skew" ? one / 4 : 0.005) * tranched.product.contracts.length;
}

export const BATCH_TASK: Task<BatchRequest, Price[][]> = { name: "batch", cost: batchCost, steps: priceBatch };

export const BATCH_MESH_TASK: Task<BatchRequest, Discretisation> = {
  name: "batch-mesh",
  cost: (request) => 4 * batchCost(request),
  steps: discretiseBatch,
};

export const NET_GRADIENT_TASK: Task<NetRequest, (NameGradient | undefined)[]> = {
  name: "net-gradient",
  cost: (request) => 8 * batchCost(request),
  steps: netGradients,
};

export const NET_RISK_TASK: Task<NetRiskRequest, (NetRisk | undefined)[]> = {
  name: "net-risk",
  cost: ({ market }) => 0.03 * market.names.length,
  steps: (request, context) => inOneGo(() => netRisks(request, context)),
};

export const BOOK_TASKS: readonly Task<never, unknown>[] = [
  CURVES_TASK,
  BATCH_TASK,
  BATCH_MESH_TASK,
  NET_GRADIENT_TASK,
  NET_RISK_TASK,
];
