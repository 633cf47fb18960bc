import { familyOf } from "../../engine/copulas/families";
import type { RainbowPrice } from "../../engine/rainbow/option";
import { type RainbowRequest, rainbowByQuadrature } from "../../engine/rainbow/quadrature";
import { planRainbow, sumRainbowPaths } from "../../engine/rainbow/simulation";
import type { Task } from "../task";
import { simulation } from "./simulation";

export const RAINBOW_TASK: Task<RainbowRequest, RainbowPrice[]> = {
  name: "rainbow",
  cost: ({ assets, copula }) =>
    (2 + 0.2 * assets.length) * familyOf(copula.family).effort.price * 20 ** ((copula.loadings?.[0].length ?? 1) - 1),
  steps: rainbowByQuadrature,
};

export const RAINBOW_SIMULATION = simulation("rainbow", planRainbow, sumRainbowPaths);

export const RAINBOW_TASKS: readonly Task<never, unknown>[] = [
  RAINBOW_TASK,
  RAINBOW_SIMULATION.planning,
  RAINBOW_SIMULATION.summing,
];
