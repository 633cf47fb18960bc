/** Runs of this length are sorted by insertion before they are merged. */
const SHORT_RUN = 8;

/** The rows by ascending value, by merge sort. The values travel with their rows, so memory is read in order. */
function ascending(series: Float64Array): { values: Float64Array; order: Int32Array } {
  const size = series.length;
  let [values, spareValues] = [new Float64Array(size), new Float64Array(size)];
  let [order, spareOrder] = [new Int32Array(size), new Int32Array(size)];
  for (let row = 0; row < size; row++) {
    let at = row;
    for (; at % SHORT_RUN > 0 && values[at - 1] > series[row]; at--) {
      values[at] = values[at - 1];
      order[at] = order[at - 1];
    }
    values[at] = series[row];
    order[at] = row;
  }
  for (let run = SHORT_RUN; run < size; run *= 2) {
    for (let at = 0; at < size;) {
      const middle = Math.min(at + run, size);
      const end = Math.min(middle + run, size);
      let left = at;
      let right = middle;
      for (; left < middle && right < end; at++) {
        // Arithmetic in place of a branch, which the processor would guess wrongly half the time.
        const isRight = +(values[right] < values[left]);
        const from = left + isRight * (right - left);
        spareValues[at] = values[from];
        spareOrder[at] = order[from];
        right += isRight;
        left += 1 - isRight;
      }
      for (let from = left < middle ? left : right; at < end; at++, from++) {
        spareValues[at] = values[from];
        spareOrder[at] = order[from];
      }
    }
    [values, spareValues, order, spareOrder] = [spareValues, values, spareOrder, order];
  }
  return { values, order };
}

/** Twice each value's rank, ties averaged: a whole number from 2 to 2n. */
export function doubledRanks(series: Float64Array): Int32Array {
  const { values, order } = ascending(series);
  const ranks = new Int32Array(series.length);
  for (let first = 0, end = 1; first < values.length; first = end++) {
    while (end < values.length && values[end] === values[first]) end++;
    for (let at = first; at < end; at++) ranks[order[at]] = first + end + 1;
  }
  return ranks;
}

/** Pseudo-observations: rank / (n + 1), ties averaged. */
export function pseudoObservations(series: Float64Array): Float64Array {
  return new Float64Array(doubledRanks(series)).map((rank) => rank / (2 * (series.length + 1)));
}
