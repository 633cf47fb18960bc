import { NORMAL_LINK } from "../../math/link";
import { CONSTANT_MEASURE, type Measure } from "../../math/measure";
import { findRoot } from "../../math/roots";
import { normalCdf, normalDensity, normalQuantile } from "../../math/special";
import type { MixtureState } from "../copula";
import { type Line, lazily } from "../factor-form";
import type { Family } from "../family";
import { type Law, separateNames } from "../latent-form";

const mirrored = (states: readonly MixtureState[]): MixtureState[] =>
  states.map((state) => ({ ...state, mean: -state.mean }));

function cdfOf(states: readonly MixtureState[], x: number): number {
  return states.reduce((sum, { weight, mean, sigma }) => sum + weight * normalCdf((x - mean) / sigma), 0);
}

/** The mixture's quantile, which lies between those of its states. */
export function thresholdOf(states: readonly MixtureState[], probability: number): number {
  if (probability > 0.5) return -thresholdOf(mirrored(states), 1 - probability);
  const z = normalQuantile(probability);
  const low = Math.min(...states.map(({ mean, sigma }) => mean + sigma * (z - 0.01)));
  const high = Math.max(...states.map(({ mean, sigma }) => mean + sigma * (z + 0.01)));
  return findRoot((x) => cdfOf(states, x) - probability, low, high, { tolerance: 1e-16 * (high - low) });
}

export function densityOf(states: readonly MixtureState[], x: number): number {
  return states.reduce((sum, { weight, mean, sigma }) => sum + (weight * normalDensity((x - mean) / sigma)) / sigma, 0);
}

/** Laurent and Gregory's (2002) mean-variance mixture, with a finite number of states. */
export const MIXTURE: Family = {
  name: "mixture",
  aliases: [],
  title: "Mean-variance mixture",
  summary: "A few states of the economy, each with its own mean and spread of credit quality.",
  parameters: [],
  structure: "states",
  tails: () => ({ lower: 0, upper: 0 }),
  factorForm({ states: stated = [], survival }, names) {
    const lists = survival ? stated.map(mirrored) : stated;
    const states = Array.from({ length: names }, (_, i) => lists[lists.length > 1 ? i : 0]);
    const weights = lists[0].map(({ weight }) => weight);
    const measure: Measure = [{ kind: "atoms", points: [...weights.keys()], weights }];
    const slopes = states.map(() => 0);
    return (probabilities) => {
      const thresholds = probabilities.map((probability, i) => thresholdOf(states[i], probability));
      const densities = lazily(() => thresholds.map((threshold, i) => densityOf(states[i], threshold)));
      const given = (state: number): Line => {
        const offsets = thresholds.map((threshold, i) => (threshold - states[i][state].mean) / states[i][state].sigma);
        const gains = (): number[] => densities().map((density, i) => 1 / (states[i][state].sigma * density));
        return { measure: CONSTANT_MEASURE, link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes, gains }] };
      };
      return { measure, sharpness: 0, given };
    };
  },
  /** The states lie along the one score with the worst first, so that a lower score means more defaults. */
  latentForm({ states: stated = [], survival }, names) {
    const lists = survival ? stated.map(mirrored) : stated;
    const laws = lists.map((list): Law => ({ cdf: (x) => cdfOf(list, x), quantile: (p) => thresholdOf(list, p) }));
    const remote = thresholdOf(lists[0], 0.01);
    const safety = lists[0].map(({ mean, sigma }) => (mean - remote) / sigma);
    const order = [...safety.keys()].sort((a, b) => safety[a] - safety[b]);
    let below = 0;
    const ends = order.map((state) => normalQuantile(Math.min((below += lists[0][state].weight), 1)));
    return {
      ...separateNames(names),
      ownScores: 1,
      margins: Array.from({ length: names }, (_, i) => laws[laws.length > 1 ? i : 0]),
      adjust(scores, centres, scales) {
        const state = order.at(ends.findIndex((end) => scores[0] < end))!;
        for (let i = 0; i < names; i++) {
          const { mean, sigma } = lists[lists.length > 1 ? i : 0][state];
          centres[i] = mean;
          scales[i] = sigma;
        }
      },
    };
  },
};
