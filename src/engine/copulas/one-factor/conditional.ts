import { Refusal } from "../../errors";
import { NORMAL, type Symmetric } from "../../math/distributions/symmetric";
import { KRONROD } from "../../math/kronrod";
import { sum } from "../../math/lists";
import { spreadingBreaks } from "../../math/measure";
import { type ConditionalLaws, impossibleValues, scoreOf } from "../conditional-laws";
import type { MixtureState } from "../copula";
import { type LinearFactorLaw, noDensity } from "../joint-law";
import { thresholdOf } from "./normal-mixture";

/** Names that are independent once one factor is known. */
export interface HiddenFactor {
  /** A quadrature rule for the factor that stays exact once these latent values have been seen. */
  nodes(latents: readonly number[]): { points: readonly number[]; weights: Float64Array };
  /** Given the factor, a name's latent variable is mean + sigma × noise, in one of these states. */
  states(name: number, factor: number): readonly MixtureState[];
  readonly noise: Symmetric;
  latentOf(name: number, u: number): number;
  uniformOf(name: number, latent: number): number;
}

/** The factor is covered evenly this far, and beyond it only where a latent value points. */
const REACH = 8;
/** A Kronrod panel spans this many standard deviations of the factor given all names. */
const PANEL_WIDTHS = 6;
const MOST_PANELS = 3000;

export function linearFactor({ factor, noise, latent, regimes }: LinearFactorLaw, names: number): HiddenFactor {
  if (regimes.some(({ scale }) => scale === 0)) throw noDensity();
  const widths = regimes.map(({ loading, scale }) => scale / Math.hypot(scale, loading * Math.sqrt(2 * names)));
  const panel = Math.min(2, PANEL_WIDTHS * Math.min(...widths));
  const count = Math.ceil((2 * REACH) / panel);
  if (count > MOST_PANELS) {
    throw new Refusal({
      argument: "copula",
      problem: "its correlation is too close to 1 to condition on these names. Choose a lower one.",
    });
  }
  const even = Array.from({ length: count + 1 }, (_, j) => REACH * ((2 * j) / count - 1));
  return {
    nodes(latents) {
      const peaks = regimes.flatMap(({ loading }) => (loading ? latents.map((x) => x / loading) : []));
      const far = [
        ...spreadingBreaks(REACH, 1e6 * Math.max(1, ...peaks.map(Math.abs)), 4),
        ...peaks
          .filter((peak) => Math.abs(peak) > REACH - 2)
          .flatMap((peak) => spreadingBreaks(panel, Math.abs(peak)).map((offset) => peak + offset)),
      ].filter((x) => Math.abs(x) > REACH && factor.density(x / 4) > 0);
      const breaks = [...even, ...far].sort((a, b) => a - b);
      const points: number[] = [];
      const weights: number[] = [];
      for (let j = 1; j < breaks.length; j++) {
        const half = (breaks[j] - breaks[j - 1]) / 2;
        KRONROD.points.forEach((point, k) => {
          points.push(breaks[j] - half * (1 - point));
          weights.push(half * KRONROD.weights[k] * factor.density(points.at(-1)!));
        });
      }
      return { points, weights: Float64Array.from(weights) };
    },
    states: (_, x) => regimes.map(({ share, loading, scale }) => ({ weight: share, mean: loading * x, sigma: scale })),
    noise,
    latentOf: (_, u) => latent.quantile(u),
    uniformOf: (_, x) => latent.cdf(x),
  };
}

/** The probability below x, or above it for a `side` of −1. */
function tailOf(states: readonly MixtureState[], noise: Symmetric, x: number, side = 1): number {
  return states.reduce((total, { weight, mean, sigma }) => total + weight * noise.cdf((side * (x - mean)) / sigma), 0);
}

export function mixtureFactor(lists: readonly (readonly MixtureState[])[]): HiddenFactor {
  return {
    nodes: () => ({ points: [...lists[0].keys()], weights: Float64Array.from(lists[0], ({ weight }) => weight) }),
    states: (name, state) => [{ ...lists[name][state], weight: 1 }],
    noise: NORMAL,
    latentOf: (name, u) => thresholdOf(lists[name], u),
    uniformOf: (name, x) => tailOf(lists[name], NORMAL, x),
  };
}

/** The first place at which the running sum of the weights passes `p`. */
function pick(weights: ArrayLike<number>, p: number): number {
  let place = 0;
  for (let rest = p - weights[0]; rest > 0 && place < weights.length - 1; rest -= weights[place]) place++;
  return place;
}

/** Bayes' rule on the factor's quadrature nodes, one name at a time. */
export function factorLaws(
  { nodes, states, noise, latentOf, uniformOf }: HiddenFactor,
  names: number,
): ConditionalLaws {
  /** Updates the weights, unless no node can explain the value. */
  function observe(points: readonly number[], weights: Float64Array, name: number, x: number): boolean {
    const updated = weights.map((prior, node) => {
      let density = 0;
      for (const { weight, mean, sigma } of states(name, points[node]))
        density += (weight * noise.density((x - mean) / sigma)) / sigma;
      return prior * density;
    });
    const total = sum(updated);
    if (total > 0) weights.set(updated.map((weight) => weight / total));
    return total > 0;
  }

  return {
    *scores({ scores, tails, columns }) {
      const uniforms = tails.map((tail, level) => (scores[level] > 0 ? 1 - Math.max(tail, Number.EPSILON) : tail));
      const result = columns.map((column) => Float64Array.from(column, (level) => scores[level]));
      for (let row = 0; row < result[0].length; row++) {
        const latents = columns.map((column, name) => latentOf(name, uniforms[column[row]]));
        const { points, weights } = nodes(latents);
        for (let name = 1; name < names; name++) {
          observe(points, weights, name - 1, latents[name - 1]);
          const tail = (side: number): number =>
            weights.reduce(
              (total, weight, node) =>
                total + (weight && weight * tailOf(states(name, points[node]), noise, latents[name], side)),
              0,
            );
          const below = tail(1);
          result[name][row] = scoreOf(below, below < 0.999 ? 1 - below : tail(-1));
          yield row / result[0].length;
        }
      }
      return result;
    },

    given(first) {
      const latents = first.map((u, name) => latentOf(name, u));
      const { points, weights } = nodes(latents);
      if (!latents.every((x, name) => observe(points, weights, name, x))) throw impossibleValues();
      return (random, out) => {
        const factor = points[pick(weights, random())];
        for (let name = first.length; name < names; name++) {
          const own = states(name, factor);
          const shares = own.map(({ weight }) => weight);
          const { mean, sigma } = own[pick(shares, random())];
          out[name] = uniformOf(name, mean + sigma * noise.quantile(random()));
        }
      };
    },
  };
}
