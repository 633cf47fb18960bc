import { type NameRisk, nameRisks } from "../../engine/risk/sensitivities/name-risk";
import { type SlopeRequest, slopesByQuadrature } from "../../engine/risk/sensitivities/name-slopes";
import type { Holding } from "../../engine/risk/sensitivities/position";
import { type Discretisation, discretise, valueOnMesh } from "../../engine/risk/sensitivities/scenario-values";
import { type RiskPlan, type SimulatedRiskRequest, planRisk } from "../../engine/risk/sensitivities/simulated/plan";
import type { RiskRun, SimulatedRisk } from "../../engine/risk/sensitivities/simulated/run";
import { simulatedRisk, slopeCost, sumSlopes } from "../../engine/risk/sensitivities/simulated/run";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";
import { simulation } from "./simulation";

const prices =
  (count: number) =>
  ({ quotes, model }: Holding): number =>
    count * quadratureCost(quotes, model, "quadrature");

export const NAME_RISK_TASK: Task<SlopeRequest, (NameRisk | undefined)[]> = {
  name: "name-risk",
  cost: prices(5),
  *steps(request) {
    return nameRisks(request.quotes, yield* slopesByQuadrature(request));
  },
};

export const DISCRETISE_TASK: Task<Parameters<typeof discretise>[0], Discretisation> = {
  name: "discretise",
  cost: prices(4),
  steps: discretise,
};

export const SCENARIO_TASK: Task<Holding & Discretisation, number> = {
  name: "scenario",
  cost: prices(4),
  steps: valueOnMesh,
};

export const RISK_SIMULATION = simulation<SimulatedRiskRequest, RiskPlan>("risk", planRisk, sumSlopes, slopeCost);

export const RISK_RESULT_TASK: Task<RiskRun, SimulatedRisk> = {
  name: "simulated-risk",
  cost: ({ quotes }) => 0.5 * quotes.names.length,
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
