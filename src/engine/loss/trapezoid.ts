import type { Factors } from "../copulas/factor-form";
import type { SmoothDensity } from "../math/measure";
import type { Steps } from "../steps";
import { type Expectation, type Nodes, type Sampler, largestSize } from "./integrand";
import { slopesOf } from "./slopes";

const MOST_HALVINGS = 4;
/** Plans are made for sharpnesses and errors rounded to these fractions of a doubling, so that they can be kept. */
const SHARPNESS_GRADES = 16;
const ERROR_GRADES = 2;
const PLANS_KEPT = 512;

/**
 * How the rule's error falls as its step does: as exp(−c / step²) where the integrand is entire and of Gaussian
 * growth, and otherwise at least as exp(−c / step).
 */
export type Convergence = "gaussian" | "geometric";

/** A trapezoid rule chosen before any payoff is seen. Errors are relative to the largest payoff. */
export interface TrapezoidPlan {
  readonly step: number;
  readonly low: number;
  readonly high: number;
  /** The error from outside `low` and `high`. */
  readonly tails: number;
  /** The widest gap to the rule of twice the step that the plan can explain. */
  readonly explicable: number;
  /** The part of such a gap that may be left as error. */
  readonly left: number;
  /** All the nodes at first, and then those that each halving adds. */
  nodes(halvings: number): Nodes;
}

/** Past this many nodes, panels that adapt beat an even step. */
export const MOST_EVEN_NODES = 600;

/** One over the width of the narrowest feature that a payoff can have along this factor. */
export function sharpnessAlong(factor: Factors): number {
  return "link" in factor ? slopesOf(factor).sharpness : factor.sharpness;
}

/** Where the mass beyond falls to `mass`, on one side. Past any chord, a log-concave density falls faster than it. */
function tailStart({ density }: SmoothDensity, stride: number, mass: number): number {
  let near = 0;
  let far = 3 * stride;
  const excess = (x: number): number => Math.log((density(x) * Math.abs(x)) / Math.log(density(0) / density(x)) / mass);
  while (excess(far) > 0) [near, far] = [far, 2 * far];
  for (let halving = 0; halving < 7; halving++) {
    const middle = (near + far) / 2;
    if (excess(middle) > 0) near = middle;
    else far = middle;
  }
  return far;
}

interface Reach {
  readonly low: number;
  readonly high: number;
  readonly least: number;
}

/** The node just outside either end is left out too, if its weight is below `least`. */
function nodesOf({ density }: SmoothDensity, { low, high, least }: Reach, step: number, oddOnly: boolean): Nodes {
  const nodes: Nodes = { points: [], weights: [], checks: [] };
  for (let j = Math.floor(low / step); j <= Math.ceil(high / step); j++) {
    if (oddOnly && j % 2 === 0) continue;
    const weight = step * density(j * step);
    if (weight < least && (j * step < low || j * step > high)) continue;
    nodes.points.push(j * step);
    nodes.weights.push(weight);
    nodes.checks.push(j % 2 === 0 ? -weight : weight);
  }
  return nodes;
}

/**
 * A feature of width σ leaves an error of exp(−depth), where depth = 2π²σ² / step². Twice the step has a quarter of
 * that depth, or at most half if convergence is only geometric. The estimate allows many times what follows.
 */
function makePlan(
  density: SmoothDensity,
  sharpness: number,
  error: number,
  growth: number,
  convergence: Convergence,
): TrapezoidPlan {
  const depth = (convergence === "gaussian" ? 0 : 2) - Math.log(error);
  const ownStep = density.step(Math.exp(-depth));
  const step = 1 / Math.sqrt(1 / ownStep ** 2 + (sharpness ** 2 * depth) / (2 * Math.PI ** 2));
  const tails = 0.2 * error;
  const mass = tails / (3 * growth);
  const [low, high] = [tailStart(density, -ownStep, mass), tailStart(density, ownStep, mass)];
  const reach = { low, high, least: mass / 2 };
  let first: Nodes | undefined;
  return {
    step,
    low,
    high,
    tails,
    explicable: 2 * Math.exp(-depth / 4),
    left: Math.min(1, convergence === "gaussian" ? 8 * Math.exp(-0.72 * depth) : 30 * Math.exp(-depth / 2)),
    nodes: (halvings) =>
      halvings === 0
        ? (first ??= nodesOf(density, reach, step, false))
        : nodesOf(density, reach, step / 2 ** halvings, true),
  };
}

const plans = new WeakMap<SmoothDensity, Map<number, TrapezoidPlan>>();

/** `error` is relative to the largest payoff, which may be `growth` times as large in the tails. */
export function planTrapezoid(
  density: SmoothDensity,
  sharpness: number,
  error: number,
  growth = 1,
  convergence: Convergence = "geometric",
): TrapezoidPlan {
  const sharp = Math.ceil(SHARPNESS_GRADES * Math.log2(1 + sharpness));
  const exact = Math.ceil(-ERROR_GRADES * Math.log2(error));
  const grown = Math.ceil(Math.log2(growth));
  const key = ((sharp * 1024 + exact) * 256 + grown) * 2 + Number(convergence === "gaussian");
  let known = plans.get(density);
  if (!known || known.size >= PLANS_KEPT) plans.set(density, (known = new Map()));
  let plan = known.get(key);
  if (!plan) {
    plan = makePlan(
      density,
      2 ** (sharp / SHARPNESS_GRADES) - 1,
      2 ** (-exact / ERROR_GRADES),
      2 ** grown,
      convergence,
    );
    known.set(key, plan);
  }
  return plan;
}

/** The trapezoid rule, halving its step until the tolerance is met. A gap that the plan cannot explain counts whole. */
export function* trapezoid(plan: TrapezoidPlan, sample: Sampler, tolerance: number, bound: number): Steps<Expectation> {
  const { values, errors, checks: gaps } = yield* sample(plan.nodes(0), tolerance);
  for (let halvings = 0; ;) {
    const widest = largestSize(gaps);
    const share = widest > bound * plan.explicable ? 1 : plan.left;
    if (share * widest <= tolerance || halvings === MOST_HALVINGS) {
      for (let j = 0; j < errors.length; j++) errors[j] += share * Math.abs(gaps[j]) + bound * plan.tails;
      return { values, errors };
    }
    const added = yield* sample(plan.nodes(++halvings), tolerance / 2);
    for (let j = 0; j < values.length; j++) {
      gaps[j] = added.values[j] - values[j] / 2;
      values[j] += gaps[j];
      errors[j] = errors[j] / 2 + added.errors[j];
    }
  }
}
