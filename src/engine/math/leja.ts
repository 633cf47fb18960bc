/** Interpolation among many places from a few of them, in Newton's form. */
export interface LejaRule {
  /** Indices of the places, each as far from those before it as can be (Leja's order). */
  readonly probes: readonly number[];
  /**
   * Writes a value for every place to `out`, given those at the probes. Returns an estimate of the largest
   * error: the changes that were `negligible`, and those of the last two probes unless no other place is left.
   */
  spread(atProbes: (probe: number) => number, negligible: number, out: number[]): number;
}

export function lejaRule(places: readonly number[], most: number): LejaRule {
  const probes: number[] = [];
  // Each is 0 at the probes before its own, 1 at that, and no larger anywhere.
  const basis: number[][] = [];
  let next = places.slice().fill(1);
  let probe = places.reduce((highest, place, j) => (place > places[highest] ? j : highest), 0);
  while (probes.length < most && next[probe] !== 0) {
    const own = next;
    const [size, centre] = [own[probe], places[probe]];
    probes.push(probe);
    basis.push(own);
    next = own.slice();
    for (let j = 0, largest = -1; j < own.length; j++) {
      own[j] /= size;
      next[j] = own[j] * (places[j] - centre);
      if (!(Math.abs(next[j]) > largest)) continue;
      largest = Math.abs(next[j]);
      probe = j;
    }
  }
  const isExact = next[probe] === 0;
  return {
    probes,
    spread(atProbes, negligible, out) {
      out.fill(0);
      let error = 0;
      for (let k = 0; k < probes.length; k++) {
        const own = basis[k];
        const change = atProbes(k) - out[probes[k]];
        const isSkipped = Math.abs(change) <= negligible;
        if (isSkipped || (k >= most - 2 && !isExact)) error += Math.abs(change);
        if (!isSkipped) for (let j = 0; j < own.length; j++) out[j] += change * own[j];
      }
      return error;
    },
  };
}
