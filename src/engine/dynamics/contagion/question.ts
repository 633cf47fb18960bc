/** What is known of the names at one time, on the scale of their own default probabilities. */
export interface Observed {
  /** By its default for a name that has defaulted, else by now. All lie inside (0, 1). */
  readonly probabilities: readonly number[];
  /** The same, but by the end of the horizon for the survivors. */
  readonly later: readonly number[];
  /** The positions of the names that are alive, ascending. */
  readonly survivors: readonly number[];
}

/** What is asked of the survivors: each one's hazard and survival, the chance that all last, or the effect of one more default. */
export type Question = "names" | "joint" | "jumps";

/**
 * The answer, by survivor. A unit hazard is a conditional hazard by the name's own default probability instead of by time.
 * What was not asked for may be empty.
 */
export interface ConditionalSurvival {
  readonly unitHazards: readonly number[];
  readonly survivals: readonly number[];
  readonly joint: number;
  /** [i][j] is i's unit hazard just after j defaults. The diagonal means nothing. */
  readonly jumps: readonly (readonly number[])[];
  /** The relative standard error of each unit hazard, or the largest in each row of jumps, or that of the joint chance. */
  readonly errors: readonly number[];
}

export const NOTHING_ASKED: ConditionalSurvival = { unitHazards: [], survivals: [], joint: 1, jumps: [], errors: [] };

/** For a copula that has no factor form. Without `paths`, the size of the question decides. */
export interface ContagionSampling {
  readonly paths: number | undefined;
  readonly seed: number;
}
