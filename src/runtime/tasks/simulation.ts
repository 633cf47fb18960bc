import type { PricingContext } from "../../engine/context";
import {
  type HorizonPlan,
  type SimulatedHorizonRequest,
  planHorizon,
  sumOutcomes,
} from "../../engine/pricing/simulation/distribution";
import { type PricePlan, type SimulatedPriceRequest, planPrice, sumLegs } from "../../engine/pricing/simulation/price";
import { type PathModel, pathCost } from "../../engine/simulation/model";
import type { Sums } from "../../engine/simulation/paths";
import type { Stretch } from "../../engine/simulation/sampling";
import type { Steps } from "../../engine/steps";
import type { Task } from "../task";

export interface Planned {
  readonly passes: readonly { readonly model: PathModel }[];
}

/** A simulation as two tasks: one that plans it, and one that sums a stretch of its paths for each pass. */
export interface Simulation<Request, Plan extends Planned> {
  readonly planning: Task<Request, Plan>;
  readonly summing: Task<{ readonly plan: Plan; readonly stretch: Stretch }, Sums[]>;
}

/** Trial runs and a matrix's root take a while, and the tables of a new copula cannot be paused. */
const PLANNING_COST = 10;

export function simulation<Request, Plan extends Planned>(
  name: string,
  plan: (request: Request, context: PricingContext) => Steps<Plan>,
  sum: (plan: Plan, stretch: Stretch) => Steps<Sums[]>,
  payoffCost: (plan: Plan) => number = () => 0,
): Simulation<Request, Plan> {
  return {
    planning: { name: `plan-${name}`, cost: () => PLANNING_COST, steps: plan },
    summing: {
      name: `sum-${name}`,
      cost: ({ plan: own, stretch: { start, end } }) =>
        own.passes.reduce((total, { model }) => total + (end - start) * (pathCost(model) + payoffCost(own)), 0),
      steps: (request) => sum(request.plan, request.stretch),
    },
  };
}

export const PRICE_SIMULATION = simulation<SimulatedPriceRequest, PricePlan>("price", planPrice, sumLegs);
export const HORIZON_SIMULATION = simulation<SimulatedHorizonRequest, HorizonPlan>("horizon", planHorizon, sumOutcomes);

export const SIMULATION_TASKS: readonly Task<never, unknown>[] = [PRICE_SIMULATION, HORIZON_SIMULATION].flatMap(
  ({ planning, summing }) => [planning, summing],
);
