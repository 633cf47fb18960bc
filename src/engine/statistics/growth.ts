import type { Copula } from "../copulas/copula";
import { loadedNames } from "../copulas/elliptical";
import type { LatentForm, Law } from "../copulas/latent-form";
import { latentFormOf } from "../copulas/sampler";
import { dot, mean, symmetricOf } from "../math/matrix";
import { matrixRoot } from "../math/matrix-root";
import type { Steps } from "../steps";

/** One period of a portfolio: how its latent variables are drawn, and what one unit invested is then worth. */
export interface Growth {
  readonly form: LatentForm;
  worth(latents: Float64Array): number;
}

const BUCKETS_PER_STEP = 4;

/** ⌊steps × F(x)⌋, below `steps`, from a table of F's quantiles. A guide to it makes this faster than F itself. */
function stepFinder({ quantile }: Law, steps: number): (x: number) => number {
  const ends = Float64Array.from({ length: steps }, (_, k) => (k + 1 < steps ? quantile((k + 1) / steps) : Infinity));
  const [centre, scale] = [quantile(0.5), quantile(0.75) - quantile(0.25)];
  const half = (BUCKETS_PER_STEP * steps) / 2;
  const bucketOf = (x: number): number => (half + (half * (x - centre)) / (scale + Math.abs(x - centre))) | 0;
  const guide = new Int32Array(2 * half + 1);
  for (let bucket = 0, step = 0; bucket < guide.length; bucket++) {
    while (step + 1 < steps && bucketOf(ends[step]) < bucket) step++;
    guide[bucket] = step;
  }
  return (x) => {
    let step = guide[bucketOf(x)];
    while (x > ends[step]) step++;
    return step;
  };
}

/** Each log return is one of its series' own, picked by the copula's uniform (Deuß, Algorithm 4.1). */
export function empiricalGrowth(copula: Copula, series: readonly Float64Array[], weights: readonly number[]): Growth {
  const form = latentFormOf(copula, series.length);
  const byLaw = new Map([...new Set(form.margins)].map((law) => [law, stepFinder(law, series[0].length)]));
  const finders = form.margins.map((law) => byLaw.get(law)!);
  const worths = series.map((values, name) => values.toSorted().map((x) => weights[name] * Math.exp(x)));
  return {
    form,
    worth(latents) {
      let total = 0;
      for (let name = 0; name < latents.length; name++) total += worths[name][finders[name](latents[name])];
      return total;
    },
  };
}

/** Log returns are normal, with the sample's mean and unbiased covariance (Deuß, Algorithm 4.2). */
export function* lognormalGrowth(series: readonly Float64Array[], weights: readonly number[]): Steps<Growth> {
  const means = series.map((values) => mean(values));
  const centred = series.map((values, name) => values.map((x) => x - means[name]));
  const lengths = centred.map((values) => Math.sqrt(dot(values, values)));
  const deviations = lengths.map((length) => length / Math.sqrt(series[0].length - 1));
  const matrix = symmetricOf(series.length, () => 1);
  for (let i = 0; i < series.length; i++) {
    for (let j = 0; j < i; j++) {
      matrix[i][j] = matrix[j][i] = dot(centred[i], centred[j]) / (lengths[i] * lengths[j] || 1);
    }
    yield;
  }
  return {
    form: loadedNames(yield* matrixRoot(matrix), series.length),
    worth(latents) {
      let total = 0;
      for (let name = 0; name < latents.length; name++) {
        total += weights[name] * Math.exp(means[name] + deviations[name] * latents[name]);
      }
      return total;
    },
  };
}
