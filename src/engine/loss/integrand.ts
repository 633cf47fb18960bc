import type { InnerFactor } from "../copulas/factor-form";
import type { Steps } from "../steps";

/** Values of a factor. Summing with `checks` gives the difference between the rule and a coarser one inside it. */
export interface Nodes {
  readonly points: number[];
  readonly weights: number[];
  readonly checks: number[];
}

/** Expected values, each with an estimated bound on its error. */
export interface Expectation {
  readonly values: number[];
  readonly errors: number[];
}

/** Weighted sums over some nodes. `errors` are those of the summands, not of the rule. */
export interface NodeSums extends Expectation {
  readonly checks: number[];
}

/** Distributions on a lattice, summed over some nodes. They are good until the kernels next run. */
export interface DistributionSums {
  /** Blocks of `stride` states: the sums and their checks, then those of the flow if there is one. */
  readonly blocks: ArrayLike<number>;
  readonly start: number;
  readonly stride: number;
  /** The mass that was left out as negligible, or may have been lost to rounding. */
  readonly lost: number;
}

/** Several payoffs of names that are independent given the factors. */
export interface Integrand {
  readonly size: number;
  /** No payoff is larger than about this. */
  readonly bound: number;
  /** What it may reach far out in a factor's tails, where that is more. */
  readonly tailBound?: number;
  /**
   * The most that a payoff can change for each default expected at a node. Without it, nodes at which no name
   * defaults are not merged.
   */
  effect?(factor: InnerFactor): number;
  /** How many loans a row stands for on average, which sharpens the payoff along a factor. */
  readonly crowd?: number;
  /** The rough time of one node in nanoseconds, by which long work is paused. */
  readonly nodeCost: number;
  /** Whether it uses the derivatives of the conditional probabilities. */
  readonly differentiates: boolean;
  sum(factor: InnerFactor, nodes: Nodes, tolerance: number): NodeSums;
}

/** Sums whatever lies inside a factor over some of its nodes. */
export type Sampler = (nodes: Nodes, tolerance: number) => Steps<NodeSums>;

/** V8 stores a list as doubles once it has held a fraction, and its slices too. Lists of whole numbers are remade. */
const ZEROS = [0.5].fill(0);

export function zeros(size: number): number[] {
  while (ZEROS.length < size) ZEROS.push(0);
  return ZEROS.slice(0, size);
}

/** A copy that V8 holds as doubles, however the original was made: see `math/lists.ts`. */
export function unboxed(values: ArrayLike<number>): number[] {
  const copy = zeros(values.length);
  Array.from(values).forEach((value, j) => (copy[j] = value));
  return copy;
}

/** target += scale × source. */
export function addScaled(target: number[], source: readonly number[], scale = 1): void {
  for (let j = 0; j < target.length; j++) target[j] += scale * source[j];
}

export function addExpectation(target: Expectation, source: Expectation): void {
  addScaled(target.values, source.values);
  addScaled(target.errors, source.errors);
}

export function largestSize(values: readonly number[]): number {
  let largest = 0;
  for (let j = 0; j < values.length; j++) largest = Math.max(largest, Math.abs(values[j]));
  return largest;
}
