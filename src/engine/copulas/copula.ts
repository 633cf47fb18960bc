export type Parameters = Readonly<Record<string, number>>;

/** In this state of a mean-variance mixture, a name's latent variable is mean + sigma × its own normal. */
export interface MixtureState {
  readonly weight: number;
  readonly mean: number;
  readonly sigma: number;
}

/**
 * The copula of the default times, as plain data: a low uniform is an early default.
 * Whatever has a row for each name follows the order of the names.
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
  /** For a mixture: each name's states, or one list that serves all names. */
  readonly states?: readonly (readonly MixtureState[])[];
}

/** The copula of the names at these positions, in this order. A position may repeat. */
export function selectNames(copula: Copula, positions: readonly number[]): Copula {
  const { loadings, matrix, states } = copula;
  if (!loadings && !matrix && !states) return copula;
  const select = <Row>(rows: readonly Row[]): Row[] => positions.map((position) => rows[position]);
  return {
    ...copula,
    loadings: loadings && select(loadings),
    matrix: matrix && select(matrix).map(select),
    states: states && states.length > 1 ? select(states) : states,
  };
}
