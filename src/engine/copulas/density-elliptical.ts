import { DeskError } from "../errors";
import { stirlingRemainder } from "../math/logarithms";
import { cholesky, correlationOfLoadings, type Matrix, matrixOf, type Rows } from "../math/matrix";
import { student } from "../math/student";
import type { Steps } from "../steps";
import type { Copula } from "./copula";
import { type Points, sumsOver, valuesAt } from "./density-points";

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** Points on the scale of a Student t copula's latent variables. An infinite `nu` is the Gaussian copula. */
export interface Latent {
  readonly nu: number;
  readonly columns: readonly Float64Array[];
  /** For each point, the sum of its margins' log densities. */
  readonly logMargins: Float64Array;
}

/** What a density needs of a correlation matrix R. */
export interface Distances {
  /** xᵀR⁻¹x for each point. */
  readonly squares: Float64Array;
  readonly logDeterminant: number;
}

export function marginLogDensity(nu: number): (x: number) => number {
  return nu === Infinity ? (x) => -0.5 * (x * x + LOG_TWO_PI) : student(nu).logDensity;
}

export function latentOf(points: Points, nu: number): Latent {
  const { scores, tails } = points;
  const quantile = nu === Infinity ? undefined : student(nu).quantile;
  const levels = quantile ? tails.map((tail, level) => -Math.sign(scores[level]) * quantile(tail)) : scores;
  return {
    nu,
    columns: points.columns.map((column) => valuesAt(column, levels)),
    logMargins: sumsOver(points, levels.map(marginLogDensity(nu))),
  };
}

export function ellipticalLogDensities(latent: Latent, { squares, logDeterminant }: Distances): Float64Array {
  const { nu, logMargins } = latent;
  const [a, h] = [nu / 2, latent.columns.length / 2];
  // log Γ(a + h) − log Γ(a) − h log a, in a form that keeps its digits for a huge ν.
  const gammas =
    nu === Infinity ? 0 : (a + h - 0.5) * Math.log1p(h / a) - h + stirlingRemainder(a + h) - stirlingRemainder(a);
  const peak = gammas - h * LOG_TWO_PI - logDeterminant / 2;
  const logDensities = new Float64Array(squares.length);
  for (let row = 0; row < squares.length; row++) {
    const fall = nu === Infinity ? squares[row] / 2 : (a + h) * Math.log1p(squares[row] / nu);
    logDensities[row] = peak - fall - logMargins[row];
  }
  return logDensities;
}

/** −2 ∂ log c / ∂(xᵀR⁻¹x) at each point: the weight with which it enters an estimate of R. */
export function pointWeights({ nu, columns }: Latent, { squares }: Distances): Float64Array {
  return squares.map((square) => (nu === Infinity ? 1 : (nu + columns.length) / (nu + square)));
}

/** For one correlation between all pairs, whose matrix only stretches the diagonal against the rest. */
export function exchangeableDistances(columns: readonly Float64Array[]): (rho: number) => Distances {
  const size = columns.length;
  const [means, scatter] = [0, 0].map(() => new Float64Array(columns[0].length));
  for (const column of columns) for (let row = 0; row < means.length; row++) means[row] += column[row] / size;
  for (const column of columns) {
    for (let row = 0; row < means.length; row++) scatter[row] += (column[row] - means[row]) ** 2;
  }
  return (rho) => {
    const along = 1 + (size - 1) * rho;
    const squares = new Float64Array(means.length);
    for (let row = 0; row < means.length; row++) {
      squares[row] = scatter[row] / (1 - rho) + (size * means[row] * means[row]) / along;
    }
    return { squares, logDeterminant: (size - 1) * Math.log1p(-rho) + Math.log(along) };
  };
}

/** `target` less the first `count` columns times their factors, four at a time to spare memory traffic. */
function subtractColumns(target: Float64Array, columns: Rows, factors: Float64Array, count: number): void {
  let k = 0;
  for (; k + 3 < count; k += 4) {
    const [w, x, y, z] = [columns[k], columns[k + 1], columns[k + 2], columns[k + 3]];
    const [a, b, c, d] = [factors[k], factors[k + 1], factors[k + 2], factors[k + 3]];
    for (let row = 0; row < target.length; row++) target[row] -= a * w[row] + b * x[row] + (c * y[row] + d * z[row]);
  }
  for (; k < count; k++) {
    const [column, factor] = [columns[k], factors[k]];
    for (let row = 0; row < target.length; row++) target[row] -= factor * column[row];
  }
}

/** For the matrix L Lᵀ, with the uncorrelated coordinates L⁻¹x. */
export function* choleskyDistances(
  columns: readonly Float64Array[],
  lower: Matrix,
): Steps<Distances & { whitened: Float64Array[] }> {
  const squares = new Float64Array(columns[0].length);
  const whitened: Float64Array[] = [];
  let logDeterminant = 0;
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j].slice();
    subtractColumns(column, whitened, lower[j], j);
    const scale = 1 / lower[j][j];
    for (let row = 0; row < column.length; row++) squares[row] += (column[row] *= scale) ** 2;
    whitened.push(column);
    logDeterminant += 2 * Math.log(lower[j][j]);
    if (j % 4 === 3) yield;
  }
  return { squares, logDeterminant, whitened };
}

function singular(): DeskError {
  return new DeskError(
    "copula: its correlation matrix is singular, as with a correlation of 1, so it has no density. " +
      "Write correlations that leave each name some risk of its own.",
  );
}

/** The Cholesky factor of a Gaussian or t copula's correlations, however they are stated. */
export function correlationRoot({ matrix, loadings, parameters }: Copula, size: number): Matrix {
  const lower = cholesky(
    matrix ?? (loadings ? correlationOfLoadings(loadings) : matrixOf(size, (i, j) => (i === j ? 1 : parameters.rho))),
  );
  if (!lower || lower.some((row, i) => row[i] < 1e-7)) throw singular();
  return lower;
}

export function* distancesOf(copula: Copula, columns: readonly Float64Array[]): Steps<Distances> {
  if (copula.matrix || copula.loadings)
    return yield* choleskyDistances(columns, correlationRoot(copula, columns.length));
  const distances = exchangeableDistances(columns)(copula.parameters.rho);
  if (!Number.isFinite(distances.logDeterminant)) throw singular();
  return distances;
}
