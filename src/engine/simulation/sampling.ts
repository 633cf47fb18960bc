/** How paths are drawn. */
export interface Sampling {
  readonly sampler: "sobol" | "random";
  readonly seed: number;
  readonly importance: boolean | "auto";
}

/** Sobol points have no error of their own, so a run is this many independent ones, and their spread gives it. */
export const REPLICATES = 32;

/** The paths from `start` up to `end` of a run. They are dealt in turn to the replicates. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** How many of a run's first `paths` paths are this replicate's. */
export function dealtTo(replicate: number, paths: number): number {
  return Math.floor((paths + REPLICATES - 1 - replicate) / REPLICATES);
}
