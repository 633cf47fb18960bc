import type { Factors, InnerFactor, OuterFactor } from "../copulas/factor-form";
import { NORMAL_LINK } from "../math/link";
import { type Measure, NORMAL_MEASURE } from "../math/measure";
import type { Steps } from "../steps";
import { type Expectation, type Integrand, type Nodes, type Sampler, type NodeSums } from "./integrand";
import { addExpectation, addScaled, unboxed, zeros } from "./integrand";
import { breaksAlong, breaksBetween, panels } from "./panels";
import { mergeQuietNodes } from "./quiet-nodes";
import { withTailSqueezed } from "./squeezed-tail";
import { MOST_EVEN_NODES, planTrapezoid, sharpnessAlong, trapezoid } from "./trapezoid";

/** An outer factor's nodes cost more, so panels pay sooner. */
const MOST_EVEN_OUTER_NODES = 250;
/** Looser than this, the rules' error estimates are not to be trusted. */
const LOOSEST = 1e-2;
/** Tighter than this lies rounding. */
const TIGHTEST = 2e-15;
/** The part of the tolerance that merging quiet nodes may take, and the work from which it pays. */
const QUIET_SHARE = 0.2;
const NANOSECONDS_WORTH_MERGING = 4000;
const NANOSECONDS_PER_SLICE = 2e6;

let sincePause = 0;

export function sliceOf({ points, weights, checks }: Nodes, start: number, end: number): Nodes {
  return { points: points.slice(start, end), weights: weights.slice(start, end), checks: checks.slice(start, end) };
}

function* sumOverInner(factor: InnerFactor, integrand: Integrand, all: Nodes, tolerance: number): Steps<NodeSums> {
  const { effect, nodeCost } = integrand;
  const batch = 2 * Math.ceil(NANOSECONDS_PER_SLICE / nodeCost);
  const quiet = QUIET_SHARE * tolerance;
  const merges = effect && all.points.length * nodeCost > NANOSECONDS_WORTH_MERGING;
  const nodes = merges ? mergeQuietNodes(factor, all, quiet / effect(factor)) : all;
  const count = nodes.points.length;
  let total: NodeSums | undefined;
  for (let start = 0; start < count || !total; start += batch) {
    const sums = integrand.sum(factor, count > batch ? sliceOf(nodes, start, start + batch) : nodes, tolerance);
    if (total) {
      addExpectation(total, sums);
      addScaled(total.checks, sums.checks);
    }
    total ??= sums;
    sincePause += Math.min(batch, count) * nodeCost;
    if (sincePause < NANOSECONDS_PER_SLICE) continue;
    sincePause = 0;
    yield;
  }
  for (let j = 0; nodes !== all && j < integrand.size; j++) total.errors[j] += quiet;
  return total;
}

/** Nodes of little weight need little accuracy, so each gets an equal part of half the tolerance. */
function* sumOverOuter(outer: OuterFactor, integrand: Integrand, all: Nodes, tolerance: number): Steps<NodeSums> {
  const { size, bound, effect, differentiates } = integrand;
  const quiet = (QUIET_SHARE * tolerance) / 2;
  const nodes = effect && !differentiates ? mergeQuietNodes(outer, all, quiet / bound) : all;
  const { points, weights, checks } = nodes;
  // Before the code is compiled, and while a copula's tables are built, a date takes many times its estimate.
  yield;
  const total: NodeSums = {
    values: zeros(size),
    errors: zeros(size).fill(nodes === all ? 0 : quiet),
    checks: zeros(size),
  };
  for (let j = 0; j < points.length; j++) {
    if (weights[j] === 0) continue;
    const inner = yield* expectation(outer.given(points[j]), integrand, tolerance / (2 * points.length * weights[j]));
    addScaled(total.values, inner.values, weights[j]);
    addScaled(total.errors, inner.errors, weights[j]);
    addScaled(total.checks, inner.values, checks[j]);
  }
  return total;
}

function overPart(
  part: Measure[number],
  factors: Factors,
  integrand: Integrand,
  tolerance: number,
): Steps<Expectation> {
  const isInner = "link" in factors;
  const sample: Sampler = (nodes, aim) =>
    isInner ? sumOverInner(factors, integrand, nodes, aim) : sumOverOuter(factors, integrand, nodes, aim);
  if (part.kind === "atoms") {
    const points = unboxed(part.points);
    return sample({ points, weights: unboxed(part.weights), checks: zeros(points.length) }, tolerance);
  }
  const onPanels = (own: readonly number[]): Steps<Expectation> =>
    panels({ breaks: breaksAlong(factors, own), density: part.density }, sample, tolerance, integrand.size);
  if (part.kind === "rough") return onPanels(part.breaks);

  const { bound, tailBound = bound } = integrand;
  const convergence = isInner && factors.link === NORMAL_LINK && part === NORMAL_MEASURE[0] ? "gaussian" : "geometric";
  const plan = planTrapezoid(
    part,
    sharpnessAlong(factors) * (isInner ? Math.sqrt(integrand.crowd ?? 1) : 1),
    tolerance / bound,
    tailBound / bound,
    convergence,
  );
  if ((plan.high - plan.low) / plan.step <= (isInner ? MOST_EVEN_NODES : MOST_EVEN_OUTER_NODES)) {
    return trapezoid(plan, sample, tolerance, bound);
  }
  const { low, high } = planTrapezoid(part, 0, TIGHTEST, tailBound / bound);
  return onPanels(breaksBetween(low, high, 4 * part.step(TIGHTEST)));
}

/** The payoffs' expected values over all the factors, aiming at an absolute error of `tolerance` in each. */
export function* expectation(stated: Factors, integrand: Integrand, tolerance: number): Steps<Expectation> {
  const factors = "link" in stated ? stated : withTailSqueezed(stated);
  const edges = integrand.differentiates && "link" in factors ? factors.edges?.() : undefined;
  const parts = edges ? [...factors.measure, ...edges] : factors.measure;
  const each = Math.max(Math.min(tolerance, LOOSEST) / parts.length, TIGHTEST * integrand.bound);
  const total = yield* overPart(parts[0], factors, integrand, each);
  for (let j = 1; j < parts.length; j++) addExpectation(total, yield* overPart(parts[j], factors, integrand, each));
  return total;
}
