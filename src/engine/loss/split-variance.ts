import type { Lattice } from "./lattice";

/** The variance that splitting adds to a sum of about this size: that of its usual defaults, and the most of any one. */
export type SplitVariance = (sum: number) => { readonly added: number; readonly least: number };

/**
 * The defaults that make up a sum are taken to be the names' `chances`, all scaled alike until their mean is that
 * sum. A name that is larger than the sum is never among them, and no name is there more than once. So one huge name
 * does not hide the many small ones, whose splitting is what blurs the sum.
 */
export function splitVariance({ units, fractions, unit }: Lattice, chances: readonly number[]): SplitVariance {
  const variances = fractions.map((fraction) => fraction * (1 - fraction) * unit * unit);
  return (sum) => {
    const largest = sum / unit + 2;
    for (let scale = 0; ;) {
      let [certainAmount, certainVariance, amount, variance, least] = [0, 0, 0, 0, 0];
      for (let row = 0; row < units.length; row++) {
        const size = units[row] + fractions[row];
        if (size > largest) continue;
        least = Math.max(least, variances[row]);
        if (scale * chances[row] >= 1) {
          certainAmount += size * unit;
          certainVariance += variances[row];
        } else {
          amount += chances[row] * size * unit;
          variance += chances[row] * variances[row];
        }
      }
      const next = amount > 0 ? (sum - certainAmount) / amount : scale;
      if (!(next > scale)) return { added: certainVariance + scale * variance, least };
      scale = next;
    }
  };
}
