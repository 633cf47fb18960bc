/** A square matrix by rows. Routines on symmetric matrices read the lower triangle. */
export type Matrix = Float64Array[];

/** Any matrix by rows that is only read. */
export type Rows = readonly ArrayLike<number>[];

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

/** The rows of the Cholesky factor of `matrix + shift × I`, as far as that is positive definite. */
export function leadingCholesky(matrix: Rows, shift = 0): Matrix {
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
export function cholesky(matrix: Rows): Matrix | undefined {
  const lower = leadingCholesky(matrix);
  return lower.length === matrix.length ? lower : undefined;
}

/** The correlations that factor loadings imply. */
export function correlationOfLoadings(loadings: Rows): Matrix {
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

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** As plain arrays, which a `Copula` holds. */
export function plainRows(matrix: Rows): number[][] {
  return matrix.map((row) => Array.from(row));
}
