import type { Copula } from "../copulas/copula";

/** The tilts' shares are in these parts, as Sobol points are most even within such slices of a dimension. */
export const SHARE_PARTS = 32;

/**
 * One part of the mixture from which importance sampling draws. It moves and widens the leading common scores, and
 * then twists the names' chances until the amount in default is likely to exceed `level`, unless it is already.
 */
export interface Tilt {
  readonly share: number;
  readonly shifts: readonly number[];
  readonly spreads: readonly number[];
  /** −∞ for no twist. */
  readonly level: number;
}

/** Who defaults by a horizon, as plain data. */
export interface PathModel {
  /** With loadings in place of a matrix, so that no block has to take its root. */
  readonly copula: Copula;
  /** Each name's chance of defaulting by the horizon. */
  readonly probabilities: readonly number[];
  /** What each name's default adds towards a trigger. */
  readonly amounts: readonly number[];
  /** By ascending level. With none, paths are drawn as the copula has them. */
  readonly tilts: readonly Tilt[];
  /** Names whose chances every tilt but the plain one raises beyond its twist. */
  readonly favoured?: readonly number[];
}

/** The rough milliseconds of one path, whose tilts each take this many twists. */
export function pathCost({ copula, probabilities, tilts }: PathModel, twists = 1): number {
  const names = probabilities.length;
  const defaults =
    probabilities.reduce((sum, probability) => sum + probability, 0) + (tilts.length > 0 ? names / 4 : 0);
  const columns = copula.loadings?.[0].length ?? 1;
  return 1e-6 * (50 + names * (8 + 0.3 * columns + 6 * tilts.length * twists) + 60 * defaults);
}
