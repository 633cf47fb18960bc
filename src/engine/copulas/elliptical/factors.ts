import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { NORMAL_LINK } from "../../math/link";
import { mean } from "../../math/lists";
import { matrixRoot } from "../../math/matrix-root";
import { NORMAL_MEASURE } from "../../math/measure";
import { finish } from "../../steps";
import { type Correlations, correlationsOf } from "../copula";
import { type Factors, lazily, sharpnessOf } from "../factor-form";
import { type LatentForm, separateNames } from "../latent-form";

export const MOST_FACTORS = 3;

/** A name with no noise of its own gets this little, which moves a probability by less than it. */
const LEAST_NOISE = 1e-8;

/** The standard deviation of a name's own noise, given the share of its variance that the factors explain. */
export function noiseOf(explained: number): number {
  return Math.sqrt(Math.max(1 - explained, LEAST_NOISE ** 2));
}

/** Latent variables Σ loading × factor + noise × ε. Factors are columns here, the strongest first. */
export interface NormalFactors {
  readonly loadings: readonly (readonly number[])[];
  readonly noises: readonly number[];
  /** −loading / noise. */
  readonly slopes: readonly (readonly number[])[];
  /** Whether the one column of loadings is the one that the user stated. */
  readonly single: boolean;
}

/**
 * The same model on its principal axes, without those that carry nothing. The signs of the axes decide which paths a
 * seed draws, and `symmetricSpectrum` would turn some, so released simulations keep their digits only by this solver.
 */
function principalLoadings(rows: readonly (readonly number[])[]): number[][] {
  const loadings = new Matrix(rows.map((row) => [...row]));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(loadings.transpose().mmul(loadings), {
    assumeSymmetric: true,
  });
  const columns = loadings.mmul(eigenvectorMatrix).transpose().to2DArray().reverse();
  return columns.filter((column, k) => k === 0 || column.some((loading) => Math.abs(loading) > 1e-9));
}

function loadingColumns({ loadings, matrix, parameters }: Correlations, names: number): number[][] | undefined {
  if (loadings) return loadings[0].length === 1 ? [loadings.map(([loading]) => loading)] : principalLoadings(loadings);
  if (matrix || (parameters.rho < 0 && names > 2)) return undefined;
  const column = new Array<number>(names).fill(Math.sqrt(Math.abs(parameters.rho)));
  if (parameters.rho < 0) column[0] = -column[0];
  return [column];
}

/** The factors of a Gaussian or t copula. Undefined for a full matrix, or a negative `rho` among many names. */
export function normalFactors(correlations: Correlations, names: number): NormalFactors | undefined {
  const loadings = loadingColumns(correlations, names);
  if (!loadings) return undefined;
  const noises = loadings[0].map((_, i) => noiseOf(loadings.reduce((sum, column) => sum + column[i] ** 2, 0)));
  return {
    loadings,
    noises,
    slopes: loadings.map((column) => column.map((loading, i) => -loading / noises[i])),
    single: correlations.loadings ? correlations.loadings[0].length === 1 : correlations.parameters.rho >= 0,
  };
}

/** Whether all names have one and the same latent variable. */
export function isComonotone({ loadings: [column] }: NormalFactors): boolean {
  return column.every((loading) => loading === column[0] && Math.abs(loading) === 1);
}

/** A name defaults when its latent variable is below `scale` × its threshold. `densities` are ∂p / ∂threshold. */
export function belowThresholds(
  factors: NormalFactors,
  thresholds: readonly number[],
  densities: () => readonly number[],
  scale: number,
): Factors {
  const { loadings, noises, slopes } = factors;
  const gains = lazily(() => densities().map((density, i) => scale / (noises[i] * density)));
  const nest = (factor: number, offsets: readonly number[]): Factors => {
    if (factor > 0) {
      const shifted = (x: number): number[] => offsets.map((offset, i) => offset + slopes[factor][i] * x);
      return {
        measure: NORMAL_MEASURE,
        sharpness: sharpnessOf(slopes[factor], mean(slopes[0])),
        given: (x) => nest(factor - 1, shifted(x)),
      };
    }
    const loadingGains = (): { offsets: number[]; slopes: number[] } => ({
      offsets: offsets.map((offset, i) => (offset * loadings[0][i]) / noises[i] ** 2),
      slopes: noises.map((noise) => -1 / (noise * noise * noise)),
    });
    const term = {
      share: 1,
      offsets,
      slopes: slopes[0],
      gains,
      loadingGains: factors.single ? loadingGains : undefined,
    };
    return { measure: NORMAL_MEASURE, link: NORMAL_LINK, terms: [term] };
  };
  const offsets = thresholds.slice();
  for (let i = 0; i < offsets.length; i++) offsets[i] *= scale / noises[i];
  return nest(loadings.length - 1, offsets);
}

/** Standard normal latent variables with these columns of loadings, and noise for the rest of their variance. */
export function loadedNames(loadings: readonly Float64Array[], names: number): LatentForm {
  const form = separateNames(names);
  const scales = form.scales.map((_, i) => noiseOf(loadings.reduce((sum, column) => sum + column[i] ** 2, 0)));
  // Below full rank, the least noise stays: it lets names with one latent variable default in random order.
  if (loadings.length >= names && scales.every((scale) => scale < 1e-6)) scales.fill(0);
  return { ...form, loadings, scales };
}

/** Standard normal latent variables with a copula's correlations, however they are stated. */
export function correlatedNames(correlations: Correlations, names: number): LatentForm {
  const { loadings } = correlations;
  // Many factors stay as they are: turning them to their principal axes would take longer than it saves.
  const columns =
    loadings && loadings[0].length > MOST_FACTORS
      ? Array.from(loadings[0], (_, k) => loadings.map((row) => row[k]))
      : (loadingColumns(correlations, names) ?? finish(matrixRoot(correlationsOf(correlations, names))));
  return loadedNames(
    columns.map((column) => Float64Array.from(column)),
    names,
  );
}
