import { type Contagion, contagion, type ContagionRequest } from "../../engine/dynamics/contagion";
import { stepCounts } from "../../engine/dynamics/intensity-model";
import { type BlockRequest, simulateBlock, type Tally } from "../../engine/dynamics/intensity-tally";
import { fitStable } from "../../engine/fitting/margins";
import type { StableParameters } from "../../engine/math/stable";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";

export const CONTAGION_TASK: Task<ContagionRequest, Contagion> = {
  name: "contagion",
  cost: ({ quotes, copula }) =>
    copula.matrix || copula.parameters.rho < 0
      ? 100 * quotes.names.length
      : 10 * quadratureCost(quotes, copula, "quadrature"),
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
