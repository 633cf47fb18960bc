import { type Lattice, countLattice } from "./lattice";
import type { Masses, Payoffs } from "./payoffs";

/** The ranks from `first` to `last`, each with this weight. None is left if last < first. */
export interface WeightedLayer {
  readonly first: number;
  readonly last: number;
  readonly weight: number;
}

/** The counts that these layers need. */
export function layerLattice(layers: readonly WeightedLayer[], names: number): Lattice {
  const deepest = layers.reduce((most, { last }) => Math.max(most, last), 1);
  return countLattice(names, deepest === names ? deepest : deepest - 1);
}

/** Each layer's chance of being triggered, then with `flows` the rate at which it is. */
export function layerPayoffs(layers: readonly WeightedLayer[], states: number, flows: boolean): Payoffs {
  return {
    size: flows ? 2 * layers.length : layers.length,
    bound: 1,
    values({ of, start, beyond, flowStart }: Masses) {
      // atLeast[j] is P(at least states − j defaults). Summing from the top keeps the digits of remote ranks.
      const atLeast = [beyond];
      for (let count = states - 1; count > 0; count--) atLeast.push(atLeast[atLeast.length - 1] + of[start + count]);
      const values: number[] = [];
      for (const { first, last, weight } of layers) {
        let sum = 0;
        for (let rank = first; rank <= last; rank++) sum += atLeast[states - rank];
        values.push(weight * sum);
      }
      for (const { first, last, weight } of flows ? layers : []) {
        let sum = 0;
        for (let rank = first; rank <= last; rank++) sum += of[flowStart + rank - 1];
        values.push(weight * sum);
      }
      return values;
    },
  };
}
