import { NORMAL } from "../../math/distributions/symmetric";
import { NORMAL_LINK } from "../../math/link";
import { sum } from "../../math/lists";
import { NORMAL_MEASURE } from "../../math/measure";
import { normalDensity, normalQuantile } from "../../math/special";
import type { Copula, Parameters } from "../copula";
import { parameterDependence } from "../dependence";
import { noiseOf } from "../elliptical/factors";
import type { Family, ParameterRule } from "../family";
import { separateNames } from "../latent-form";

const fraction = (key: string, help: string, typical: number): ParameterRule => ({
  key,
  help,
  allowed: "a number from 0 to 1",
  allows: (value) => value >= 0 && value <= 1,
  typical,
  search: [0, key === "p" ? 1 : 0.999],
});

/** The states that a name can be in. */
function statesOf({ rho1, rho2, p }: Parameters): { share: number; rho: number }[] {
  return [
    { share: p, rho: rho1 },
    { share: 1 - p, rho: rho2 },
  ].filter(({ share }) => share > 0);
}

/** Given the four states, the two differences are normal, with the mean of the two draws' correlations. */
function tau({ parameters: { rho1, rho2, p } }: Copula): number {
  const pairs = [
    [p * p, rho1],
    [2 * p * (1 - p), Math.sqrt(rho1 * rho2)],
    [(1 - p) ** 2, rho2],
  ];
  return (2 / Math.PI) * sum(pairs.flatMap(([a, r]) => pairs.map(([b, s]) => a * b * Math.asin((r + s) / 2))));
}

/** Burtschell, Gregory and Laurent's model. A latent variable is standard normal in both states. */
export const STOCHASTIC: Family = {
  name: "stochastic",
  aliases: ["stochastic-correlation"],
  title: "Stochastic correlation",
  summary: "Each name is, by its own chance, tightly or loosely tied to the market. It gives a correlation skew.",
  parameters: [
    fraction("rho1", "The correlation in the first state.", 0.8),
    fraction("rho2", "The correlation in the second state.", 0.1),
    fraction("p", "The probability that a name is in the first state.", 0.3),
  ],
  structure: undefined,
  estimator: undefined,
  kendall: undefined,
  effort: { price: 10, point: 500, tables: 0 },
  tau,
  tails({ rho1, rho2, p }) {
    const tail = ((rho1 === 1 ? p : 0) + (rho2 === 1 ? 1 - p : 0)) ** 2;
    return { lower: tail, upper: tail };
  },
  dependence: (copula) => parameterDependence(copula, ["rho1", "rho2"]),
  factorForm({ parameters }, names) {
    const states = statesOf(parameters).map(({ share, rho }) => {
      const noise = noiseOf(rho);
      return { share, noise, slopes: new Array<number>(names).fill(-Math.sqrt(rho) / noise) };
    });
    return (probabilities) => {
      const thresholds = probabilities.map((probability) => normalQuantile(probability));
      const terms = states.map(({ share, noise, slopes }) => ({
        share,
        slopes,
        offsets: thresholds.map((threshold) => threshold / noise),
        gains: () => thresholds.map((threshold) => 1 / (noise * normalDensity(threshold))),
      }));
      return { measure: NORMAL_MEASURE, link: NORMAL_LINK, terms };
    };
  },
  /** The first score is the factor. Each of the others picks one name's state. */
  latentForm({ parameters: { rho1, rho2, p } }, names) {
    const firstBelow = normalQuantile(p);
    const [loadings, noises] = [[rho1, rho2].map(Math.sqrt), [rho1, rho2].map(noiseOf)];
    return {
      ...separateNames(names),
      ownScores: 1 + names,
      adjust(scores, centres, scales) {
        for (let i = 0; i < names; i++) {
          const state = Number(scores[1 + i] >= firstBelow);
          centres[i] = loadings[state] * scores[0];
          scales[i] = noises[state];
        }
      },
    };
  },
  jointLaw({ parameters }) {
    const regimes = statesOf(parameters).map(({ share, rho }) => ({
      share,
      loading: Math.sqrt(rho),
      scale: Math.sqrt(1 - rho),
    }));
    return { kind: "linear-factor", factor: NORMAL, noise: NORMAL, latent: NORMAL, regimes };
  },
};
