import type { InnerFactor } from "../copulas/factor-form";
import { NORMAL_LINK } from "../math/link";
import type { DistributionSums, Nodes } from "./integrand";
import { type CountRequest, keptCounts } from "./kept-sums";
import { prepareKernels, storeSteps } from "./kernel-inputs";
import type { Lattice } from "./lattice";
import { slopesOf } from "./slopes";

/** A way to the distribution of a sum of independent defaults. */
export interface Convolver {
  /** The rough time of one node, in nanoseconds. */
  cost(lattice: Lattice): number;
  /**
   * With `speeds`, on a lattice of counts, also the flow: Σ over names of how fast its conditional probability
   * moves × P(k of the others have defaulted).
   */
  sum(
    lattice: Lattice,
    factor: InnerFactor,
    nodes: Nodes,
    tolerance: number,
    speeds?: readonly number[],
  ): DistributionSums;
}

/** The part of the tolerance that taking names in bulk may use, and the tolerance at which rounding prevents it. */
const BULK_SHARE = 0.2;
const TIGHTEST_BULK = 1e-13;

function cutoffOf(rows: number, states: number, tolerance: number): number {
  return (0.1 * tolerance) / (rows + states);
}

/** Counts are kept up to one of a few sizes, so that contracts on one portfolio can share them. */
function sharedSize({ states, span, isAlone }: Lattice): number {
  if (isAlone) return states;
  let size = 48;
  while (size < states) size *= 2;
  return Math.min(size, span);
}

/** Whether the names differ only in their offsets, on the link for which the error of a bulk is known. */
export function suitsBulk(factor: InnerFactor): boolean {
  const { least, most } = slopesOf(factor);
  return factor.link === NORMAL_LINK && factor.terms.length === 1 && least === most;
}

function sumCounts(factor: InnerFactor, { nodes, states, tolerance }: CountRequest): DistributionSums {
  const rows = factor.terms[0].offsets.length;
  const workspace = prepareKernels(factor, nodes);
  const work = workspace.reserve(workspace.lanes * (7 * rows + states + 90));
  const out = workspace.zeros(2 * states);
  const bulkAllowance = suitsBulk(factor) && tolerance > TIGHTEST_BULK ? BULK_SHARE * tolerance : 0;
  const lost = workspace.kernels.sumCounts(states, cutoffOf(rows, states, tolerance), bulkAllowance, work, out);
  return { blocks: workspace.doubles, start: out / 8, stride: states, lost };
}

/** Adds one name at a time, in positive terms only, and keeps to the states that are not negligible. */
export const RECURSION: Convolver = {
  cost: (lattice) => lattice.units.length * (2 + lattice.states * (lattice.counts ? 0.06 : 0.2)),

  sum(lattice, factor, nodes, tolerance, speeds) {
    const rows = lattice.units.length;
    if (lattice.counts && !speeds)
      return keptCounts(factor, { states: sharedSize(lattice), tolerance, nodes }, sumCounts);
    const workspace = prepareKernels(factor, nodes, speeds);
    const { kernels } = workspace;
    const { states } = lattice;
    const cutoff = cutoffOf(rows, states, tolerance);
    const work = workspace.zeros(3 * rows + 2 * states + 4);
    const out = workspace.zeros((speeds ? 4 : 2) * states);
    let lost: number;
    if (speeds) {
      kernels.sumCountsAndFlow(states, cutoff, work, out);
      lost = (rows + states) * cutoff * nodes.weights.reduce((sum, weight) => sum + weight, 0);
    } else {
      storeSteps(workspace, lattice);
      lost = kernels.sumLosses(states, cutoff, work, out);
    }
    return { blocks: workspace.doubles, start: out / 8, stride: states, lost };
  },
};
