import type { Copula } from "../../copulas/copula";
import { loadedNames } from "../../copulas/elliptical/factors";
import type { LatentForm, Law } from "../../copulas/latent-form";
import { latentFormOf } from "../../copulas/sampler";
import { mean } from "../../math/lists";
import { dot, symmetricOf } from "../../math/matrix";
import { matrixRoot } from "../../math/matrix-root";
import type { Steps } from "../../steps";

/** One period of a portfolio: how its latent variables are drawn, and what one unit invested is then worth. */
export interface Growth {
  readonly form: LatentForm;
  /** Adds to `worths` what one series is worth on each path, from its latent variable there. */
  addWorths(name: number, latents: Float64Array, worths: Float64Array): void;
}

const BUCKETS_PER_STEP = 4;

/** Finds ⌊steps × F(x)⌋, below `steps`, in a table of F's quantiles. A guide to it makes this faster than F itself. */
class StepFinder {
  private readonly ends: Float64Array;
  private readonly guide: Int32Array;
  private readonly centre: number;
  private readonly scale: number;

  constructor({ quantile }: Law, steps: number) {
    this.ends = new Float64Array(steps).fill(Infinity);
    for (let k = 1; k < steps; k++) this.ends[k - 1] = quantile(k / steps);
    [this.centre, this.scale] = [quantile(0.5), quantile(0.75) - quantile(0.25)];
    this.guide = new Int32Array(BUCKETS_PER_STEP * steps + 1);
    for (let bucket = 0, step = 0; bucket < this.guide.length; bucket++) {
      while (step + 1 < steps && this.bucketOf(this.ends[step]) < bucket) step++;
      this.guide[bucket] = step;
    }
  }

  private bucketOf(x: number): number {
    const half = (this.guide.length - 1) / 2;
    return (half + (half * (x - this.centre)) / (this.scale + Math.abs(x - this.centre))) | 0;
  }

  /** Adds to each total the value at the step of its x. */
  addValues(values: Float64Array, xs: Float64Array, totals: Float64Array): void {
    const { ends, guide } = this;
    for (let j = 0; j < totals.length; j++) {
      const x = xs[j];
      let step = guide[this.bucketOf(x)];
      // Without a branch for the usual case, which the processor would often mispredict.
      step += +(x > ends[step]);
      while (x > ends[step]) step++;
      totals[j] += values[step];
    }
  }
}

/** What a holding is worth after each of these returns, from the lowest. */
function worthsOf(returns: Float64Array, weight: number): Float64Array {
  const worths = returns.toSorted();
  for (let step = 0; step < worths.length; step++) worths[step] = weight * Math.exp(worths[step]);
  return worths;
}

/** Each log return is one of its series' own, picked by the copula's uniform (Deuß, Algorithm 4.1). */
export function empiricalGrowth(copula: Copula, series: readonly Float64Array[], weights: readonly number[]): Growth {
  const form = latentFormOf(copula, series.length);
  const byLaw = new Map([...new Set(form.margins)].map((law) => [law, new StepFinder(law, series[0].length)]));
  const finders = form.margins.map((law) => byLaw.get(law)!);
  const values = series.map((returns, name) => worthsOf(returns, weights[name]));
  return { form, addWorths: (name, latents, worths) => finders[name].addValues(values[name], latents, worths) };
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
    addWorths(name, latents, worths) {
      const [weight, mean, deviation] = [weights[name], means[name], deviations[name]];
      for (let path = 0; path < worths.length; path++)
        worths[path] += weight * Math.exp(mean + deviation * latents[path]);
    },
  };
}
