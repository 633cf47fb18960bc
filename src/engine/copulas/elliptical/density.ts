import { student } from "../../math/distributions/student";
import { sum } from "../../math/lists";
import { stirlingRemainder } from "../../math/logarithms";
import { cholesky, type Matrix, type ReadonlyMatrix } from "../../math/matrix";
import type { Steps } from "../../steps";
import { type Correlations, correlationsOf } from "../copula";
import { noDensity } from "../joint-law";
import { type CubePoints, sumsOver, valuesAt } from "../points";
import { studentLevels } from "./student-levels";

const LOG_TWO_PI = Math.log(2 * Math.PI);
/** A product of this size can take any further factor without overflowing. */
const LARGEST_PRODUCT = 1e30;
const POINTS_PER_LOGARITHM = 16;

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

/** How far the log density in this many dimensions lies below its peak, at a squared distance. */
function fall(square: number, nu: number, dimensions: number): number {
  return nu === Infinity ? square / 2 : ((nu + dimensions) / 2) * Math.log1p(square / nu);
}

export function latentOf(points: CubePoints, nu: number): Latent {
  const levels = nu === Infinity ? points.scores : studentLevels(points, nu);
  const logPeak = student(nu).logDensity(0);
  const logDensities = new Float64Array(levels.length);
  for (let level = 0; level < levels.length; level++) logDensities[level] = logPeak - fall(levels[level] ** 2, nu, 1);
  return {
    nu,
    columns: points.columns.map((column) => valuesAt(column, levels)),
    logMargins: sumsOver(points, logDensities),
  };
}

/** The log density of the latent variables at their centre. */
function logPeakOf({ nu, columns }: Latent, { logDeterminant }: Distances): number {
  const [a, h] = [nu / 2, columns.length / 2];
  // log Γ(a + h) − log Γ(a) − h log a, in a form that keeps its digits for a huge ν.
  const gammas =
    nu === Infinity ? 0 : (a + h - 0.5) * Math.log1p(h / a) - h + stirlingRemainder(a + h) - stirlingRemainder(a);
  return gammas - h * LOG_TWO_PI - logDeterminant / 2;
}

export function ellipticalLogDensities(latent: Latent, distances: Distances): Float64Array {
  const { nu, logMargins, columns } = latent;
  const { squares } = distances;
  const peak = logPeakOf(latent, distances);
  const logDensities = new Float64Array(squares.length);
  for (let row = 0; row < squares.length; row++) {
    logDensities[row] = peak - fall(squares[row], nu, columns.length) - logMargins[row];
  }
  return logDensities;
}

/** The sum of `ellipticalLogDensities`. Points share a logarithm, through (1 + a)(1 + b) = 1 + (a + b + ab). */
export function logLikelihoodOf(latent: Latent, distances: Distances): number {
  const { nu, logMargins, columns } = latent;
  if (nu === Infinity) return sum(ellipticalLogDensities(latent, distances));
  const { squares } = distances;
  const peak = logPeakOf(latent, distances);
  let total = 0;
  let excess = 0;
  for (let row = 0; row < squares.length; row++) {
    const own = squares[row] / nu;
    excess = excess * (1 + own) + own;
    total += peak - logMargins[row];
    if (excess < LARGEST_PRODUCT && row % POINTS_PER_LOGARITHM > 0 && row + 1 < squares.length) continue;
    total -= ((nu + columns.length) / 2) * Math.log1p(excess);
    excess = 0;
  }
  return total;
}

/** −2 ∂ log c / ∂(xᵀR⁻¹x) at each point: the weight with which it enters an estimate of R. */
export function pointWeights({ nu, columns }: Latent, { squares }: Distances): Float64Array {
  const weights = new Float64Array(squares.length).fill(1);
  if (nu < Infinity)
    for (let row = 0; row < squares.length; row++) weights[row] = (nu + columns.length) / (nu + squares[row]);
  return weights;
}

/** Each point's squared length along the diagonal and across it, which one correlation between all pairs stretches. */
export interface DiagonalSplit {
  readonly size: number;
  readonly along: Float64Array;
  readonly across: Float64Array;
}

export function splitByDiagonal(columns: readonly Float64Array[]): DiagonalSplit {
  const size = columns.length;
  const rows = columns[0].length;
  const [along, across] = [new Float64Array(rows), new Float64Array(rows)];
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let j = 0; j < size; j++) total += columns[j][row];
    const centre = total / size;
    let scatter = 0;
    for (let j = 0; j < size; j++) scatter += (columns[j][row] - centre) ** 2;
    along[row] = total * centre;
    across[row] = scatter;
  }
  return { size, along, across };
}

export function exchangeableDistances({ size, along, across }: DiagonalSplit, rho: number): Distances {
  const stretch = 1 + (size - 1) * rho;
  const squares = new Float64Array(along.length);
  for (let row = 0; row < along.length; row++) squares[row] = along[row] / stretch + across[row] / (1 - rho);
  return { squares, logDeterminant: (size - 1) * Math.log1p(-rho) + Math.log(stretch) };
}

/** `target` less the first `count` columns times their factors, four at a time to spare memory traffic. */
function subtractColumns(target: Float64Array, columns: ReadonlyMatrix, factors: Float64Array, count: number): void {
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

/** The Cholesky factor of a Gaussian or t copula's correlations, however they are stated. */
export function correlationRoot(correlations: Correlations, size: number): Matrix {
  const lower = cholesky(correlationsOf(correlations, size));
  if (!lower || lower.some((row, i) => row[i] < 1e-7)) throw noDensity();
  return lower;
}

export function* distancesOf(correlations: Correlations, columns: readonly Float64Array[]): Steps<Distances> {
  const { matrix, loadings, parameters } = correlations;
  if (matrix || loadings) return yield* choleskyDistances(columns, correlationRoot(correlations, columns.length));
  const distances = exchangeableDistances(splitByDiagonal(columns), parameters.rho);
  if (!Number.isFinite(distances.logDeterminant)) throw noDensity();
  return distances;
}
