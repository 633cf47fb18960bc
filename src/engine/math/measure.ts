import { stirlingRemainder } from "./logarithms";
import { remember } from "./remember";
import { normalDensity } from "./special";

/** Points that carry weight. */
export interface Atoms {
  readonly kind: "atoms";
  readonly points: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/** An analytic, log-concave density with its mode at 0, on which the trapezoid rule converges geometrically. */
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

/** A factor that does not vary. */
export const CONSTANT_MEASURE: Measure = [{ kind: "atoms", points: [0], weights: [1] }];

export const NORMAL_MEASURE: Measure = [
  { kind: "smooth", density: normalDensity, step: (error) => Math.PI * Math.sqrt(-2 / Math.log(error)) },
];

/** exp x − 1 − x, without cancellation near 0. */
function expExcess(x: number): number {
  if (Math.abs(x) > 0.5) return Math.expm1(x) - x;
  let sum = 0;
  for (let k = 2, term = x; k < 18; k++) sum += term *= x / k;
  return sum;
}

/** The logarithm of a gamma variable with this shape and a mean of 1. */
export const logGammaMeasure = remember((shape: number): Measure => {
  const peak = Math.sqrt(shape / (2 * Math.PI)) * Math.exp(-stirlingRemainder(shape));
  const density = (x: number): number => peak * Math.exp(-shape * expExcess(x));
  // On the line Im x = d the density's mass grows to (cos d)^−shape, and the error is that times exp(−2πd / step).
  const step = (error: number): number => {
    const depth = -Math.log(error);
    const d = Math.min(1.4, Math.atan(Math.sqrt((2 * depth) / shape)));
    return (2 * Math.PI * d) / (depth - 0.5 * shape * Math.log1p(-(Math.sin(d) ** 2)));
  };
  return [{ kind: "smooth", density, step }];
});

/** 0 and both signs of `first`, `first` × `ratio`, … up to `reach`, ascending. */
export function spreadingBreaks(first: number, reach: number, ratio = 3): number[] {
  const positive: number[] = [];
  for (let x = first; x < reach; x *= ratio) positive.push(x);
  positive.push(reach);
  return [...positive.map((x) => -x).reverse(), 0, ...positive];
}
