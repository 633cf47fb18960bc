import type { Copula } from "../../copulas/copula";
import type { MarginLaw } from "./margins";

export const CHANGE_KINDS = ["abs", "rel", "log"] as const;
export const TRUNCATIONS = ["both", "lower"] as const;

/** A change x takes the intensity λ to λ + x, λ(1 + x) or λ exp x. */
export type ChangeKind = (typeof CHANGE_KINDS)[number];
/** A fall is always smaller than the intensity. With `both`, a rise is no larger than it. */
export type Truncation = (typeof TRUNCATIONS)[number];

/** Random changes of all names' intensities at once. As everywhere, a low uniform is bad news: a rise. */
export interface ChangeLaw {
  readonly kind: ChangeKind;
  readonly truncation: Truncation;
  readonly margins: readonly MarginLaw[];
  readonly copula: Copula;
}

/** Deuß's copula- and default-dependent intensity model (chapter 10). */
export interface IntensityModel {
  readonly intensities: readonly number[];
  /** At the end of every whole step. */
  readonly changes: ChangeLaw;
  /** Of the survivors, at every default. */
  readonly jumps: ChangeLaw | undefined;
  /** In years. */
  readonly step: number;
  readonly horizon: number;
}

/** A name with this intensity defaults within days. Without a ceiling, heavy-tailed log changes would have no mean. */
export const HIGHEST_INTENSITY = 100;

/** The steps up to the horizon. The last may be short, and then ends without a change. */
export function stepCounts({ step, horizon }: Pick<IntensityModel, "step" | "horizon">): {
  whole: number;
  all: number;
} {
  const ratio = horizon / step;
  return { whole: Math.floor(ratio * (1 + 1e-12)), all: Math.ceil(ratio * (1 - 1e-12)) };
}

export function constantDefaultProbability(intensity: number, horizon: number): number {
  return -Math.expm1(-intensity * horizon);
}

/** Every `rows`th level of a series, counted both ways from the one at `start`. */
export function everyNth(levels: Float64Array, rows: number, start: number): Float64Array {
  return levels.filter((_, row) => (start - row) % rows === 0);
}

export function changesOf(levels: Float64Array, kind: ChangeKind): Float64Array {
  return levels.slice(1).map((level, row) => {
    const before = levels[row];
    return kind === "abs" ? level - before : kind === "rel" ? level / before - 1 : Math.log(level / before);
  });
}
