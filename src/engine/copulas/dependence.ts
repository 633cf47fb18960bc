import { sum } from "../math/lists";
import { symmetricSpectrum } from "../math/matrix-eigen";
import { finish } from "../steps";
import type { Copula } from "./copula";

/** How far dependence can move each way and still be a copula's. Neither is negative. */
export interface Room {
  readonly up: number;
  readonly down: number;
}

/** The measure of a copula's dependence that a desk moves: a correlation, Kendall's tau, or many correlations at once. */
export interface Dependence {
  /** The numbers that move. */
  readonly values: readonly number[];
  /** For a matrix, this takes its eigenvalues. */
  room(): Room;
  /** The copula with `shift` added to each of `values`. The shift must lie within the room. */
  moved(shift: number): Copula;
}

/** Of values that may each run from `lowest` to `highest`. */
export function roomOf(values: readonly number[], lowest: number, highest: number): Room {
  return {
    up: Math.max(highest - values.reduce((most, value) => Math.max(most, value)), 0),
    down: Math.max(values.reduce((least, value) => Math.min(least, value)) - lowest, 0),
  };
}

/** Rounding may not take a value that uses all its room past its bounds. */
const correlationFrom = (lowest: number, value: number): number => Math.min(Math.max(value, lowest), 1);

/** Parameters that are correlations. */
export function parameterDependence(copula: Copula, keys: readonly string[], lowest = 0): Dependence {
  const values = keys.map((key) => copula.parameters[key]);
  return {
    values,
    room: () => roomOf(values, lowest, 1),
    moved(shift) {
      const moved = keys.map((key, k) => [key, correlationFrom(lowest, values[k] + shift)]);
      return { ...copula, parameters: { ...copula.parameters, ...Object.fromEntries(moved) } };
    },
  };
}

/** The squares of loadings on one factor, which keep their signs. */
export function loadingDependence(copula: Copula, loadings: readonly number[]): Dependence {
  const values = loadings.map((loading) => loading * loading);
  return {
    values,
    room: () => roomOf(values, 0, 1),
    moved: (shift) => ({
      ...copula,
      loadings: values.map((square, i) => [(loadings[i] < 0 ? -1 : 1) * Math.sqrt(correlationFrom(0, square + shift))]),
    }),
  };
}

/**
 * The moved matrix is (R − sI) + s 11ᵀ. With R's eigenvalues λ and vectors v, its determinant is
 * Π(λ − s) × (1 + s Σ (v·1)² / (λ − s)), and the term of rank one can turn the sign of one eigenvalue at most.
 */
function matrixRoom(matrix: readonly (readonly number[])[]): Room {
  const { values, vectors } = finish(symmetricSpectrum(matrix));
  const weights = vectors.map((vector) => sum(vector) ** 2);
  const isDefinite = (shift: number): boolean => {
    const negatives = values.filter((value) => value < shift).length;
    const ratio = 1 + shift * sum(weights.map((weight, k) => weight / (values[k] - shift)));
    return negatives === 0 ? ratio >= 0 : negatives === 1 && shift > 0 && ratio <= 0;
  };
  const reach = (side: number): number => {
    let found = 0;
    for (let step = 1; step > 1e-13; step /= 2) if (isDefinite(side * (found + step))) found += step;
    return found;
  };
  return { up: reach(1), down: reach(-1) };
}

/** Every pair of a matrix, for as long as it stays positive semi-definite. */
export function matrixDependence(copula: Copula, matrix: readonly (readonly number[])[]): Dependence {
  return {
    values: matrix.flatMap((row, i) => row.slice(0, i)),
    room: () => matrixRoom(matrix),
    moved: (shift) => ({
      ...copula,
      matrix: matrix.map((row, i) => row.map((rho, j) => (i === j ? 1 : correlationFrom(-1, rho + shift)))),
    }),
  };
}
