import { useLink } from "../../kernels/link-table";
import { openWorkspace } from "../../kernels/load";
import { logGammaOfScore } from "../../math/distributions/gamma";
import { NORMAL_LINK } from "../../math/link";
import { sum } from "../../math/lists";
import { addMultiple, dot, semidefiniteCholesky } from "../../math/matrix";
import { minimise, withDifferences } from "../../math/optimise";
import { logNormalCdf, normalCdf, normalQuantile } from "../../math/special";
import { REPLICATES } from "../../simulation/sampling";
import { SOBOL_BITS, sobolDirections } from "../../simulation/sobol";
import { LEAST_TABULATED, normalScoreTable } from "../../simulation/tables";
import type { Steps } from "../../steps";
import { leadingFactors } from "./leading-factors";
import type { Orthant } from "./orthant";

export interface OrthantSampling {
  readonly paths: number;
  readonly seed: number;
}

/** The kernel that combines draws takes this many names at a time. */
const GROUP = 4;
const COORDINATES_PER_BATCH = 16_384;
/** A name that the earlier ones determine gets this little noise, which makes its chance 0 or 1. */
const LEAST_DEVIATION = 1e-12;
/** Stands in for the draw of a path whose chance is 0. */
const LOWEST_SCORE = -40;

/** A path draws the factors, then the χ² scale, then each name's noise. */
interface Separation {
  readonly names: number;
  /** The likeliest scores of the factors and of the scale, around which they are drawn. */
  readonly peak: Float64Array;
  /** A row for each name: what each draw before its own adds to the room below its limit, in deviations. */
  readonly rooms: Float64Array;
  scaleOf(score: number): number;
}

function* separate({ limits, matrix, nu }: Orthant): Steps<Separation> {
  const { columns, rest } = leadingFactors(matrix);
  const lower = yield* semidefiniteCholesky(rest);
  const scaleOf = nu === Infinity ? () => 1 : chiScale(nu);
  const common = limits.map((limit, k) => [...columns.map((column) => -column[k]), limit]);
  const noises = rest.map((row, k) => Math.sqrt(Math.max(row[k], LEAST_DEVIATION)));
  const surprise = (scores: Float64Array): number => {
    const draws = scores.with(-1, scaleOf(scores[columns.length]));
    return common.reduce((total, row, k) => total - logNormalCdf(dot(row, draws) / noises[k]), dot(scores, scores) / 2);
  };
  const { at: peak } = yield* minimise(withDifferences(surprise, 1e-4), new Float64Array(columns.length + 1), 1e-2);

  const dimensions = peak.length + limits.length;
  const rooms = new Float64Array((limits.length + GROUP) * dimensions);
  lower.forEach((row, k) => {
    const own = row[k] || LEAST_DEVIATION;
    common[k].forEach((weight, j) => (rooms[k * dimensions + j] = weight / own));
    for (let j = 0; j < k; j++) rooms[k * dimensions + peak.length + j] = -row[j] / own;
  });
  return { names: limits.length, peak, rooms, scaleOf };
}

function chiScale(nu: number): (score: number) => number {
  const logChiSquare = logGammaOfScore(nu / 2);
  return (score) => Math.exp(logChiSquare(score) / 2);
}

/** Multiplies each path's weight and uniform by its chance. Returns the paths that the tables cannot serve. */
function applyChances(chances: Float64Array, weights: Float64Array, uniforms: Float64Array): number[] {
  const remote: number[] = [];
  for (let path = 0; path < chances.length; path++) {
    const level = chances[path] * uniforms[path];
    if (level < LEAST_TABULATED && weights[path] > 0) remote.push(path);
    else {
      weights[path] *= chances[path];
      uniforms[path] = level;
    }
  }
  return remote;
}

/**
 * The total weight of `count` Sobol points from the one at `start`. Each name is drawn below its limit, given the
 * earlier ones, and a path weighs the product of the chances of that. The kernels take one name for all paths at once.
 */
