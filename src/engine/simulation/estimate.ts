import type { PathModel } from "./model";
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

/** The mean of one of a payoff's values. */
export function meanOf(sums: Sums, index: number): Estimated {
  const paths = pathsIn(sums);
  const value = sums.reduce((total, row) => total + row[index], 0) / paths;
  return { value, pulls: sums.map((row) => (row[index] - value * row[row.length - 1]) / paths) };
}

export function pathsIn(sums: Sums): number {
  return sums.reduce((total, row) => total + row[row.length - 1], 0);
}

/**
 * What one more path could have added to a probability that the paths have hardly seen, of which their spread says
 * too little. It is that of a plain path, unless tilted ones have reached the event. 0 once most replicates have.
 */
export function unseenChance(sums: Sums, index: number, { tilts }: PathModel): number {
  const seen = sums.filter((row) => row[index] !== 0).length;
  if (seen > REPLICATES / 2) return 0;
  const plain = 1 / pathsIn(sums);
  return tilts.length > 0 && seen > 0 ? Math.min(Math.abs(meanOf(sums, index).value) / seen, plain) : plain;
}

/** The probability that one of the paths which reach an event stands for. About a third of tilted paths do. */
export function chanceOfPath(sums: Sums, index: number, { tilts }: PathModel): number {
  const chance = Math.abs(meanOf(sums, index).value);
  return chance === 0 ? 0 : (tilts.length > 0 ? Math.min(3 * chance, 1) : 1) / pathsIn(sums);
}

/** Adds `more` to `total`, in place. */
export function addSums(total: Sums, more: Sums): void {
  total.forEach((row, r) => {
    const added = more[r];
    for (let j = 0; j < row.length; j++) row[j] += added[j];
  });
}
