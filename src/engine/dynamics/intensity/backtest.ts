import { mean, sum } from "../../math/lists";

/** How a forecast of an intensity fared against what came (Deuß, sections 11.2.4 and 11.2.5). */
export interface Score {
  /** The mean of |forecast − real| / real. */
  readonly deviation: number;
  /** The first step, from 1, at which that is above the limit. Undefined where it never is. */
  readonly exitTime: number | undefined;
}

/** Both paths hold the intensity at the end of each step. */
export function scoreForecast(forecast: readonly number[], real: readonly number[], limit: number): Score {
  const deviations = real.map((intensity, step) => Math.abs(forecast[step] - intensity) / intensity);
  // Round quotes often lie on the limit exactly, and rounding must not put them past it.
  const exit = deviations.findIndex((deviation) => deviation > limit * (1 + 1e-12));
  return { deviation: mean(deviations), exitTime: exit < 0 ? undefined : exit + 1 };
}

/** The default probability along a known path. As in the model, each step has the intensity of its start. */
export function realDefaultProbability(start: number, real: readonly number[], step: number): number {
  return -Math.expm1(-step * (start + sum(real.slice(0, -1))));
}
