import type { Sums } from "./paths";
import { REPLICATES } from "./sampling";

/** A simulated value, and how far each replicate pulls it. Both are linear, so estimates add and scale. */
export interface Estimated {
  readonly value: number;
  readonly pulls: readonly number[];
}

export function exactly(value: number): Estimated {
  return { value, pulls: new Array<number>(REPLICATES).fill(0) };
}

/** a + factor × b. */
export function plus(a: Estimated, b: Estimated, factor = 1): Estimated {
  return { value: a.value + factor * b.value, pulls: a.pulls.map((pull, r) => pull + factor * b.pulls[r]) };
}

/** a / b, with the pulls to first order. */
export function ratio(a: Estimated, b: Estimated): Estimated {
  const value = a.value / b.value;
  return { value, pulls: a.pulls.map((pull, r) => (pull - value * b.pulls[r]) / b.value) };
}

export function standardError({ pulls }: Estimated): number {
  return Math.hypot(...pulls) * Math.sqrt(REPLICATES / (REPLICATES - 1));
}

/** The mean of one of a payoff's values. Dividing by the weights, and not by the paths, keeps a constant exact. */
export function meanOf(sums: Sums, index: number): Estimated {
  const last = sums[0].length - 1;
  const weight = sums.reduce((total, row) => total + row[last], 0);
  const value = sums.reduce((total, row) => total + row[index], 0) / weight;
  return { value, pulls: sums.map((row) => (row[index] - value * row[last]) / weight) };
}

/**
 * What one more path could have added to a probability that the paths have hardly seen, of which their spread says
 * too little. It is that of a plain path, unless tilted ones have reached the event. 0 once most replicates have.
 */
export function unseenChance(sums: Sums, index: number, paths: number, isTilted: boolean): number {
  const seen = sums.filter((row) => row[index] !== 0).length;
  if (seen > REPLICATES / 2) return 0;
  return isTilted && seen > 0 ? Math.min(Math.abs(meanOf(sums, index).value) / seen, 1 / paths) : 1 / paths;
}

/** Adds `more` to `total`, in place. */
export function addSums(total: Sums, more: Sums): void {
  total.forEach((row, r) => {
    const added = more[r];
    for (let j = 0; j < row.length; j++) row[j] += added[j];
  });
}
