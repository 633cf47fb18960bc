import { dot, type ReadonlyMatrix, symmetricOf } from "../../math/matrix";

const MOST_FACTORS = 4;
const NAMES_PER_FACTOR = 10;
const FACTOR_ROUNDS = 12;

/**
 * Loadings a on one factor, by rounds of factor analysis. They need not converge: each is a multiple below 1 of
 * R w / √(wᵀR w), so R − a aᵀ is positive definite.
 */
function leadingLoadings(matrix: ReadonlyMatrix): Float64Array {
  let weights = Float64Array.from(matrix[0]);
  let loadings = weights.map(() => 0);
  for (let round = 0; round < FACTOR_ROUNDS; round++) {
    const image = weights.map((_, i) => dot(matrix[i], weights));
    const variance = dot(weights, image);
    const ofNoise = weights.reduce(
      (total, weight, i) => total + weight * weight * (matrix[i][i] - loadings[i] ** 2),
      0,
    );
    if (!(variance > ofNoise)) break;
    loadings = image.map((entry) => (entry * Math.sqrt(variance - ofNoise)) / variance);
    weights = loadings.map((loading, i) => loading / (matrix[i][i] - loading * loading));
  }
  return loadings;
}

/** A column of loadings for each factor, and the covariances that they leave. */
export function leadingFactors(matrix: ReadonlyMatrix): { columns: Float64Array[]; rest: ReadonlyMatrix } {
  const columns: Float64Array[] = [];
  let rest = matrix;
  while (columns.length < Math.min(MOST_FACTORS, matrix.length / NAMES_PER_FACTOR)) {
    const [before, loadings] = [rest, leadingLoadings(rest)];
    rest = symmetricOf(matrix.length, (i, j) => before[i][j] - loadings[i] * loadings[j]);
    columns.push(loadings);
  }
  return { columns, rest };
}
