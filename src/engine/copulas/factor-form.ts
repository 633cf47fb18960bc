import type { Link } from "../math/link";
import type { Measure } from "../math/measure";

/** One summand of the conditional default probabilities: share × link(offsets[i] + slopes[i] × x). */
export interface Term {
  readonly share: number;
  readonly offsets: readonly number[];
  readonly slopes: readonly number[];
  /** ∂offsets[i] / ∂(name i's own default probability). */
  gains(): readonly number[];
  /** The derivatives of offsets[i] and slopes[i] by name i's loading, where it has exactly one. */
  loadingGains?(): { readonly offsets: readonly number[]; readonly slopes: readonly number[] };
}

/** The innermost factor x. Once it is known, names default independently. */
export interface InnerFactor {
  readonly measure: Measure;
  readonly link: Link;
  readonly terms: readonly Term[];
  /** Further parts of the measure, of no weight, on which the derivatives of an exact step sit. */
  edges?(): Measure;
}

/** A further factor, outside the innermost: Student's scale, a second Gaussian factor, a mixture's state. */
export interface OuterFactor {
  readonly measure: Measure;
  /** One over the width, in x, of the narrowest feature that a payoff can have. */
  readonly sharpness: number;
  /** Below this x, a payoff only nears its limit, as a power series in an exponential of x. */
  readonly levelsOff?: number;
  /** At most how many defaults are expected, given x. It only rises or only falls. */
  mostDefaults?(x: number): number;
  given(x: number): Factors;
}

export type Factors = InnerFactor | OuterFactor;

/** The factors of a copula at one date, given each name's own probability of default by then, inside (0, 1). */
export type FactorForm = (probabilities: readonly number[]) => Factors;

/**
 * The sharpness of a factor that moves the names' links at these slopes. The fraction in default has the spread
 * √(q(1 − q)/n), which is narrowest at q = ½, where it spans √(π/2n) of a link's argument. An inner factor that moves all
 * the links together, at the slope `blur`, widens that.
 */
export function sharpnessOf(slopes: readonly number[], blur = 0): number {
  let sum = 0;
  let largest = 0;
  for (const slope of slopes) {
    sum += slope * slope;
    largest = Math.max(largest, slope * slope);
  }
  return Math.sqrt(largest + (sum - largest) / (Math.PI / 2 + slopes.length * blur * blur));
}

/** Computes a value when it is first asked for, and once. */
export function lazily<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
