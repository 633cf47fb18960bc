import { openWorkspace } from "../kernels/load";
import { cholesky, dot, type Matrix, type Rows, symmetricOf } from "../math/matrix";
import { minimise, withDifferences } from "../math/optimise";
import { logGammaOfScore } from "../math/random-gamma";
import { logNormalCdf, normalCdf, normalQuantile } from "../math/special";
import { REPLICATES } from "../simulation/sampling";
import { SOBOL_BITS, sobolDirections } from "../simulation/sobol";
import type { Sampling } from "../statistics/cdf-genz";
import type { Steps } from "../steps";
import { tooUnlikely } from "./log-rules";

/** The event X ≤ limits, for a t vector with these correlations, or a normal one where ν is infinite. */
export interface Orthant {
  readonly limits: readonly number[];
  readonly matrix: Rows;
  readonly nu: number;
}

const MOST_FACTORS = 4;
const NAMES_PER_FACTOR = 10;
const FACTOR_ROUNDS = 12;
const COORDINATES_PER_SLICE = 16_384;

/**
 * Loadings a on one factor, by rounds of factor analysis. They need not converge: each is a multiple below 1 of
 * R w / √(wᵀR w), so R − a aᵀ is positive definite.
 */
function leadingLoadings(matrix: Rows): Float64Array {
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
function leadingFactors(matrix: Rows): { columns: Float64Array[]; rest: Rows } {
  const columns: Float64Array[] = [];
  let rest = matrix;
  while (columns.length < Math.min(MOST_FACTORS, matrix.length / NAMES_PER_FACTOR)) {
    const [before, loadings] = [rest, leadingLoadings(rest)];
    rest = symmetricOf(matrix.length, (i, j) => before[i][j] - loadings[i] * loadings[j]);
    columns.push(loadings);
  }
  return { columns, rest };
}

/** Scrambled Sobol points from the one at `start`, row after row. */
function sobolPoints(dimensions: number, start: number, count: number, seed: number, stream: number): Float64Array {
  const workspace = openWorkspace();
  const { kernels } = workspace;
  const directions = workspace.store(sobolDirections(dimensions));
  const [scrambled, points] = [workspace.reserve(SOBOL_BITS * dimensions), workspace.reserve(count * dimensions)];
  kernels.setStream(seed, stream);
  kernels.scramble(directions, SOBOL_BITS, dimensions, 32 - Math.clz32(start + count), scrambled);
  kernels.drawUniforms(0, dimensions, start, count, points, dimensions);
  return workspace.view(points, count * dimensions).slice();
}

/** Draws each noise below its room, given the earlier ones. Returns the product of the chances of that. */
function chanceOfRooms(lower: Matrix, rooms: Float64Array, uniforms: Float64Array, start: number): number {
  let product = 1;
  for (let k = 0; k < rooms.length && product > 0; k++) {
    const chance = normalCdf((rooms[k] - dot(lower[k], rooms, k)) / lower[k][k]);
    product *= chance;
    rooms[k] = normalQuantile(chance * uniforms[start + k]);
  }
  return product;
}

/**
 * Independent estimates of an orthant's probability, by Genz's separation of variables. The χ² scale and a few
 * leading factors are drawn first, around their likeliest values inside the orthant. That leaves little dependence for the
 * later dimensions, so the relative error stays small among many names and for a rare event.
 */
export function* simulatedOrthant({ limits, matrix, nu }: Orthant, { paths, seed }: Sampling): Steps<number[]> {
  const { columns, rest } = leadingFactors(matrix);
  const lower = cholesky(rest);
  if (!lower) throw tooUnlikely();
  const logChiSquare = nu === Infinity ? () => 0 : logGammaOfScore(nu / 2);
  const rooms = new Float64Array(limits.length);
  // The scores are those of the factors, then that of the scale.
  const findRooms = (scores: Float64Array): void => {
    const scale = Math.exp(logChiSquare(scores[columns.length]) / 2);
    for (let k = 0; k < rooms.length; k++) {
      rooms[k] = scale * limits[k];
      for (let j = 0; j < columns.length; j++) rooms[k] -= columns[j][k] * scores[j];
    }
  };

  const noises = rest.map((row, k) => Math.sqrt(row[k]));
  const surprise = (at: Float64Array): number => {
    findRooms(at);
    return rooms.reduce((total, room, k) => total - logNormalCdf(room / noises[k]), dot(at, at) / 2);
  };
  const scores = new Float64Array(columns.length + 1);
  const { at: peak } = yield* minimise(withDifferences(surprise, 1e-4), scores, 1e-2);

  const dimensions = scores.length + limits.length;
  // Sobol points are most even in powers of two.
  const points = 2 ** Math.ceil(Math.log2(paths / REPLICATES));
  const slice = Math.ceil(COORDINATES_PER_SLICE / dimensions);
  const estimates = new Array<number>(REPLICATES).fill(0);
  for (let stream = 0; stream < REPLICATES; stream++) {
    for (let start = 0; start < points; start += slice) {
      const uniforms = sobolPoints(dimensions, start, Math.min(slice, points - start), seed, stream);
      for (let row = 0; row < uniforms.length; row += dimensions) {
        for (let j = 0; j < scores.length; j++) scores[j] = peak[j] + normalQuantile(uniforms[row + j]);
        const weight = Math.exp(dot(peak, peak) / 2 - dot(peak, scores));
        findRooms(scores);
        estimates[stream] += (weight * chanceOfRooms(lower, rooms, uniforms, row + scores.length)) / points;
      }
      yield (stream + start / points) / REPLICATES;
    }
  }
  return estimates;
}
