import type { Line } from "../copulas/factor-form";
import type { Steps } from "../steps";

/** Values of a factor. Summing with `checks` gives the difference between the rule and a coarser one inside it. */
export interface Nodes {
  readonly points: number[];
  readonly weights: number[];
  readonly checks: number[];
}

/** Expected values, each with an estimated bound on its error. */
export interface Estimate {
  readonly values: number[];
  readonly errors: number[];
}

/** Weighted sums over some nodes. `errors` are those of the summands, not of the rule. */
export interface Sums extends Estimate {
  readonly checks: number[];
}

/** Several payoffs of names that are independent given the factors. */
export interface Integrand {
  readonly size: number;
  /** No payoff is larger than about this. */
  readonly bound: number;
  /** What it may reach far out in a factor's tails, where that is more. */
  readonly tailBound?: number;
  /** The most that one default can change a payoff. Without it, nodes at which no name defaults are not merged. */
  readonly effect?: number;
  /** The rough time of one node in nanoseconds, by which long work is paused. */
  readonly nodeCost: number;
  /** Whether it uses the derivatives of the conditional probabilities. */
  readonly differentiates: boolean;
  sum(line: Line, nodes: Nodes, tolerance: number): Sums;
}

/** Sums whatever lies inside a factor over some of its nodes. */
export type Sampler = (nodes: Nodes, tolerance: number) => Steps<Sums>;

/** V8 stores a list as doubles once it has held a fraction, and its slices too. Lists of whole numbers are remade. */
const ZEROS = [0.5].fill(0);

export function zeros(size: number): number[] {
  while (ZEROS.length < size) ZEROS.push(0);
  return ZEROS.slice(0, size);
}

/** target += scale × source. */
export function addScaled(target: number[], source: readonly number[], scale = 1): void {
  for (let j = 0; j < target.length; j++) target[j] += scale * source[j];
}

export function addEstimate(target: Estimate, source: Estimate): void {
  addScaled(target.values, source.values);
  addScaled(target.errors, source.errors);
}

export function largestSize(values: readonly number[]): number {
  let largest = 0;
  for (let j = 0; j < values.length; j++) largest = Math.max(largest, Math.abs(values[j]));
  return largest;
}
