import type { SmoothDensity } from "../math/measure";
import type { Steps } from "../steps";
import { type Estimate, type Nodes, type Sampler, largestSize } from "./integrand";

const MOST_HALVINGS = 4;

/** A trapezoid rule chosen before any payoff is seen. */
export interface TrapezoidPlan {
  readonly density: SmoothDensity;
  readonly step: number;
  readonly low: number;
  readonly high: number;
  /** The relative error from outside `low` and `high`. */
  readonly tails: number;
  /** The step should leave a relative error of exp(−depth). */
  readonly depth: number;
}

/** Where the mass beyond falls to `mass`, on one side. Past any chord, a log-concave density falls faster than it. */
function tailStart({ density }: SmoothDensity, stride: number, mass: number): number {
  let near = 0;
  let far = 3 * stride;
  const excess = (x: number): number => Math.log((density(x) * Math.abs(x)) / Math.log(density(0) / density(x)) / mass);
  while (excess(far) > 0) [near, far] = [far, 2 * far];
  for (let halving = 0; halving < 5; halving++) {
    const middle = (near + far) / 2;
    if (excess(middle) > 0) near = middle;
    else far = middle;
  }
  return far;
}

/**
 * A feature of width σ leaves an error of exp(−2π²σ² / step²). `error` is relative to the largest payoff, which may
 * be `growth` times as large in the tails.
 */
export function planTrapezoid(density: SmoothDensity, sharpness: number, error: number, growth = 1): TrapezoidPlan {
  const depth = 3 - Math.log(error);
  const ownStep = density.step(Math.exp(-depth));
  const step = 1 / Math.sqrt(1 / ownStep ** 2 + (sharpness ** 2 * depth) / (2 * Math.PI ** 2));
  const tails = 0.1 * error;
  const mass = tails / (2 * growth);
  const [low, high] = [tailStart(density, -ownStep, mass), tailStart(density, ownStep, mass)];
  return { density, step, low, high, tails, depth };
}

/** The multiples of `step`: all of them, or the odd ones that halving the step adds. */
function nodesOf({ density, low, high }: TrapezoidPlan, step: number, oddOnly: boolean): Nodes {
  const nodes: Nodes = { points: [], weights: [], checks: [] };
  for (let j = Math.floor(low / step); j <= Math.ceil(high / step); j++) {
    if (oddOnly && j % 2 === 0) continue;
    const weight = step * density.density(j * step);
    nodes.points.push(j * step);
    nodes.weights.push(weight);
    nodes.checks.push(j % 2 === 0 ? -weight : weight);
  }
  return nodes;
}

/**
 * The trapezoid rule, halving its step until the tolerance is met. Its error falls at least geometrically, so it is
 * at most exp(−depth / 2) times the gap to the rule of twice the step. The estimate allows 30 times that, and takes
 * the whole gap where that is wider than the plan can explain.
 */
export function* trapezoid(plan: TrapezoidPlan, sample: Sampler, tolerance: number, bound: number): Steps<Estimate> {
  const explicable = 2 * bound * Math.exp(-plan.depth / 4);
  const convergence = Math.min(1, 30 * Math.exp(-plan.depth / 2));
  const { values, errors, checks: gaps } = yield* sample(nodesOf(plan, plan.step, false), tolerance);
  for (let halvings = 0, step = plan.step; ; halvings++) {
    const widest = largestSize(gaps);
    const share = widest > explicable ? 1 : convergence;
    if (share * widest <= tolerance || halvings === MOST_HALVINGS) {
      for (let j = 0; j < errors.length; j++) errors[j] += share * Math.abs(gaps[j]) + bound * plan.tails;
      return { values, errors };
    }
    step /= 2;
    const added = yield* sample(nodesOf(plan, step, true), tolerance / 2);
    for (let j = 0; j < values.length; j++) {
      gaps[j] = added.values[j] - values[j] / 2;
      values[j] += gaps[j];
      errors[j] = errors[j] / 2 + added.errors[j];
    }
  }
}
