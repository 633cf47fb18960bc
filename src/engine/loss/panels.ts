import type { Factors, InnerFactor } from "../copulas/factor-form";
import { KRONROD } from "../math/kronrod";
import { type RoughDensity, spreadingBreaks } from "../math/measure";
import type { Steps } from "../steps";
import { type Expectation, type Nodes, type Sampler, largestSize, zeros } from "./integrand";

/** The widest panel across a name's step, in the argument of its link. */
const STEP_PANEL = 5;
/** Rounding noise can keep a panel from ever converging. What is left then shows in the error. */
const SPLITS_PER_PANEL = 30;

/** How far a panel may run from x without passing over any name's step unseen. Panels widen away from each step. */
function reachFrom(x: number, { link, terms }: InnerFactor): number {
  let reach = Infinity;
  for (const { offsets, slopes } of terms) {
    for (let i = 0; i < offsets.length; i++) {
      const y = Math.sign(slopes[i]) * (offsets[i] + slopes[i] * x);
      const enters = slopes[i] > 0 ? link.low : -link.high;
      const leaves = slopes[i] > 0 ? link.high : -link.low;
      if (y >= leaves) continue;
      const width = Math.max(STEP_PANEL, y < 0 ? -0.75 * y : 3 * y, enters - y);
      reach = Math.min(reach, width / Math.abs(slopes[i]));
    }
  }
  return reach;
}

/** The density's own breaks, with more where the names step from safe to defaulted. */
export function breaksAlong(factor: Factors, own: readonly number[]): readonly number[] {
  if (!("link" in factor)) return own;
  const breaks = [own[0]];
  for (const end of own.slice(1)) {
    for (let x = breaks.at(-1)!; x < end; breaks.push(x)) {
      x = Math.min(end, x + Math.max(reachFrom(x, factor), 1e-14 * Math.abs(x)));
    }
  }
  return breaks;
}

/** Breaks for a smooth density from `low` to `high`, which start at this width and widen towards its tails. */
export function breaksBetween(low: number, high: number, width: number): number[] {
  return [low, ...spreadingBreaks(width, Math.max(-low, high)).filter((x) => x > low && x < high), high];
}

function nodesOf(density: RoughDensity["density"], low: number, high: number): Nodes {
  const half = (high - low) / 2;
  const points = KRONROD.points.map((point) => low + half * (1 + point));
  const masses = points.map((x) => half * density(x));
  return {
    points,
    weights: masses.map((mass, j) => mass * KRONROD.weights[j]),
    checks: masses.map((mass, j) => mass * KRONROD.checks[j]),
  };
}

/**
 * Gauss–Kronrod panels, each halved until its own error is small. Few panels come near their share of the
 * tolerance, so the shares add up to more than it. The errors returned are the panels' own.
 */
export function* panels(
  { breaks, density }: Omit<RoughDensity, "kind">,
  sample: Sampler,
  tolerance: number,
  size: number,
): Steps<Expectation> {
  const total: Expectation = { values: zeros(size), errors: zeros(size) };
  const waiting = breaks.slice(1).map((high, j) => [breaks[j], high]);
  const share = tolerance / Math.sqrt(4 + waiting.length);
  let splits = SPLITS_PER_PANEL * waiting.length;
  while (waiting.length > 0) {
    const [low, high] = waiting.pop()!;
    const { values, errors, checks } = yield* sample(nodesOf(density, low, high), share / 4);
    if (largestSize(checks) > share && splits-- > 0) {
      waiting.push([low, (low + high) / 2], [(low + high) / 2, high]);
      continue;
    }
    for (let j = 0; j < size; j++) {
      total.values[j] += values[j];
      total.errors[j] += errors[j] + Math.abs(checks[j]);
    }
  }
  return total;
}
