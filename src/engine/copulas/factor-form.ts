import type { Link } from "../math/link";
import type { Measure } from "../math/measure";

/** One summand of the conditional default probabilities: share × link(offsets[i] + slopes[i] × x). */
export interface Term {
  readonly share: number;
  readonly offsets: Float64Array;
  readonly slopes: Float64Array;
  /** ∂offsets[i] / ∂(name i's own default probability). */
  gains(): Float64Array;
}

/** The innermost factor x. Once it is known, names default independently. */
export interface Line {
  readonly measure: Measure;
  readonly link: Link;
  readonly terms: readonly Term[];
}

/** A further factor, outside the innermost: Student's scale, a second Gaussian factor, a mixture's state. */
export interface OuterFactor {
  readonly measure: Measure;
  given(x: number): Factors;
}

export type Factors = Line | OuterFactor;

/** The factors of a copula at one date, given each name's own probability of default by then. */
export type FactorForm = (probabilities: Float64Array) => Factors;
