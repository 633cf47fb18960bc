import { resolve } from "../../engine/market/underlying";
import type { Price } from "../../engine/pricing/price";
import { type NameRisk, nameRisks } from "../../engine/risk/sensitivities/name-risk";
import type { GradientRequest, Holding } from "../../engine/risk/sensitivities/position";
import { gradientsByQuadrature } from "../../engine/risk/sensitivities/quadrature/name-gradients";
import {
  type Discretisation,
  type Discretised,
  discretise,
  holdingRequest,
  valueOnMesh,
} from "../../engine/risk/sensitivities/quadrature/scenario-values";
import { type RiskPlan, type SimulatedRiskRequest, planRisk } from "../../engine/risk/sensitivities/simulated/plan";
import {
  type RiskRun,
  type SimulatedRisk,
  gradientCost,
  simulatedRisk,
  sumGradients,
} from "../../engine/risk/sensitivities/simulated/run";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";
import { simulation } from "./simulation";

const prices =
  (count: number) =>
  ({ underlying, model }: Holding): number =>
    count * quadratureCost(underlying, model, "quadrature");

export const NAME_RISK_TASK: Task<GradientRequest & Holding, (NameRisk | undefined)[]> = {
  name: "name-risk",
  cost: prices(5),
  *steps(request, context) {
    return nameRisks(
      request.underlying,
      yield* gradientsByQuadrature(request, resolve(request.underlying, context), context),
      context,
    );
  },
};

export const DISCRETISE_TASK: Task<Holding & { readonly price: Price; readonly relative: number }, Discretised> = {
  name: "discretise",
  cost: prices(2),
  steps: (request, context) => discretise(holdingRequest(request, context), [request.price], request.relative, context),
  hasShortSteps: true,
};

export const SCENARIO_TASK: Task<Holding & Discretisation, number> = {
  name: "scenario",
  cost: prices(1.3),
  steps: valueOnMesh,
};

export const RISK_SIMULATION = simulation<SimulatedRiskRequest, RiskPlan>("risk", planRisk, sumGradients, gradientCost);

export const RISK_RESULT_TASK: Task<RiskRun, SimulatedRisk> = {
  name: "simulated-risk",
  cost: ({ underlying }) => 0.5 * underlying.pool.members.length,
  steps: simulatedRisk,
};

export const SENSITIVITY_TASKS: readonly Task<never, unknown>[] = [
  NAME_RISK_TASK,
  DISCRETISE_TASK,
  SCENARIO_TASK,
  RISK_SIMULATION.planning,
  RISK_SIMULATION.summing,
  RISK_RESULT_TASK,
];
