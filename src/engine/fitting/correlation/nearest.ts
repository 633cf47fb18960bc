import { Refusal } from "../../errors";
import { cholesky, dot, type Matrix, matrixOf, type ReadonlyMatrix, symmetricOf } from "../../math/matrix";
import { symmetricSpectrum } from "../../math/matrix-eigen";
import { minimise } from "../../math/optimise";
import type { Steps } from "../../steps";

/** A matrix whose rows bᵢ give the positive part of a symmetric matrix as bᵢ·bⱼ, and half its squared norm. */
function* positivePart(matrix: ReadonlyMatrix): Steps<{ root: Matrix; halfNorm: number }> {
  const { values, vectors } = yield* symmetricSpectrum(matrix);
  const positive = values.filter((value) => value > 0);
  const scales = positive.map(Math.sqrt);
  return {
    root: vectors.map((_, i) => scales.map((scale, k) => scale * vectors[k][i])),
    halfNorm: dot(positive, positive) / 2,
  };
}

/**
 * The correlation matrix nearest in the Frobenius norm, to about 1e-10. It is the positive part of A + diag(y),
 * where y minimises the dual ½‖(A + diag(y))₊‖² − Σy (Malick 2004).
 */
export function* nearestCorrelation(matrix: ReadonlyMatrix): Steps<Matrix> {
  const size = matrix.length;
  const unit = symmetricOf(size, (i, j) => (i === j ? 1 : (matrix[i][j] + matrix[j][i]) / 2));
  if (cholesky(unit)) return unit;

  const shifted = (y: Float64Array): Matrix => matrixOf(size, (i, j) => (i === j ? 1 + y[i] : unit[i][j]));
  function* dual(y: Float64Array, gradient: Float64Array): Steps<number> {
    const { root, halfNorm } = yield* positivePart(shifted(y));
    root.forEach((row, i) => (gradient[i] = dot(row, row) - 1));
    return y.reduce((value, shift) => value - shift, halfNorm);
  }
  const { at, slope } = yield* minimise(dual, new Float64Array(size), 1e-10);
  if (slope > 1e-7) {
    throw new Refusal({
      kind: "no-solution",
      problem: "The search for the nearest correlation matrix did not converge.",
    });
  }
  // Rows of unit length make it a correlation matrix exactly, whatever is left of the search's error.
  const { root } = yield* positivePart(shifted(at));
  const lengths = root.map((row) => Math.sqrt(dot(row, row)));
  return symmetricOf(size, (i, j) =>
    i === j ? 1 : Math.max(-1, Math.min(1, dot(root[i], root[j]) / (lengths[i] * lengths[j]))),
  );
}

/**
 * An estimate of a correlation matrix, made positive definite so that it has a likelihood. Its most negative
 * eigenvalue shows the size of its noise, so the result is the nearest matrix with no eigenvalue below that size.
 */
export function* definiteCorrelation(matrix: Matrix): Steps<Matrix> {
  const { values } = yield* symmetricSpectrum(matrix);
  const lowest = values[values.length - 1];
  if (lowest > 1e-8) return matrix;
  const floor = Math.min(0.1, Math.max(1e-3, -lowest));
  const nearest = yield* nearestCorrelation(matrix.map((row) => row.map((x) => x / (1 - floor))));
  return symmetricOf(matrix.length, (i, j) => (i === j ? 1 : (1 - floor) * nearest[i][j]));
}
