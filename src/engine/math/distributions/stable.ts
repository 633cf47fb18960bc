import { remember } from "../remember";
import { findRoot } from "../roots";
import { normalCdf, normalQuantile } from "../special";
import { standardStable } from "./stable-integral";
import { tabulate } from "../tabulate";

/** In Nolan's parametrisation S0, which is continuous in all four. α = 2 is normal, with variance 2 × scale². */
export interface StableParameters {
  /** From 0.5 to 2. */
  readonly alpha: number;
  /** From −1 to 1. */
  readonly beta: number;
  readonly scale: number;
  readonly location: number;
}

export interface Stable {
  density(x: number): number;
  logDensity(x: number): number;
  cdf(x: number): number;
  /** Φ⁻¹(cdf(x)), which keeps its digits in both tails. */
  score(x: number): number;
  quantile(p: number): number;
}

const bothSigns = (breaks: readonly number[]): number[] => [...breaks.map((x) => -x).reverse(), 0, ...breaks];
/** In asinh x. Past the last, a tail is below 1e-10 for every α. */
const STRETCH_BREAKS = bothSigns([1, 2, 3, 5, 9, 20, 48]);
const SCORE_BREAKS = bothSigns([1, 2, 3, 4.5, 6.5]);
const tableError = (): number => 1e-9;
/** Where a tail is thin or ends, tables lose their accuracy on the way to nothing. Below this they give way. */
const THIN = 1e-30;

/**
 * A fast copy of a function with poles, at which it is infinite. Polynomials cannot follow it there,
 * so each stretch between two breaks that comes near one is computed exactly.
 */
function tabulateWhereFinite(f: (x: number) => number, isSafe: (x: number) => boolean): (x: number) => number {
  const pieces: ((x: number) => number)[] = [];
  return (x) => {
    const index = STRETCH_BREAKS.findIndex((end) => x < end);
    if (index < 1) return f(x);
    const ends = STRETCH_BREAKS.slice(index - 1, index + 1);
    return (pieces[index] ??= ends.every(isSafe) ? tabulate(f, ends, tableError) : f)(x);
  };
}

/** The α-stable distribution, to about 9 digits, or 7 near α = 1. Tables are built as they are first used. */
export function stable({ alpha, beta, scale, location }: StableParameters): Stable {
  const valuesAt = standardStable(alpha, beta);
  const isSafe = remember((stretch: number): boolean => {
    const { below, above } = valuesAt(Math.sinh(stretch));
    return Math.min(below, above) > THIN;
  }, STRETCH_BREAKS.length);
  const logDensityAt = tabulateWhereFinite((stretch) => Math.log(valuesAt(Math.sinh(stretch)).density), isSafe);
  const scoreAt = tabulateWhereFinite((stretch) => {
    const { below, above } = valuesAt(Math.sinh(stretch));
    return below < above ? normalQuantile(below) : -normalQuantile(above);
  }, isSafe);
  const solve = (score: number): number => {
    const excess = (stretch: number): number => Math.max(-40, Math.min(40, scoreAt(stretch))) - score;
    const above = STRETCH_BREAKS.findIndex((stretch) => excess(stretch) >= 0);
    if (above < 1) return STRETCH_BREAKS.at(above)!;
    return findRoot(excess, STRETCH_BREAKS[above - 1], STRETCH_BREAKS[above]);
  };
  const stretchAt = tabulate(solve, SCORE_BREAKS, tableError);

  const stretchOf = (x: number): number => Math.asinh((x - location) / scale);
  const logScale = Math.log(scale);
  const logDensity = (x: number): number => logDensityAt(stretchOf(x)) - logScale;
  const score = (x: number): number => scoreAt(stretchOf(x));
  return {
    logDensity,
    score,
    density: (x) => Math.exp(logDensity(x)),
    cdf: (x) => normalCdf(score(x)),
    quantile(p) {
      const target = normalQuantile(p);
      return location + scale * Math.sinh(Math.abs(target) < 6 ? stretchAt(target) : solve(target));
    },
  };
}
