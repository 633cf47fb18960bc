import { mean } from "../math/lists";
import { dot, type Matrix, matrixOf } from "../math/matrix";
import type { Steps } from "../steps";
import { doubledRanks, pseudoObservations } from "./ranks";

export const MEASURES = ["kendall", "spearman", "pearson"] as const;
export type AssociationMeasure = (typeof MEASURES)[number];

interface Ranked {
  /** From 1 to n; tied rows share one. */
  readonly ranks: Int32Array;
  /** The rows by ascending rank. */
  readonly order: Int32Array;
  readonly untiedPairs: number;
}

function ranked(series: Float64Array): Ranked {
  const rows = series.length;
  const ranks = doubledRanks(series).map((rank) => rank >> 1);
  const starts = new Int32Array(rows + 2);
  let tiedPairs = 0;
  for (const rank of ranks) tiedPairs += starts[rank + 1]++;
  for (let rank = 1; rank <= rows; rank++) starts[rank] += starts[rank - 1];
  const order = new Int32Array(rows);
  ranks.forEach((rank, row) => (order[starts[rank]++] = row));
  return { ranks, order, untiedPairs: (rows * (rows - 1)) / 2 - tiedPairs };
}

/** Kendall's tau-b in O(n log n): rows enter a Fenwick tree of y's ranks in the order of x, ties in x together. */
function kendallTau(x: Ranked, y: Ranked, tree: Int32Array, counts: Int32Array): number {
  const { order, ranks: xRanks } = x;
  const yRanks = y.ranks;
  const rows = order.length;
  tree.fill(0);
  counts.fill(0);
  let surplus = 0;
  for (let entered = 0, end = 0; entered < rows;) {
    for (const tied = xRanks[order[entered]]; end < rows && xRanks[order[end]] === tied; end++) {
      const rank = yRanks[order[end]];
      let below = 0;
      for (let node = rank - 1; node > 0; node &= node - 1) below += tree[node];
      surplus += below - (entered - below - counts[rank]);
    }
    for (; entered < end; entered++) {
      const rank = yRanks[order[entered]];
      counts[rank]++;
      for (let node = rank; node <= rows; node += node & -node) tree[node]++;
    }
  }
  return surplus / Math.sqrt(x.untiedPairs * y.untiedPairs);
}

function standardised(series: Float64Array): Float64Array {
  // Scaling first keeps the squares of very large or small values finite.
  const size = series.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const scaled = series.map((x) => x / size);
  const centre = mean(scaled);
  const centred = scaled.map((x) => x - centre);
  const length = Math.sqrt(dot(centred, centred));
  return centred.map((x) => x / length);
}

function* pairwise<Prepared>(
  series: readonly Float64Array[],
  prepare: (values: Float64Array) => Prepared,
  measure: (x: Prepared, y: Prepared) => number,
): Steps<Matrix> {
  const size = series.length;
  const matrix = matrixOf(size, () => 1);
  const pairsBetweenPauses = Math.ceil(50_000 / series[0].length);
  const prepared: Prepared[] = [];
  let done = 0;
  for (let i = 0; i < size; i++) {
    prepared.push(prepare(series[i]));
    yield;
    for (let j = 0; j < i; j++) {
      matrix[i][j] = matrix[j][i] = Math.max(-1, Math.min(1, measure(prepared[i], prepared[j])));
      if (++done % pairsBetweenPauses === 0) yield done / ((size * (size - 1)) / 2);
    }
  }
  return matrix;
}

/** The association of each pair of series, none of which is constant. */
export function associationMatrix(series: readonly Float64Array[], measure: AssociationMeasure): Steps<Matrix> {
  if (measure === "pearson") return pairwise(series, standardised, dot);
  if (measure === "spearman") return pairwise(series, (values) => standardised(pseudoObservations(values)), dot);
  const [tree, counts] = [0, 0].map(() => new Int32Array(series[0].length + 1));
  return pairwise(series, ranked, (x, y) => kendallTau(x, y, tree, counts));
}

/** The mean of `f` over the entries below the diagonal. */
export function meanOverPairs(matrix: Matrix, f: (entry: number) => number = (entry) => entry): number {
  return mean(matrix.flatMap((row, i) => Array.from(row.subarray(0, i), (entry) => f(entry))));
}
