import { type Contagion, type ContagionRequest, contagion } from "../../engine/dynamics/contagion/contagion";
import { stepCounts } from "../../engine/dynamics/intensity/model";
import { type BlockRequest, type Tally, simulateBlock } from "../../engine/dynamics/intensity/tally";
import { fitStable } from "../../engine/fitting/margins";
import type { StableParameters } from "../../engine/math/distributions/stable";
import { modelOfCopula } from "../../engine/pricing/model";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";

export const CONTAGION_TASK: Task<ContagionRequest, Contagion> = {
  name: "contagion",
  cost: ({ underlying, copula }) =>
    copula.matrix || copula.parameters.rho < 0
      ? 100 * underlying.pool.members.length
      : 10 * quadratureCost(underlying, modelOfCopula(copula), "quadrature"),
  steps: contagion,
};

export const STABLE_CHANGES_TASK: Task<{ changes: Float64Array; label: string }, StableParameters> = {
  name: "stable-changes",
  cost: ({ changes }) => 200 + 0.05 * changes.length,
  steps: ({ changes, label }) => fitStable(changes, label),
};

export const INTENSITY_TASK: Task<BlockRequest, Tally> = {
  name: "intensity-paths",
  cost: ({ model, paths }) => 1 + 5e-5 * paths * model.intensities.length * stepCounts(model).all,
  steps: simulateBlock,
};

export const DYNAMICS_TASKS: readonly Task<never, unknown>[] = [CONTAGION_TASK, STABLE_CHANGES_TASK, INTENSITY_TASK];
