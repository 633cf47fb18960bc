import type { Line } from "../copulas/factor-form";
import type { Nodes } from "./integrand";
import { prepareKernels, storeSteps } from "./kernel-inputs";
import { type Lattice, isCount } from "./lattice";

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

/** Adds one name at a time, in positive terms only, and keeps to the states that are not negligible. */
export const RECURSION: Convolver = {
  cost: (lattice) => lattice.units.length * (2 + lattice.states * (isCount(lattice) ? 0.06 : 0.2)),

  sum(lattice, line, nodes, tolerance, speeds) {
    const workspace = prepareKernels(line, nodes, speeds);
    const { kernels } = workspace;
    const { states } = lattice;
    const rows = lattice.units.length;
    const cutoff = (1e-3 * tolerance) / (rows + states);
    const work = workspace.zeros(3 * rows + 2 * states + 4);
    const out = workspace.zeros((speeds ? 4 : 2) * states);
    let lost: number;
    if (speeds) {
      kernels.sumCountsAndFlow(states, cutoff, work, out);
      lost = (rows + states) * cutoff * nodes.weights.reduce((sum, weight) => sum + weight, 0);
    } else if (isCount(lattice)) {
      lost = kernels.sumCounts(states, cutoff, work, out);
    } else {
      storeSteps(workspace, lattice);
      lost = kernels.sumLosses(states, cutoff, work, out);
    }
    return { blocks: workspace.doubles, start: out / 8, stride: states, lost };
  },
};
