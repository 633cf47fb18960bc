/** Points that carry weight. */
export interface Atoms {
  readonly kind: "atoms";
  readonly points: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/** An analytic density with one scale and its mode at 0, on which the trapezoid rule converges geometrically. */
export interface SmoothDensity {
  readonly kind: "smooth";
  /** A trapezoid step that integrates the density alone to this error. */
  step(error: number): number;
  density(x: number): number;
}

/** A density with heavy tails or several scales, integrated on panels that start from `breaks`. */
export interface RoughDensity {
  readonly kind: "rough";
  readonly breaks: readonly number[];
  density(x: number): number;
}

/** The distribution of a factor: the sum of its parts. */
export type Measure = readonly (Atoms | SmoothDensity | RoughDensity)[];
