import { NORMAL_LINK } from "../../math/link";
import { groupBy, sum } from "../../math/lists";
import { CONSTANT_MEASURE, type Measure } from "../../math/measure";
import { normalCdf, normalQuantile } from "../../math/special";
import type { Copula, MixtureState } from "../copula";
import type { FactorForm, InnerFactor } from "../factor-form";
import type { Family } from "../family";
import { type Law, separateNames } from "../latent-form";
import { MixtureQuantiles } from "../one-factor/mixture-quantile";
import { cdfOf, mirrored, thresholdOf } from "../one-factor/normal-mixture";

/** Given the two draws' states, the two differences are independent. */
function tau([first, second = first]: readonly (readonly MixtureState[])[]): number {
  const meanSign = (a: MixtureState, b: MixtureState): number =>
    2 * normalCdf((a.mean - b.mean) / Math.hypot(a.sigma, b.sigma)) - 1;
  return sum(
    first.flatMap((a, s) => first.map((b, t) => a.weight * b.weight * meanSign(a, b) * meanSign(second[s], second[t]))),
  );
}

/** One list may serve all names. */
function byName<Entry>(entries: readonly Entry[], names: number): Entry[] {
  return Array.from({ length: names }, (_, i) => entries[entries.length > 1 ? i : 0]);
}

/** Each name's threshold at one date, and the density there. */
function thresholdsOf(
  lists: readonly (readonly MixtureState[])[],
): (probabilities: readonly number[]) => [number[], number[]] {
  const laws = lists.map((list) => new MixtureQuantiles(list));
  return (probabilities) => {
    const [thresholds, densities] = [probabilities.slice(), probabilities.slice()];
    const found = { at: NaN, probability: NaN, density: NaN };
    for (let i = 0; i < probabilities.length; i++) {
      if (laws.length > 1) found.at = NaN;
      laws[laws.length > 1 ? i : 0].move(found, probabilities[i]);
      thresholds[i] = found.at;
      densities[i] = found.density;
    }
    return [thresholds, densities];
  };
}

function stateByState(lists: readonly (readonly MixtureState[])[], names: number): FactorForm {
  const states = byName(lists, names);
  const weights = lists[0].map(({ weight }) => weight);
  const measure: Measure = [{ kind: "atoms", points: [...weights.keys()], weights }];
  const slopes = states.map(() => 0);
  const thresholdsAt = thresholdsOf(lists);
  return (probabilities) => {
    const [thresholds, densities] = thresholdsAt(probabilities);
    const given = (state: number): InnerFactor => {
      const offsets = thresholds.map((threshold, i) => (threshold - states[i][state].mean) / states[i][state].sigma);
      const gains = (): number[] => densities.map((density, i) => 1 / (states[i][state].sigma * density));
      return { measure: CONSTANT_MEASURE, link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes, gains }] };
    };
    return { measure, sharpness: 0, given };
  };
}

/** States that differ only in their mean are the values of one factor, which the kernels take together. */
function alongMeans(states: readonly MixtureState[], names: number): FactorForm {
  const possible = states.filter(({ weight }) => weight > 0).sort((a, b) => a.mean - b.mean);
  const groups = [...groupBy(possible, ({ sigma }) => sigma)].map(([sigma, own]) => {
    const weight = sum(own.map((state) => state.weight));
    const measure: Measure = [
      { kind: "atoms", points: own.map(({ mean }) => mean), weights: own.map((state) => state.weight / weight) },
    ];
    return { sigma, weight, measure, slopes: new Array<number>(names).fill(-1 / sigma) };
  });
  const outer: Measure = [{ kind: "atoms", points: [...groups.keys()], weights: groups.map(({ weight }) => weight) }];
  const thresholdsAt = thresholdsOf([states]);
  return (probabilities) => {
    const [thresholds, densities] = thresholdsAt(probabilities);
    const given = (group: number): InnerFactor => {
      const { sigma, measure, slopes } = groups[group];
      const offsets = thresholds.slice();
      for (let i = 0; i < offsets.length; i++) offsets[i] /= sigma;
      const gains = (): number[] => densities.map((density) => 1 / (sigma * density));
      return { measure, link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes, gains }] };
    };
    return { measure: outer, sharpness: 0, given };
  };
}

/** Laurent and Gregory's (2002) mean-variance mixture, with a finite number of states. */
export const MIXTURE: Family = {
  name: "mixture",
  aliases: [],
  title: "Mean-variance mixture",
  summary: "A few states of the economy, each with its own mean and spread of credit quality.",
  parameters: [],
  structure: "states",
  estimator: undefined,
  kendall: undefined,
  effort: { price: 10, point: 1, tables: 0 },
  tau: ({ states = [] }) => (states.length <= 2 ? tau(states) : undefined),
  tails: () => ({ lower: 0, upper: 0 }),
  dependence: () => undefined,
  factorForm({ states: stated = [], survival }, names) {
    const lists = survival ? stated.map(mirrored) : stated;
    return lists.length === 1 ? alongMeans(lists[0], names) : stateByState(lists, names);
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
      margins: byName(laws, names),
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
  jointLaw: ({ states = [] }, names) => ({ kind: "mixture", states: byName(states, names) }),
};

/** The mixture whose states serve all names. */
export function mixtureOf(states: readonly MixtureState[]): Copula {
  return { family: MIXTURE.name, parameters: {}, survival: false, states: [states] };
}
