// A full correlation matrix as loadings on as many factors as it needs.
import { type Copula, correlationsOf } from "../copulas/copula";
import { jointLawOf } from "../copulas/families";
import { dot, matrixOf, type ReadonlyMatrix } from "../math/matrix";
import { matrixRoot } from "../math/matrix-root";
import type { Steps } from "../steps";

/** Keeps a singular matrix invertible. Names that depend wholly on others get no noise. */
const RIDGE = 1e-8;
const POWER_STEPS = 60;

/** The correlations of a copula that has no loadings for them. */
function fullMatrix(copula: Copula, names: number): ReadonlyMatrix | undefined {
  const law = jointLawOf(copula, names);
  if (law.kind !== "elliptical") return undefined;
  const { matrix, loadings, parameters } = law.correlations;
  return matrix || (!loadings && parameters.rho < 0 && names > 2) ? correlationsOf(law.correlations, names) : undefined;
}

function* loadedBy(copula: Copula, covariance: ReadonlyMatrix): Steps<Copula> {
  const columns = yield* matrixRoot(covariance);
  const loadings = covariance.map((_, i) => (columns.length > 0 ? columns.map((column) => column[i]) : [0]));
  return { ...copula, matrix: undefined, loadings };
}

/** The same copula, with no matrix. The names of a matrix then have no noise of their own. */
export function* withLoadings(copula: Copula, names: number): Steps<Copula> {
  const matrix = fullMatrix(copula, names);
  return matrix ? yield* loadedBy(copula, matrix) : copula;
}

/** The inverse of matrix + ridge, by Gauss and Jordan's elimination. */
function* precisionOf(matrix: ReadonlyMatrix): Steps<Float64Array[]> {
  const rows = matrixOf(matrix.length, (i, j) => matrix[i][j] + (i === j ? RIDGE : 0));
  for (const [k, pivotRow] of rows.entries()) {
    const pivot = pivotRow[k];
    pivotRow[k] = 1;
    for (let j = 0; j < rows.length; j++) pivotRow[j] /= pivot;
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[k];
      row[k] = 0;
      for (let j = 0; j < rows.length; j++) row[j] -= factor * pivotRow[j];
    }
    yield;
  }
  return rows;
}

/** A little more than the largest eigenvalue of a positive definite matrix, by power iteration. */
function* largestEigenvalue(matrix: readonly Float64Array[]): Steps<number> {
  let vector = Float64Array.from(matrix, (_, i) => Math.cos((i + 1) ** 2));
  let length = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = vector.map((_, i) => dot(matrix[i], vector));
    length = Math.sqrt(dot(image, image));
    vector = image.map((entry) => entry / length);
    yield;
  }
  return 1.03 * length;
}

function reproduces({ loadings = [] }: Copula, variances: readonly number[]): boolean {
  return loadings.every((row, i) => Math.abs(dot(row, row) - variances[i]) < 1e-8);
}

/**
 * The same copula, with as much of a matrix as can be turned into noise of the names' own, which is what importance
 * sampling twists. Each name gets the same share of the variance that the other names leave it.
 */
export function* withOwnNoise(copula: Copula, names: number): Steps<Copula> {
  const matrix = fullMatrix(copula, names);
  if (!matrix) return copula;
  const precision = yield* precisionOf(matrix);
  const left = precision.map((row, i) => 1 / row[i]);
  const scaled = matrixOf(names, (i, j) => precision[i][j] * Math.sqrt(left[i] * left[j]));
  // If the eigenvalue was missed, what remains has a negative variance, which its root cannot reproduce.
  for (let share = 1 / (yield* largestEigenvalue(scaled)); share > 0.01; share /= 2) {
    const shared = left.map((variance) => (variance > 1e3 * RIDGE ? 1 - share * variance : 1));
    const loaded = yield* loadedBy(
      copula,
      matrixOf(names, (i, j) => (i === j ? shared[i] : matrix[i][j])),
    );
    if (reproduces(loaded, shared)) return loaded;
  }
  return yield* loadedBy(copula, matrix);
}
