// At one end of a factor, names hardly default at all, and every node there has the same payoff.
import type { Factors, InnerFactor } from "../copulas/factor-form";
import type { Nodes } from "./integrand";
import { riskierWay, slopesOf } from "./slopes";

/** Fewer nodes would take longer to merge than to compute. */
const FEWEST_MERGED = 4;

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

/** The largest of the offsets times `sign`. */
function riskiestOffset({ terms }: InnerFactor, sign: number): number {
  let riskiest = -Infinity;
  for (let term = 0; term < terms.length; term++) {
    const { offsets } = terms[term];
    for (let row = 0; row < offsets.length; row++) if (sign * offsets[row] > riskiest) riskiest = sign * offsets[row];
  }
  return riskiest;
}

/** At most how many defaults are expected, as a function of the factor. It has one trough at most. */
function mostDefaults(factor: InnerFactor): (x: number) => number {
  const { link, terms } = factor;
  const sign = link.rising ? 1 : -1;
  const offset = sign * riskiestOffset(factor, sign);
  const { least, most } = slopesOf(factor);
  const rows = terms[0].offsets.length;
  return (x) => rows * link.value(offset + x * (sign * x > 0 ? most : least));
}

/**
 * The same nodes, with the quiet ones at one end merged into the last of them. Together they expect fewer than
 * `allowed` defaults, weighted.
 */
export function mergeQuietNodes(factor: Factors, nodes: Nodes, allowed: number): Nodes {
  const defaultsAt = "link" in factor ? mostDefaults(factor) : factor.mostDefaults;
  if (!defaultsAt) return nodes;
  const { points, weights, checks } = nodes;
  const last = points.length - 1;
  const way = "link" in factor ? riskierWay(factor) * Math.sign(points[last] - points[0]) : 0;
  const inwards = way || (defaultsAt(points[0]) < defaultsAt(points[last]) ? 1 : -1);
  const end = inwards > 0 ? 0 : last;
  const atEnd = way ? 0 : defaultsAt(points[end]);
  let weight = weights[end];
  let check = checks[end];
  let edge = end;
  // Whole runs of nodes are tried at once, as none of them expects more than the run's two ends.
  for (let expected = 0, run = 1 << (31 - Math.clz32(last || 1)); run > 0; run >>= 1) {
    if (edge === end && run < FEWEST_MERGED && run < last / 2) break;
    const next = edge + run * inwards;
    if (next < 0 || next > last) continue;
    let runWeight = 0;
    let runCheck = 0;
    let isOrdered = true;
    for (let j = next; j !== edge; j -= inwards) {
      runWeight += weights[j];
      runCheck += checks[j];
      isOrdered &&= inwards * (points[j] - points[j - inwards]) >= 0;
    }
    const more = runWeight * Math.max(defaultsAt(points[next]), atEnd);
    if (!(isOrdered && expected + more <= allowed)) continue;
    expected += more;
    weight += runWeight;
    check += runCheck;
    edge = next;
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
