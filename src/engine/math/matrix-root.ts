import type { Steps } from "../steps";
import { dot, type ReadonlyMatrix } from "./matrix";

/** How many columns follow principal axes. Sobol points are most even in their first dimensions. */
const PRINCIPAL_AXES = 12;
const POWER_STEPS = 24;
/** A variance below this is rounding, or the slack that a matrix typed with few digits is allowed. */
const NEGLIGIBLE_VARIANCE = 1e-10;

/**
 * Columns a with Σ a aᵀ = matrix, as many as its rank, for a positive semi-definite matrix. With S what is left,
 * a = S w / √(wᵀS w) lowers the rank by one for any w (Wedderburn). The first w come from power iteration, which
 * need not converge; the others pick the largest variance left, as in Cholesky's method with pivoting.
 */
export function* matrixRoot(matrix: ReadonlyMatrix): Steps<Float64Array[]> {
  const size = matrix.length;
  const left = matrix.map((row) => Float64Array.from(row));
  const times = (vector: Float64Array): Float64Array => vector.map((_, i) => dot(left[i], vector));
  const columns: Float64Array[] = [];
  while (columns.length < size) {
    const pivot = left.reduce((best, row, i) => (row[i] > left[best][best] ? i : best), 0);
    if (!(left[pivot][pivot] > NEGLIGIBLE_VARIANCE)) break;
    let [image, variance]: [Float64Array, number] = [left[pivot], left[pivot][pivot]];
    if (columns.length < PRINCIPAL_AXES && variance > 1e-4) {
      // A start that does not depend on the matrix lets the axes move smoothly with it.
      image = image.map((_, i) => 1 + Math.cos((columns.length + 0.3) * (i + 1) ** 2) * (columns.length ? 4 : 0.3));
      for (let step = 0; step < POWER_STEPS; step++) {
        const length = Math.sqrt(dot(image, image));
        const direction = image.map((entry) => entry / length);
        image = times(direction);
        variance = dot(direction, image);
        yield columns.length / size;
      }
      if (!(variance > 1e-6)) [image, variance] = [left[pivot], left[pivot][pivot]];
    }
    const column = image.map((entry) => entry / Math.sqrt(variance));
    columns.push(column);
    left.forEach((row, i) => {
      const entry = column[i];
      if (Math.abs(entry) > 1e-14) for (let j = 0; j < size; j++) row[j] -= entry * column[j];
    });
    yield columns.length / size;
  }
  return columns;
}
