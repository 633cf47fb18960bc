/** Twice each value's rank, ties averaged: a whole number from 2 to 2n. */
export function doubledRanks(series: Float64Array): Int32Array {
  const sorted = series.slice().sort();
  const lastTied = new Int32Array(sorted.length);
  for (let i = sorted.length - 1; i >= 0; i--) lastTied[i] = sorted[i] === sorted[i + 1] ? lastTied[i + 1] : i;
  const ranks = new Int32Array(series.length);
  for (let i = 0; i < series.length; i++) {
    let first = 0;
    for (let end = sorted.length; first < end;) {
      const middle = (first + end) >> 1;
      if (sorted[middle] < series[i]) first = middle + 1;
      else end = middle;
    }
    ranks[i] = first + lastTied[first] + 2;
  }
  return ranks;
}

/** Pseudo-observations: rank / (n + 1), ties averaged. */
export function pseudoObservations(series: Float64Array): Float64Array {
  return Float64Array.from(doubledRanks(series), (rank) => rank / (2 * (series.length + 1)));
}
