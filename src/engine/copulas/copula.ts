import { correlationOfLoadings, matrixOf, type ReadonlyMatrix } from "../math/matrix";

export type Parameters = Readonly<Record<string, number>>;

/** In this state of a mean-variance mixture, a name's latent variable is mean + sigma × its own normal. */
export interface MixtureState {
  readonly weight: number;
  readonly mean: number;
  readonly sigma: number;
}

/**
 * The copula of the default times, as plain data: a low uniform is an early default.
 * Whatever has a row for each name follows the order of the names, and `selectNames` must cut it.
 */
export interface Copula {
  /** The `name` of a family in `families.ts`. */
  readonly family: string;
  /** By the keys that the family declares. Kendall's tau is already turned into the family's own parameter. */
  readonly parameters: Parameters;
  /** Tails swapped: the copula of 1 − U. */
  readonly survival: boolean;
  /** In place of `rho`: a row for each name and a column for each factor. */
  readonly loadings?: readonly (readonly number[])[];
  /** In place of `rho`: a full correlation matrix. */
  readonly matrix?: readonly (readonly number[])[];
  /** For a copula by sectors: each name's, counted from 0. */
  readonly sectors?: readonly number[];
  /** For a mixture: each name's states, or one list that serves all names. */
  readonly states?: readonly (readonly MixtureState[])[];
}

/** The correlations of a Gaussian or t copula, in one of their three forms: `rho`, a matrix or loadings. */
export type Correlations = Pick<Copula, "parameters" | "matrix" | "loadings">;

export function correlationsOf({ matrix, loadings, parameters }: Correlations, names: number): ReadonlyMatrix {
  if (matrix) return matrix;
  return loadings ? correlationOfLoadings(loadings) : matrixOf(names, (i, j) => (i === j ? 1 : parameters.rho));
}

/** The copula of the names at these positions, in this order. A position may repeat. */
export function selectNames(copula: Copula, positions: readonly number[]): Copula {
  const { loadings, matrix, states, sectors } = copula;
  if (!loadings && !matrix && !states && !sectors) return copula;
  const select = <Row>(rows: readonly Row[]): Row[] => positions.map((position) => rows[position]);
  return {
    ...copula,
    loadings: loadings && select(loadings),
    sectors: sectors && select(sectors),
    matrix: matrix && select(matrix).map(select),
    states: states && states.length > 1 ? select(states) : states,
  };
}
