import type { Steps } from "../steps";
import { dot, type Matrix, matrixOf, type ReadonlyMatrix } from "./matrix";

export interface Spectrum {
  /** Descending. */
  readonly values: Float64Array;
  /** A unit row for each value. */
  readonly vectors: Matrix;
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry k joins k and k + 1. */
  readonly beside: Float64Array;
  /** The rows of Q, where the matrix is Qᵀ T Q. */
  readonly basis: Matrix;
}

/** Householder reflections I − v vᵀ clear one row after another, from the last. */
function* tridiagonalise(matrix: ReadonlyMatrix): Steps<Tridiagonal> {
  const size = matrix.length;
  const work = matrixOf(size, (i, j) => matrix[i][j]);
  const [diagonal, beside, image] = [0, 0, 0].map(() => new Float64Array(size));
  for (let k = size - 1; k >= 0; k--) {
    const v = work[k];
    diagonal[k] = v[k];
    const norm = Math.sqrt(dot(v, v, k));
    if (norm < 1e-150) {
      v.fill(0);
      continue;
    }
    beside[k - 1] = v[k - 1] > 0 ? -norm : norm;
    const scale = 1 / Math.sqrt(norm * (norm + Math.abs(v[k - 1])));
    v[k - 1] -= beside[k - 1];
    for (let i = 0; i < k; i++) v[i] *= scale;
    for (let i = 0; i < k; i++) image[i] = dot(work[i], v, k);
    const half = dot(image, v, k) / 2;
    for (let i = 0; i < k; i++) image[i] -= half * v[i];
    for (let i = 0; i < k; i++) {
      const [row, vi, wi] = [work[i], v[i], image[i]];
      for (let j = 0; j < k; j++) row[j] -= vi * image[j] + wi * v[j];
    }
    if (k % 16 === 15) yield;
  }

  const basis = matrixOf(size, (i, j) => (i === j ? 1 : 0));
  for (let k = 1; k < size; k++) {
    const v = work[k];
    for (let i = 0; i < k; i++) {
      const row = basis[i];
      const along = dot(row, v, k);
      for (let j = 0; j < k; j++) row[j] -= along * v[j];
    }
    if (k % 16 === 15) yield;
  }
  return { diagonal, beside, basis };
}

function rotate(first: Float64Array, second: Float64Array, cosine: number, sine: number): void {
  for (let j = 0; j < first.length; j++) {
    const x = first[j];
    const y = second[j];
    first[j] = cosine * x + sine * y;
    second[j] = cosine * y - sine * x;
  }
}

/** One implicit QR step with Wilkinson's shift on the block from `top` to `bottom`, which chases a bulge down it. */
function shiftedStep({ diagonal: d, beside: e, basis }: Tridiagonal, top: number, bottom: number): void {
  const gap = (d[bottom - 1] - d[bottom]) / 2;
  const shift = d[bottom] - e[bottom - 1] ** 2 / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, e[bottom - 1]));
  let lead = d[top] - shift;
  let bulge = e[top];
  for (let k = top; k < bottom; k++) {
    const length = Math.sqrt(lead * lead + bulge * bulge);
    const c = length ? lead / length : 1;
    const s = length ? bulge / length : 0;
    if (k > top) e[k - 1] = length;
    const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    lead = e[k] = c * mixed - e[k];
    if (k + 1 < bottom) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotate(basis[k], basis[k + 1], c, s);
  }
}

/**
 * Eigenvalues and vectors of a finite symmetric matrix, by the symmetric QR algorithm, to rounding of its norm.
 * ml-matrix's takes about 1.7 times as long from 125 to 440 names, where it would block for half a second.
 */
export function* symmetricSpectrum(matrix: ReadonlyMatrix): Steps<Spectrum> {
  const form = yield* tridiagonalise(matrix);
  const { diagonal, beside, basis } = form;
  const negligible =
    Number.EPSILON * diagonal.reduce((most, x, k) => Math.max(most, Math.abs(x) + Math.abs(beside[k])), 0);
  for (let bottom = matrix.length - 1; bottom > 0; bottom--) {
    while (Math.abs(beside[bottom - 1]) > negligible) {
      let top = bottom - 1;
      while (top > 0 && Math.abs(beside[top - 1]) > negligible) top--;
      shiftedStep(form, top, bottom);
    }
    if (bottom % 4 === 3) yield;
  }
  const order = basis.map((_, k) => k).sort((a, b) => diagonal[b] - diagonal[a]);
  return { values: Float64Array.from(order, (k) => diagonal[k]), vectors: order.map((k) => basis[k]) };
}
