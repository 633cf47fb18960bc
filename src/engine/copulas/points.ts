import { normalCdf, normalQuantile } from "../math/special";

/** Squares of Student's quantiles stay finite down to this probability. */
export const SMALLEST_TAIL = 1e-100;

/**
 * Points inside the unit cube. Each coordinate is one of a few levels, such as the distinct ranks, so that a margin
 * is transformed once a level. A level u is held in two forms that keep their digits close to 1 as well as to 0.
 */
export interface CubePoints {
  /** Φ⁻¹(u) of each level. */
  readonly scores: Float64Array;
  /** The smaller of u and 1 − u. */
  readonly tails: Float64Array;
  /** For each dimension, the level of each point. */
  readonly columns: readonly Int32Array[];
}

export function pointsOfLevels(levels: Float64Array, columns: readonly Int32Array[]): CubePoints {
  return {
    scores: levels.map((u) => normalQuantile(u)),
    tails: levels.map((u) => Math.max(Math.min(u, 1 - u), SMALLEST_TAIL)),
    columns,
  };
}

/** Makes every coordinate a level of its own. */
function flatten(columns: readonly Float64Array[]): [Float64Array, Int32Array[]] {
  const rows = columns[0].length;
  const values = new Float64Array(rows * columns.length);
  columns.forEach((column, j) => values.set(column, j * rows));
  return [values, columns.map((_, j) => new Int32Array(rows).map((_, row) => j * rows + row))];
}

export function pointsOfUniforms(uniforms: readonly Float64Array[]): CubePoints {
  return pointsOfLevels(...flatten(uniforms));
}

export function tailOfScore(score: number): number {
  return Math.max(normalCdf(-Math.abs(score)), SMALLEST_TAIL);
}

export function pointsOfScores(normalScores: readonly Float64Array[]): CubePoints {
  const [scores, columns] = flatten(normalScores);
  return { scores, tails: scores.map(tailOfScore), columns };
}

/** The points 1 − u, at which a copula's density is its survival copula's. */
export function mirrored(points: CubePoints): CubePoints {
  return { ...points, scores: points.scores.map((score) => -score) };
}

/** One column of the points, given a value for each level. */
export function valuesAt(column: ArrayLike<number>, byLevel: Float64Array): Float64Array {
  const values = new Float64Array(column.length);
  for (let row = 0; row < column.length; row++) values[row] = byLevel[column[row]];
  return values;
}

/** For each point, the sum of its coordinates' values. */
export function sumsOver({ columns }: CubePoints, byLevel: Float64Array): Float64Array {
  const sums = new Float64Array(columns[0].length);
  for (const column of columns) {
    for (let row = 0; row < sums.length; row++) sums[row] += byLevel[column[row]];
  }
  return sums;
}
