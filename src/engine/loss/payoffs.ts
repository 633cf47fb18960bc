import { FOURIER } from "./fourier";
import type { Integrand } from "./integrand";
import type { Lattice } from "./lattice";
import { largestGain } from "./quiet-nodes";
import { RECURSION } from "./recursion";

export type QuadratureMethod = "quadrature" | "fft";

/** One distribution, or a weighted sum of them. */
export interface Masses {
  /** State k is at `start` + k. */
  readonly of: ArrayLike<number>;
  readonly start: number;
  /** The mass past the last state kept. */
  readonly beyond: number;
  /** Where the flow's state 0 is, if it was asked for. */
  readonly flowStart: number;
}

/** Payoffs that are linear in a distribution. */
export interface Payoffs {
  readonly size: number;
  /** No payoff is larger than about this. */
  readonly bound: number;
  values(masses: Masses): number[];
}

/** Of the sums and the tables of the link together, for each name. */
const ROUNDING_PER_NAME = 2e-16;
/** In its tail, a link's derivative is up to about this many times its value. */
const STEEPEST_TAIL = 20;

/** The payoffs of a sum of defaults on a lattice, ready to be averaged over the factors. */
export function latticeIntegrand(
  lattice: Lattice,
  payoffs: Payoffs,
  method: QuadratureMethod,
  speeds?: readonly number[],
): Integrand {
  const convolver = method === "fft" ? FOURIER : RECURSION;
  const { size, bound } = payoffs;
  const rounding = ROUNDING_PER_NAME * (10 + lattice.units.length);
  return {
    size,
    bound,
    effect: (factor) => bound * (speeds ? STEEPEST_TAIL * Math.max(1, largestGain(factor, speeds)) : 1),
    nodeCost: convolver.cost(lattice) * (speeds ? 4 : 1),
    differentiates: speeds !== undefined,
    sum(factor, nodes, tolerance) {
      const { blocks, start, stride, lost } = convolver.sum(lattice, factor, nodes, tolerance / bound, speeds);
      const valuesAt = (from: number, weight: number): number[] => {
        let beyond = 0;
        if (lattice.states < lattice.span) {
          beyond = weight;
          for (let state = 0; state < lattice.states; state++) beyond -= blocks[from + state];
        }
        return payoffs.values({ of: blocks, start: from, beyond, flowStart: from + 2 * stride });
      };
      let [weight, checkWeight] = [0, 0];
      for (let j = 0; j < nodes.points.length; j++) {
        weight += nodes.weights[j];
        checkWeight += nodes.checks[j];
      }
      const values = valuesAt(start, weight);
      const error = bound * (lost + rounding * weight);
      return { values, checks: valuesAt(start + stride, checkWeight), errors: values.map(() => error) };
    },
  };
}
