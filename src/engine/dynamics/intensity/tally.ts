import { RandomStream } from "../../math/random";
import type { Steps } from "../../steps";
import { type IntensityModel, stepCounts } from "./model";
import { IntensityPath } from "./path";

/** What is gathered beside the default probabilities and the counts. */
export type Extra = "mean" | "quantiles" | undefined;

export interface BlockRequest {
  readonly model: IntensityModel;
  readonly extra: Extra;
  readonly seed: number;
  readonly block: number;
  readonly paths: number;
}

/** Sums over paths, whose size does not depend on how many they are. */
export interface Tally {
  paths: number;
  /** By name: of the estimates of its default probability, and of their squares. */
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** By the number of defaults. */
  readonly counts: Float64Array;
  /** For `mean`, the intensities by step and then name. For `quantiles`, the final ones' bins by name. */
  readonly extras: Float64Array;
}

/** Bins are even in asinh(log(λ / λ₀) / FINE_MOVE), so each spans 1% of its log move. The middle one holds no move. */
const BINS = 2049;
const BIN_WIDTH = 0.01;
const FINE_MOVE = 1e-3;
const CHANGES_PER_SLICE = 20_000;

function binOf(ratio: number): number {
  const bin = Math.floor(Math.asinh(Math.log(ratio) / FINE_MOVE) / BIN_WIDTH + BINS / 2);
  return Math.min(Math.max(bin, 0), BINS - 1);
}

export function emptyTally(model: IntensityModel, extra: Extra): Tally {
  const names = model.intensities.length;
  const extras = extra === undefined ? 0 : extra === "mean" ? stepCounts(model).all : BINS;
  return {
    paths: 0,
    sums: new Float64Array(names),
    squares: new Float64Array(names),
    counts: new Float64Array(names + 1),
    extras: new Float64Array(names * extras),
  };
}

export function addTally(total: Tally, part: Tally): void {
  total.paths += part.paths;
  for (const key of ["sums", "squares", "counts", "extras"] as const) {
    const [target, source] = [total[key], part[key]];
    for (let j = 0; j < target.length; j++) target[j] += source[j];
  }
}

/**
 * Runs one block of paths on its own random stream. The paths of `simulation/` cannot serve: each is one point of
 * fixed dimension, while a path here draws anew at every step, from a law that its earlier defaults have changed.
 */
export function* simulateBlock({ model, extra, seed, block, paths }: BlockRequest): Steps<Tally> {
  const tally = emptyTally(model, extra);
  const path = new IntensityPath(model, new RandomStream(seed, block));
  const { intensities, estimates } = path;
  const [names, steps] = [intensities.length, stepCounts(model).all];
  for (let sincePause = 0; tally.paths < paths; tally.paths++) {
    path.start();
    for (let step = 0; step < steps; step++) {
      path.advance(step);
      if (extra === "mean") for (let i = 0; i < names; i++) tally.extras[step * names + i] += intensities[i];
      if ((sincePause += names) < CHANGES_PER_SLICE) continue;
      sincePause = 0;
      yield tally.paths / paths;
    }
    tally.counts[names - path.survivors.length]++;
    for (let i = 0; i < names; i++) {
      tally.sums[i] += estimates[i];
      tally.squares[i] += estimates[i] ** 2;
      if (extra === "quantiles") tally.extras[i * BINS + binOf(intensities[i] / model.intensities[i])]++;
    }
  }
  return tally;
}

/** A name's default probability and its standard error. */
export function defaultEstimate({ paths, sums, squares }: Tally, name: number): { value: number; error: number } {
  const mean = sums[name] / paths;
  const variance = Math.max(squares[name] / paths - mean * mean, 0);
  return { value: Math.min(mean, 1), error: Math.sqrt(variance / Math.max(paths - 1, 1)) };
}

/** A name's expected intensity at the end of each step, from a tally of `mean`. */
export function expectedPath({ paths, sums, extras }: Tally, name: number): number[] {
  return Array.from({ length: extras.length / sums.length }, (_, step) => extras[step * sums.length + name] / paths);
}

/** A quantile of a name's final intensity over its first, from a tally of `quantiles`. */
export function ratioQuantile({ paths, extras }: Tally, name: number, level: number): number {
  const bins = extras.subarray(name * BINS, (name + 1) * BINS);
  let [bin, rest] = [0, level * paths];
  for (; rest > bins[bin]; bin++) rest -= bins[bin];
  return Math.exp(FINE_MOVE * Math.sinh((bin + rest / bins[bin] - BINS / 2) * BIN_WIDTH));
}
