// At one end of a factor, names hardly default at all, and every node there has the same payoff.
import type { InnerFactor } from "../copulas/factor-form";
import type { Nodes } from "./integrand";

/** The largest offset and the range of the slopes, each times `sign`. */
function extremesOf({ terms }: InnerFactor, sign: number): { offset: number; least: number; most: number } {
  let offset = -Infinity;
  let least = Infinity;
  let most = -Infinity;
  for (const { offsets, slopes } of terms) {
    for (let row = 0; row < offsets.length; row++) {
      if (sign * offsets[row] > offset) offset = sign * offsets[row];
      if (sign * slopes[row] < least) least = sign * slopes[row];
      if (sign * slopes[row] > most) most = sign * slopes[row];
    }
  }
  return { offset, least, most };
}

/**
 * The fastest that a link's argument moves, when the rows' own probabilities move at these speeds. It has no bound
 * near perfect dependence, where a node of hardly any weight can hold a whole derivative.
 */
export function largestGain({ terms }: InnerFactor, speeds: readonly number[]): number {
  let largest = 0;
  for (const term of terms) {
    const gains = term.gains();
    for (let row = 0; row < gains.length; row++) largest = Math.max(largest, Math.abs(gains[row] * speeds[row]));
  }
  return largest;
}

/** At most how many defaults are expected, as a function of the factor. */
function mostDefaults(factor: InnerFactor): (x: number) => number {
  const { link, terms } = factor;
  const sign = link.rising ? 1 : -1;
  const { offset, least, most } = extremesOf(factor, sign);
  const rows = terms[0].offsets.length;
  return (x) => rows * link.value(sign * (offset + x * (x > 0 ? most : least)));
}

/**
 * The same nodes, with the quiet ones at one end merged into the last of them. Together they expect fewer than
 * `allowed` defaults, weighted.
 */
export function mergeQuietNodes(factor: InnerFactor, nodes: Nodes, allowed: number): Nodes {
  const { points, weights, checks } = nodes;
  const last = points.length - 1;
  const defaultsAt = mostDefaults(factor);
  const atLow = defaultsAt(points[0]);
  const atHigh = defaultsAt(points[last]);
  const end = atLow < atHigh ? 0 : last;
  const inwards = atLow < atHigh ? 1 : -1;
  let weight = weights[end];
  let check = checks[end];
  let edge = end;
  for (let expected = 0; edge !== last - end; edge += inwards) {
    const next = edge + inwards;
    expected += weights[next] * Math.max(defaultsAt(points[next]), Math.min(atLow, atHigh));
    if (!(expected <= allowed)) break;
    weight += weights[next];
    check += checks[next];
  }
  if (edge === end) return nodes;
  const from = end === 0 ? edge : 0;
  const to = end === 0 ? last + 1 : edge + 1;
  const merged = { points: points.slice(from, to), weights: weights.slice(from, to), checks: checks.slice(from, to) };
  merged.points[edge - from] = points[end];
  merged.weights[edge - from] = weight;
  merged.checks[edge - from] = check;
  return merged;
}
