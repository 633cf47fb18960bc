import type { Steps } from "../steps";

/** A square matrix by rows. Routines on symmetric matrices read the lower triangle. */
export type Matrix = Float64Array[];

/** Any matrix by rows that is only read. */
export type ReadonlyMatrix = readonly ArrayLike<number>[];

export function matrixOf(size: number, entry: (row: number, column: number) => number): Matrix {
  return Array.from({ length: size }, (_, row) => {
    const values = new Float64Array(size);
    for (let column = 0; column < size; column++) values[column] = entry(row, column);
    return values;
  });
}

/** Computes the lower triangle and mirrors it. */
export function symmetricOf(size: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = Array.from({ length: size }, () => new Float64Array(size));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) matrix[row][column] = matrix[column][row] = entry(row, column);
  }
  return matrix;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>, length = left.length): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < length; i += 2) {
    even += left[i] * right[i];
    odd += left[i + 1] * right[i + 1];
  }
  return even + odd + (i < length ? left[i] * right[i] : 0);
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The rows of the Cholesky factor of `matrix + shift × I`, as far as that is positive definite. */
export function leadingCholesky(matrix: ReadonlyMatrix, shift = 0): Matrix {
  const lower: Matrix = [];
  for (let i = 0; i < matrix.length; i++) {
    const row = new Float64Array(matrix.length);
    for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - dot(row, lower[j], j)) / lower[j][j];
    const pivot = matrix[i][i] + shift - dot(row, row, i);
    if (!(pivot > 0)) break;
    row[i] = Math.sqrt(pivot);
    lower.push(row);
  }
  return lower;
}

/** The lower triangular L with L Lᵀ = matrix. Undefined unless the matrix is positive definite. */
export function cholesky(matrix: ReadonlyMatrix): Matrix | undefined {
  const lower = leadingCholesky(matrix);
  return lower.length === matrix.length ? lower : undefined;
}

/** Less variance than this is rounding: the earlier names determine this one. */
export const LEAST_VARIANCE = 1e-12;

export const deviationOf = (variance: number): number => (variance > LEAST_VARIANCE ? Math.sqrt(variance) : 0);

/** The Cholesky factor of a matrix that may be singular. A name that the earlier ones determine has a column of 0. */
export function* semidefiniteCholesky(matrix: ReadonlyMatrix): Steps<Matrix> {
  const lower = matrixOf(matrix.length, () => 0);
  for (const [i, row] of lower.entries()) {
    for (let j = 0; j < i; j++) row[j] = lower[j][j] && (matrix[i][j] - dot(row, lower[j], j)) / lower[j][j];
    row[i] = deviationOf(matrix[i][i] - dot(row, row, i));
    if (i % 16 === 15) yield;
  }
  return lower;
}

/** The correlations that factor loadings imply. */
export function correlationOfLoadings(loadings: ReadonlyMatrix): Matrix {
  return symmetricOf(loadings.length, (i, j) => (i === j ? 1 : dot(loadings[i], loadings[j])));
}

/** Solves L Lᵀ x = right. */
export function solveCholesky(lower: Matrix, right: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(right);
  for (let i = 0; i < x.length; i++) x[i] = (x[i] - dot(lower[i], x, i)) / lower[i][i];
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= lower[i][i];
    for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
  }
  return x;
}

/** As plain arrays, which a `Copula` holds. */
export function plainRows(matrix: ReadonlyMatrix): number[][] {
  return matrix.map((row) => Array.from(row));
}