function sumWeights(
  { names, peak, rooms, scaleOf }: Separation,
  [seed, stream]: [number, number],
  start: number,
  count: number,
): number {
  const [dimensions, width] = [peak.length + names, count + (count % 2)];
  const workspace = openWorkspace();
  const { kernels } = workspace;
  useLink(workspace, NORMAL_LINK);
  const [table, directions, byDraw] = [normalScoreTable(), sobolDirections(dimensions), rooms].map((values) =>
    workspace.store(values),
  );
  const scrambled = workspace.reserve((SOBOL_BITS + 1) * (dimensions + 1));
  const [draws, group, scratch] = [dimensions + 1, GROUP, 4].map((rows) => workspace.reserve(rows * width));
  const rowOf = (block: number, row: number): Float64Array => workspace.view(block + 8 * row * width, width);
  const [chances, weights, zeros, ones] = [0, dot(peak, peak) / 2, 0, 1].map((first, row) =>
    rowOf(scratch, row).fill(first),
  );
  kernels.setStream(seed, stream);
  kernels.scramble(directions, SOBOL_BITS, dimensions, 32 - Math.clz32(start + width), scrambled);
  for (let j = 0; j < dimensions; j++) kernels.drawUniforms(j, 1, start, width, draws + 8 * j * width, 1);
  const toScores = ({ byteOffset }: Float64Array): void =>
    kernels.normalScores(table, LEAST_TABULATED, 0.5, byteOffset, width, byteOffset);

  peak.forEach((centre, j) => {
    const scores = rowOf(draws, j);
    toScores(scores);
    addMultiple(scores, centre, ones);
    addMultiple(weights, -centre, scores);
  });
  const scales = rowOf(draws, peak.length - 1);
  for (let path = 0; path < width; path++) {
    scales[path] = scaleOf(scales[path]);
    weights[path] = Math.exp(weights[path]);
  }

  for (let name = 0; name < names; name++) {
    const [own, place] = [peak.length + name, name % GROUP];
    if (place === 0) kernels.combineScores(draws, own, width, byDraw + 8 * name * dimensions, dimensions, GROUP, group);
    const [room, drawn] = [rowOf(group, place), rowOf(draws, own)];
    for (let j = own - place; j < own; j++) addMultiple(room, rooms[name * dimensions + j], rowOf(draws, j));
    kernels.chancesBelow(room.byteOffset, zeros.byteOffset, ones.byteOffset, width, 1, chances.byteOffset);
    const remote = applyChances(chances, weights, drawn);
    const exact = remote.map((path) => {
      const chance = normalCdf(room[path]);
      weights[path] *= chance;
      return Math.max(normalQuantile(chance * drawn[path]), LOWEST_SCORE);
    });
    toScores(drawn);
    remote.forEach((path, k) => (drawn[path] = exact[k]));
  }
  return sum(weights.subarray(0, count));
}

/**
 * Independent estimates of an orthant's probability, by Genz's separation of variables on scrambled Sobol points. The
 * χ² scale and a few leading factors are drawn first, around their likeliest values inside the orthant. That leaves
 * little dependence for the later dimensions, so the relative error stays small among many names and for a rare event.
 */
export function* genzEstimates(orthant: Orthant, { paths, seed }: OrthantSampling): Steps<number[]> {
  const separation = yield* separate(orthant);
  // Sobol points are most even in powers of two.
  const points = 2 ** Math.max(Math.ceil(Math.log2(paths / REPLICATES)), 0);
  const batch = Math.max(Math.ceil(COORDINATES_PER_BATCH / separation.names), REPLICATES);
  const estimates = new Array<number>(REPLICATES).fill(0);
  for (let stream = 0; stream < REPLICATES; stream++) {
    for (let start = 0; start < points; start += batch) {
      estimates[stream] += sumWeights(separation, [seed, stream], start, Math.min(batch, points - start)) / points;
      yield (stream + start / points) / REPLICATES;
    }
  }
  return estimates;
}
