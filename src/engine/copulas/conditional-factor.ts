import { DeskError } from "../errors";
import { KRONROD } from "../math/kronrod";
import { sum } from "../math/matrix";
import { spreadingBreaks } from "../math/measure";
import { NORMAL, type Symmetric } from "../math/symmetric";
import { type ConditionalLaws, impossibleValues, noDensity, scoreOf } from "./conditional-laws";
import type { Copula, MixtureState } from "./copula";
import { doubleT, freedomsOf } from "./families/double-t";
import { thresholdOf } from "./families/mixture";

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

/** With each regime's weight, a latent variable is loading × factor + sigma × noise. */
function linearFactor(
  { factor, noise, latent }: Record<"factor" | "noise" | "latent", Symmetric>,
  regimes: readonly { weight: number; loading: number; sigma: number }[],
  names: number,
): HiddenFactor {
  if (regimes.some(({ sigma }) => sigma === 0)) throw noDensity();
  const widths = regimes.map(({ loading, sigma }) => sigma / Math.hypot(sigma, loading * Math.sqrt(2 * names)));
  const panel = Math.min(2, PANEL_WIDTHS * Math.min(...widths));
  const count = Math.ceil((2 * REACH) / panel);
  if (count > MOST_PANELS) {
    throw new DeskError("copula: its correlation is too close to 1 to condition on these names. Write a lower one.");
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
    states: (_, x) => regimes.map(({ weight, loading, sigma }) => ({ weight, mean: loading * x, sigma })),
    noise,
    latentOf: (_, u) => latent.quantile(u),
    uniformOf: (_, x) => latent.cdf(x),
  };
}

/** The probability below x, or above it for a `side` of −1. */
function tailOf(states: readonly MixtureState[], noise: Symmetric, x: number, side = 1): number {
  return states.reduce((total, { weight, mean, sigma }) => total + weight * noise.cdf((side * (x - mean)) / sigma), 0);
}

function mixtureFactor(lists: NonNullable<Copula["states"]>): HiddenFactor {
  const statesOf = (name: number): readonly MixtureState[] => lists[lists.length > 1 ? name : 0];
  return {
    nodes: () => ({ points: [...lists[0].keys()], weights: Float64Array.from(lists[0], ({ weight }) => weight) }),
    states: (name, state) => [{ ...statesOf(name)[state], weight: 1 }],
    noise: NORMAL,
    latentOf: (name, u) => thresholdOf(statesOf(name), u),
    uniformOf: (name, x) => tailOf(statesOf(name), NORMAL, x),
  };
}

/** Of a mixture, a stochastic correlation, or a double t whose `rho` is inside (0, 1). */
export function hiddenFactorOf({ family, parameters, states }: Copula, names: number): HiddenFactor {
  if (states) return mixtureFactor(states);
  if (family === "double-t") {
    const { factor, noise, sum: latent } = doubleT(parameters.rho, ...freedomsOf(parameters));
    const regime = { weight: 1, loading: factor.scale, sigma: noise.scale };
    return linearFactor({ factor: factor.law, noise: noise.law, latent }, [regime], names);
  }
  const { rho1, rho2, p } = parameters;
  const regimes = [
    [p, rho1],
    [1 - p, rho2],
  ]
    .filter(([weight]) => weight > 0)
    .map(([weight, rho]) => ({ weight, loading: Math.sqrt(rho), sigma: Math.sqrt(1 - rho) }));
  return linearFactor({ factor: NORMAL, noise: NORMAL, latent: NORMAL }, regimes, names);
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
          const { mean, sigma } =
            own[
              pick(
                own.map(({ weight }) => weight),
                random(),
              )
            ];
          out[name] = uniformOf(name, mean + sigma * noise.quantile(random()));
        }
      };
    },
  };
}
