import type { Line } from "../copulas/factor-form";
import type { Nodes } from "./integrand";
import { keptCounts } from "./kept-sums";
import { prepareKernels, storeSteps } from "./kernel-inputs";
import type { Lattice } from "./lattice";

/** Distributions on a lattice, summed over some nodes. They are good until the kernels next run. */
export interface DistributionSums {
  /** Blocks of `stride` states: the sums and their checks, then those of the flow if there is one. */
  readonly blocks: ArrayLike<number>;
  readonly start: number;
  readonly stride: number;
  /** The mass that was left out as negligible, or may have been lost to rounding. */
  readonly lost: number;
}

/** A way to the distribution of a sum of independent defaults. */
export interface Convolver {
  /** The rough time of one node, in nanoseconds. */
  cost(lattice: Lattice): number;
  /**
   * With `speeds`, on a lattice of counts, also the flow: Σ over names of how fast its conditional probability
   * moves × P(k of the others have defaulted).
   */
  sum(lattice: Lattice, line: Line, nodes: Nodes, tolerance: number, speeds?: readonly number[]): DistributionSums;
}

function cutoffOf(rows: number, states: number, tolerance: number): number {
  return (0.1 * tolerance) / (rows + states);
}

/** Counts are kept up to one of a few sizes, so that contracts on one portfolio can share them. */
function sharedSize({ states, span }: Lattice): number {
  let size = 48;
  while (size < states) size *= 2;
  return Math.min(size, span);
}

function sumCounts(line: Line, nodes: Nodes, rows: number, states: number, tolerance: number): DistributionSums {
  const workspace = prepareKernels(line, nodes);
  const work = workspace.zeros(4 * rows + states + 9);
  const out = workspace.zeros(2 * states);
  const lost = workspace.kernels.sumCounts(states, cutoffOf(rows, states, tolerance), work, out);
  return { blocks: workspace.doubles, start: out / 8, stride: states, lost };
}

/** Adds one name at a time, in positive terms only, and keeps to the states that are not negligible. */
export const RECURSION: Convolver = {
  cost: (lattice) => lattice.units.length * (2 + lattice.states * (lattice.counts ? 0.06 : 0.2)),

  sum(lattice, line, nodes, tolerance, speeds) {
    const rows = lattice.units.length;
    if (lattice.counts && !speeds) {
      const size = sharedSize(lattice);
      return keptCounts(line, nodes, size, tolerance, () => sumCounts(line, nodes, rows, size, tolerance));
    }
    const workspace = prepareKernels(line, nodes, speeds);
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
