// Chooses the tilts of importance sampling from short trial runs, by the cross-entropy method (Rubinstein, 1997).
import type { Steps } from "../steps";
import type { Batch } from "./batch";
import { LatentNames } from "./latent-names";
import { withLoadings, withOwnNoise } from "./loadings";
import { type PathModel, SHARE_PARTS, type Tilt } from "./model";
import { visitPaths } from "./paths";
import { REPLICATES, type Sampling } from "./sampling";

const PLAIN_PATHS = 1024;
const PATHS_PER_TILT = 384;
const ROUNDS = 3;
/** `auto` tilts towards a trigger that fewer plain paths than this reach. */
const RARE = 0.03;
/** No tilt helps a trigger that more reach. */
const COMMON = 0.5;
const MOST_LEVELS = 8;
const MOST_TILTED_SCORES = 6;
/** The first round looks this widely along the first three scores. */
const SEARCH_SPREAD = 2.5;

/** Trial runs take streams that no replicate has, so the tilts do not depend on the paths that they weigh. */
function* tryPaths(
  names: LatentNames,
  sampling: Sampling,
  round: number,
  paths: number,
  see: (amount: number, batch: Batch, path: number) => void,
): Steps<void> {
  const { amounts } = names.model;
  const points = [{ stream: REPLICATES + round, start: 0, end: paths }];
  yield* visitPaths(names, { ...sampling, sampler: "sobol" }, points, (batch) => {
    for (let path = 0, next = 0; path < batch.size; path++) {
      let amount = 0;
      for (; next < batch.ends[path]; next++) amount += amounts[batch.defaults[next]];
      see(amount, batch, path);
    }
  });
}

/** A few of the ascending triggers, evenly spread and ending with the highest. */
function spreadOut(triggers: readonly number[], leastGap: number): number[] {
  const gap = Math.max(leastGap, (triggers.at(-1)! - triggers[0]) / (MOST_LEVELS - 0.5));
  const levels: number[] = [];
  for (const trigger of triggers.toReversed()) if (!(levels[0] - trigger < gap)) levels.unshift(trigger);
  return levels;
}

/** The weighted moments of the leading scores, over the paths that pass a level. */
class Moments {
  private weight = 0;
  private squaredWeight = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(private readonly scores: number) {
    [this.sums, this.squares] = [new Float64Array(scores), new Float64Array(scores)];
  }

  add({ weights, scores, names }: Batch, path: number): void {
    const weight = weights[path];
    this.weight += weight;
    this.squaredWeight += weight * weight;
    for (let k = 0; k < this.scores; k++) {
      const score = scores[path * names.scores + k];
      this.sums[k] += weight * score;
      this.squares[k] += weight * score * score;
    }
  }

  /** Never narrower than the copula's own scores, so that weights stay tame, and wider where few paths count. */
  refit(tilt: Tilt): Tilt {
    if (!(this.squaredWeight > 0)) return tilt;
    const doubt = this.squaredWeight / this.weight ** 2;
    const means = Array.from(this.sums, (sum) => sum / this.weight);
    return {
      ...tilt,
      shifts: means.map((mean) => (mean * mean * mean) / (mean * mean + doubt)),
      spreads: means.map((mean, k) => Math.sqrt(Math.max(1, this.squares[k] / this.weight - mean * mean + doubt))),
    };
  }
}

function* fitTilts(model: PathModel, sampling: Sampling, levels: readonly number[], aims: number[]): Steps<Tilt[]> {
  const scores = Math.min(new LatentNames(model).scores, MOST_TILTED_SCORES);
  let tilts = aims.map((aim): Tilt => ({
    share: 1 / aims.length,
    shifts: new Array<number>(scores).fill(0),
    spreads: Array.from({ length: scores }, (_, k) => (k < 3 ? SEARCH_SPREAD : 1)),
    aim,
  }));
  for (let round = 1; round <= ROUNDS && scores > 0; round++) {
    const moments = levels.map(() => new Moments(scores));
    const names = new LatentNames({ ...model, tilts });
    yield* tryPaths(names, sampling, round, PATHS_PER_TILT * (tilts.length + 1), (amount, batch, path) => {
      for (let m = 0; amount > levels[m]; m++) moments[m].add(batch, path);
    });
    tilts = tilts.map((tilt, m) => moments[m].refit(tilt));
  }
  return tilts;
}

/** An eighth or more stay plain, which bounds every weight. */
function withPlainPaths(tilts: readonly Tilt[]): Tilt[] {
  const share = Math.floor((SHARE_PARTS * 7) / 8 / tilts.length) / SHARE_PARTS;
  const plain = { share: 1 - share * tilts.length, shifts: [], spreads: [], aim: 0 };
  return [plain, ...tilts.map((tilt) => ({ ...tilt, share }))];
}

/** Rare triggers get tilted paths of their own, so that the others lose nothing by them. */
export interface PathPlan {
  readonly plain: PathModel;
  readonly tilted?: PathModel;
  /** The lowest trigger that the tilted paths serve: infinite if there are none. */
  readonly rareFrom: number;
}

/** Models that are ready to draw from, for contracts that pay once the amount in default exceeds these triggers. */
export function* planPaths(
  stated: Omit<PathModel, "tilts">,
  triggers: readonly number[],
  sampling: Sampling,
): Steps<PathPlan> {
  const { copula, probabilities, amounts } = stated;
  const plain = { ...stated, copula: yield* withLoadings(copula, amounts.length), tilts: [] };
  const atRisk = amounts.filter((amount, i) => amount > 0 && probabilities[i] > 0);
  if (!sampling.importance || atRisk.length === 0) return { plain, rareFrom: Infinity };
  const reach = atRisk.reduce((sum, amount) => sum + amount, 0);
  const typical = reach / atRisk.length;
  // Sums of equal amounts miss a round trigger by rounding. One beyond reach is met only by low recoveries.
  const levelOf = (trigger: number): number => Math.min(trigger + 1e-9 * reach, reach * (1 - 1e-9));

  const seen: number[] = [];
  yield* tryPaths(new LatentNames(plain), sampling, 0, PLAIN_PATHS, (amount) => seen.push(amount));
  const share = sampling.importance === true ? COMMON : RARE;
  const usual = Float64Array.from(seen).sort()[Math.floor(PLAIN_PATHS * (1 - share))];
  const rare = triggers.filter((trigger) => levelOf(trigger) >= usual).sort((a, b) => a - b);
  if (rare.length === 0) return { plain, rareFrom: Infinity };

  const levels = spreadOut(rare.map(levelOf), 0.99 * typical);
  const aims = levels.map((level) => Math.min(level + typical, reach - 0.3 * Math.min(...atRisk)));
  const noisy = { ...plain, copula: yield* withOwnNoise(copula, amounts.length) };
  const tilts = withPlainPaths(yield* fitTilts(noisy, sampling, levels, aims));
  return { plain, tilted: { ...noisy, tilts }, rareFrom: rare[0] };
}
