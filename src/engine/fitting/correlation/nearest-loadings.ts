import { Refusal } from "../../errors";
import { sum } from "../../math/lists";
import { dot, type Matrix, type ReadonlyMatrix, symmetricOf } from "../../math/matrix";
import { symmetricSpectrum } from "../../math/matrix-eigen";
import { minimise } from "../../math/optimise";
import type { Steps } from "../../steps";

const POWER_ITERATIONS = 40;

/** Approximate principal components by orthogonal iteration, one column of loadings a row. */
function* principalComponents(matrix: Matrix, factors: number): Steps<Matrix> {
  // Any start will do that no pattern of correlations is orthogonal to.
  const axes = Array.from({ length: factors }, (_, k) =>
    Float64Array.from(matrix, (_, i) => Math.sin((i + 1) ** 2 * (k + 1))),
  );
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    for (let k = 0; k < factors; k++) {
      // Adding the identity keeps the axes apart where the matrix has a low rank.
      let axis = axes[k].map((x, i) => x + dot(matrix[i], axes[k]));
      for (const earlier of axes.slice(0, k)) {
        const along = dot(axis, earlier);
        axis = axis.map((x, i) => x - along * earlier[i]);
      }
      const length = Math.sqrt(dot(axis, axis)) || 1;
      axes[k] = axis.map((x) => x / length);
      yield;
    }
  }
  return axes.map((axis) => {
    const variance = axis.reduce((total, x, i) => total + x * dot(matrix[i], axis), 0);
    return axis.map((x) => x * Math.sqrt(Math.max(variance, 0.01)));
  });
}

/** A free point p stands for the loadings p sin|p| / |p|, whose squares add up to at most one. */
function loadingsAt(point: Float64Array): Float64Array {
  const angle = Math.sqrt(dot(point, point));
  return point.map((x) => (angle ? (x * Math.sin(angle)) / angle : 0));
}

/** Turns a gradient by the loadings into one by the free point, in place. */
function pullBack(gradient: Float64Array, point: Float64Array): void {
  const angle = Math.sqrt(dot(point, point));
  if (!angle) return;
  const shrink = Math.sin(angle) / angle;
  const radial = ((Math.cos(angle) - shrink) * dot(gradient, point)) / angle ** 2;
  point.forEach((x, k) => (gradient[k] = shrink * gradient[k] + radial * x));
}

/** Loadings are fixed only up to a rotation: this one puts the strongest factor first, and mostly positive. */
function* onPrincipalAxes(loadings: Matrix): Steps<number[][]> {
  const products = symmetricOf(loadings[0].length, (a, b) => sum(loadings.map((row) => row[a] * row[b])));
  const { vectors } = yield* symmetricSpectrum(products);
  const signs = vectors.map((axis) => (sum(loadings.map((row) => dot(row, axis))) < 0 ? -1 : 1));
  return loadings.map((row) => vectors.map((axis, k) => signs[k] * dot(row, axis) + 0));
}

/**
 * The loadings on `factors` factors whose correlations are nearest to a matrix in the Frobenius norm, a row for each
 * name. The problem is not convex: this is the minimum that descent reaches from the principal components.
 */
export function* nearestLoadings(matrix: ReadonlyMatrix, factors: number): Steps<number[][]> {
  const size = matrix.length;
  const target = symmetricOf(size, (i, j) => (i === j ? 1 : (matrix[i][j] + matrix[j][i]) / 2));
  const rowsOf = (flat: Float64Array): Matrix => target.map((_, i) => flat.subarray(i * factors, (i + 1) * factors));

  function* misfit(at: Float64Array, gradient: Float64Array): Steps<number> {
    const points = rowsOf(at);
    const loadings = points.map(loadingsAt);
    const byLoading = rowsOf(gradient.fill(0));
    let squares = 0;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const error = dot(loadings[i], loadings[j]) - target[i][j];
        squares += error * error;
        for (let k = 0; k < factors; k++) {
          byLoading[i][k] += (error * loadings[j][k]) / size;
          byLoading[j][k] += (error * loadings[i][k]) / size;
        }
      }
      if (i % 64 === 63) yield;
    }
    byLoading.forEach((slope, i) => pullBack(slope, points[i]));
    yield;
    return squares / (2 * size);
  }

  const components = yield* principalComponents(target, factors);
  const start = target.flatMap((_, i) => components.map((component) => component[i]));
  const { at, slope } = yield* minimise(misfit, start, 1e-12);
  if (slope > 1e-6) {
    const problem = `the search for the nearest ${factors}-factor form did not converge. Try fewer.`;
    throw new Refusal({ kind: "no-solution", argument: "factors", problem });
  }
  return yield* onPrincipalAxes(rowsOf(at).map(loadingsAt));
}
