// Chooses the tilts of importance sampling from short trial runs, by the cross-entropy method (Rubinstein, 1997).
import type { Steps } from "../steps";
import type { Batch } from "./batch";
import { hiddenNames } from "./hidden-names";
import { LatentNames } from "./latent-names";
import { withLoadings, withOwnNoise } from "./loadings";
import { type PathModel, SHARE_PARTS, type Tilt } from "./model";
import { visitPaths } from "./paths";
import { REPLICATES, type Sampling } from "./sampling";
import { sizeClasses } from "./size-classes";

const PLAIN_PATHS = 1024;
const PATHS_PER_TILT = 384;
const ROUNDS = 3;
/** `auto` tilts towards a trigger that fewer plain paths than this reach. */
const RARE = 0.03;
/** No tilt helps a trigger that more reach. */
const COMMON = 0.5;
const MOST_LEVELS = 8;
/** A trigger gets a level of its own, if fewer trial paths than this end just past it. */
const FEWEST_NEAR = 6;
const MOST_REFITS = 2;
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

/** The ascending triggers that lie this far apart, ending with the highest. */
function thinned(triggers: readonly number[], gap: number): number[] {
  const levels: number[] = [];
  for (const trigger of triggers.toReversed()) if (!(levels[0] - trigger < gap)) levels.unshift(trigger);
  return levels;
}

/** A few of them, evenly spread. */
function spreadOut(triggers: readonly number[], leastGap: number): number[] {
  return thinned(triggers, Math.max(leastGap, (triggers.at(-1)! - triggers[0]) / (MOST_LEVELS - 0.5)));
}

/** The triggers that every tilt overshoots or falls short of. Most of a rare trigger's value lies just past it. */
function starved(triggers: readonly number[], levels: readonly number[], seen: Float64Array, step: number): number[] {
  let next = 0;
  return triggers.filter((trigger) => {
    while (seen[next] <= trigger) next++;
    const isServed = seen[next + FEWEST_NEAR - 1] <= trigger + step + Math.sqrt(trigger * step);
    return !isServed && !levels.some((level) => level >= trigger && level - trigger < step);
  });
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

function searchingTilt(level: number, scores: number, share: number): Tilt {
  const spreads = Array.from({ length: scores }, (_, k) => (k < 3 ? SEARCH_SPREAD : 1));
  return { share, shifts: spreads.map(() => 0), spreads, level };
}

interface Fitted {
  readonly tilts: Tilt[];
  /** The amounts of the last trial run, ascending. */
  readonly seen: Float64Array;
}

function* fitTilts(model: PathModel, sampling: Sampling, levels: readonly number[]): Steps<Fitted> {
  const scores = Math.min(new LatentNames(model).scores, MOST_TILTED_SCORES);
  let tilts = levels.map((level) => searchingTilt(level, scores, 1 / levels.length));
  const seen = new Float64Array(PATHS_PER_TILT * (tilts.length + 1));
  for (let round = 1; round <= (scores > 0 ? ROUNDS : 1); round++) {
    const moments = levels.map(() => new Moments(scores));
    let next = 0;
    yield* tryPaths(new LatentNames({ ...model, tilts }), sampling, round, seen.length, (amount, batch, path) => {
      seen[next++] = amount;
      for (let m = 0; amount > levels[m]; m++) moments[m].add(batch, path);
    });
    tilts = tilts.map((tilt, m) => moments[m].refit(tilt));
  }
  return { tilts, seen: seen.sort() };
}

/** Tilts for some of the ascending triggers, so that each of them has its share of the paths. */
function* tiltsFor(model: PathModel, sampling: Sampling, triggers: readonly number[]): Steps<Tilt[]> {
  const classes = sizeClasses(model, triggers[0]);
  const step = 0.99 * classes.at(-1)!.typical;
  // Among names of unlike sizes, neighbouring triggers are reached in unlike ways.
  const distinct = thinned(triggers, step);
  let levels = classes.length > 1 && distinct.length <= MOST_LEVELS ? distinct : spreadOut(triggers, step);
  for (let refits = 0; ; refits++) {
    const { tilts, seen } = yield* fitTilts(model, sampling, levels);
    const wanting = refits < MOST_REFITS ? starved(triggers, levels, seen, step) : [];
    if (wanting.length === 0) return tilts;
    // The lowest are worth the most.
    const added = thinned(wanting, step).filter((_, k) => (k & (k + 1)) === 0);
    levels = [...levels, ...added.slice(0, MOST_LEVELS)].sort((a, b) => a - b);
  }
}

/** An eighth or more stay plain, which bounds every weight. */
function withPlainPaths(tilts: readonly Tilt[]): Tilt[] {
  const share = Math.floor((SHARE_PARTS * 7) / 8 / tilts.length) / SHARE_PARTS;
  const plain = { share: 1 - share * tilts.length, shifts: [], spreads: [], level: -Infinity };
  return [plain, ...tilts.map((tilt) => ({ ...tilt, share }))];
}

/** Rare triggers get tilted paths of their own, so that the others lose nothing by them. */
export interface PathPlan {
  readonly plain: PathModel;
  readonly tilted?: PathModel;
  /** The lowest trigger that the tilted paths serve: infinite if there are none. */
  readonly rareFrom: number;
}

/**
 * Models that are ready to draw from, for contracts that pay once the amount in default exceeds these triggers.
 * `stakes` are in proportion to what each name's default can pay.
 */
export function* planPaths(
  stated: Omit<PathModel, "tilts">,
  triggers: readonly number[],
  sampling: Sampling,
  stakes = stated.amounts,
): Steps<PathPlan> {
  const { copula, probabilities, amounts } = stated;
  const plain = { ...stated, copula: yield* withLoadings(copula, amounts.length), tilts: [] };
  const atRisk = amounts.filter((amount, i) => amount > 0 && probabilities[i] > 0);
  if (!sampling.importance || atRisk.length === 0) return { plain, rareFrom: Infinity };
  const reach = atRisk.reduce((sum, amount) => sum + amount, 0);
  // Sums of equal amounts miss a round trigger by rounding. One beyond reach is met only by low recoveries.
  const levelOf = (trigger: number): number => Math.min(trigger + 1e-9 * reach, reach * (1 - 1e-9));

  const seen: number[] = [];
  yield* tryPaths(new LatentNames(plain), sampling, 0, PLAIN_PATHS, (amount) => seen.push(amount));
  const share = sampling.importance === true ? COMMON : RARE;
  const usual = Float64Array.from(seen).sort()[Math.floor(PLAIN_PATHS * (1 - share))];
  const favoured = hiddenNames(probabilities, stakes);
  const rare = triggers.filter((trigger) => favoured.length > 0 || levelOf(trigger) >= usual).sort((a, b) => a - b);
  if (rare.length === 0) return { plain, rareFrom: Infinity };

  const noisy = { ...plain, favoured, copula: yield* withOwnNoise(copula, amounts.length) };
  const fitted = yield* tiltsFor(noisy, sampling, rare.map(levelOf));
  // A hidden name defaults at scores that the usual paths to a trigger do not have.
  const searching = favoured.length > 0 ? [searchingTilt(fitted[0].level, fitted[0].shifts.length, 1)] : [];
  const tilts = withPlainPaths([...searching, ...fitted]);
  return { plain, tilted: { ...noisy, tilts }, rareFrom: rare[0] };
}
