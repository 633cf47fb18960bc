import { familyOf } from "../../engine/copulas/families";
import type { CreditRequest, CreditRisk } from "../../engine/risk/credit/exposures";
import { creditRiskByQuadrature } from "../../engine/risk/credit/quadrature";
import { planCreditRisk, sumCreditPaths } from "../../engine/risk/credit/simulation";
import type { Task } from "../task";
import { simulation } from "./simulation";

export const CREDIT_RISK_TASK: Task<CreditRequest, CreditRisk> = {
  name: "credit-risk",
  cost: ({ underlying, copula, byName }) =>
    (20 + 0.05 * underlying.pool.members.length) * Math.max(familyOf(copula.family).effort.price, 1) * (byName ? 3 : 1),
  steps: creditRiskByQuadrature,
};

export const CREDIT_RISK_SIMULATION = simulation("credit-risk", planCreditRisk, sumCreditPaths);

export const CREDIT_RISK_TASKS: readonly Task<never, unknown>[] = [
  CREDIT_RISK_TASK,
  CREDIT_RISK_SIMULATION.planning,
  CREDIT_RISK_SIMULATION.summing,
];
