// The kernels of `assembly/tails.ts`, ready to be averaged over the factors.
import type { Address } from "../../kernels/exports";
import type { Workspace } from "../../kernels/workspace";
import type { Integrand } from "../../loss/integrand";
import { prepareKernels, storeSteps } from "../../loss/kernel-inputs";
import type { Lattice } from "../../loss/lattice";

/** A lattice whose states below `floor` are known to lie outside the tail. */
export interface Window extends Lattice {
  readonly floor: number;
}

interface TailKernel {
  /** How many sums it writes, before as many checks. */
  readonly size: number;
  readonly nodeCost: number;
  run(workspace: Workspace, cutoff: number, out: Address): void;
  /** From its sums to payoffs of at most about 1. */
  payoffs(sums: number[]): number[];
}

/** The share of a tolerance that negligible states may take. */
const DROPPED = 1e-2;

function integrandOf(lattice: Lattice, { size, nodeCost, run, payoffs }: TailKernel): Integrand {
  return {
    size,
    bound: 1,
    nodeCost,
    differentiates: false,
    sum(factor, nodes, tolerance) {
      const workspace = prepareKernels(factor, nodes);
      storeSteps(workspace, lattice);
      const out = workspace.zeros(2 * size);
      run(workspace, (DROPPED * tolerance) / (lattice.units.length + lattice.states), out);
      const [values, checks] = [out, out + 8 * size].map((start) => payoffs(Array.from(workspace.view(start, size))));
      return { values, checks, errors: values.map(() => 0) };
    },
  };
}

/** Most nodes lie outside the window, and cost only their probabilities. */
const recursionCost = ({ units, states }: Lattice): number => units.length * (4 + states / 20);

/** E[(loss − centre)²] / scale², of the amounts themselves. Both are in the lattice's unit. */
export function spreadIntegrand(lattice: Lattice, centre: number, scale: number): Integrand {
  const rows = lattice.units.length;
  return integrandOf(lattice, {
    size: 1,
    nodeCost: 4 * rows,
    run: (workspace, _, out) => workspace.kernels.sumMoments(centre, workspace.zeros(2 * rows), out),
    payoffs: ([square]) => [square / scale ** 2],
  });
}

/**
 * P(loss ≥ state) for the states from the floor to just past the last, and then E[(loss − states)⁺] / scale. A
 * tally's states are taken by ascending loss.
 */
export function tailIntegrand(window: Window, scale: number): Integrand {
  const { floor, states, tally } = window;
  const size = states - floor + 2;
  return integrandOf(window, {
    size,
    nodeCost: recursionCost(window),
    run(workspace, cutoff, out) {
      workspace.kernels.sumTail(floor, states, cutoff, workspace.zeros(2 * window.units.length + states + 2), out);
    },
    payoffs(sums) {
      const tails = tally ? [...tally.order.map((state) => sums[state]), 0, 0] : sums;
      for (let k = size - 3; k >= 0; k--) tails[k] += tails[k + 1];
      tails[size - 1] /= scale;
      return tails;
    },
  });
}

/** Each name's chance of defaulting in the tail. `outside` is the share of each state that is not in it. */
export function shareIntegrand(window: Window, outside: readonly number[]): Integrand {
  const { floor, states } = window;
  const rows = window.units.length;
  const run = Math.ceil(Math.sqrt(rows));
  return integrandOf(window, {
    size: rows,
    nodeCost: 4 * recursionCost(window),
    run(workspace, cutoff, out) {
      const shares = workspace.store(outside);
      const work = workspace.zeros(2 * rows + 3 * states + 1);
      workspace.reserve(workspace.lanes * 2 * run * (states + 1));
      workspace.kernels.sumTailShares(floor, states, cutoff, shares, run, work, out);
    },
    payoffs: (chances) => chances,
  });
}
