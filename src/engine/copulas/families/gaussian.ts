import { areSameNumbers } from "../../math/same-value";
import { normalDensity, normalQuantile } from "../../math/special";
import { belowThresholds, correlatedNames, isComonotone, MOST_FACTORS, normalFactors } from "../elliptical/factors";
import { ELLIPTICAL, RHO } from "../elliptical/family";
import { lazily } from "../factor-form";
import type { Family } from "../family";
import { COMONOTONE_FORM } from "./comonotone";

interface Thresholds {
  readonly probabilities: readonly number[];
  readonly thresholds: readonly number[];
  densities(): readonly number[];
}

let latest: Thresholds | undefined;

/** The correlations of a skew ask for the same thresholds, one after another. */
function thresholdsOf(probabilities: readonly number[]): Thresholds {
  if (latest && areSameNumbers(latest.probabilities, probabilities)) return latest;
  const thresholds = probabilities.slice();
  for (let i = 0; i < thresholds.length; i++) thresholds[i] = normalQuantile(thresholds[i]);
  const densities = lazily(() => thresholds.map(normalDensity));
  return (latest = { probabilities: probabilities.slice(), thresholds, densities });
}

export const GAUSSIAN: Family = {
  ...ELLIPTICAL,
  name: "gaussian",
  aliases: ["normal", "gauss"],
  title: "Gaussian",
  summary: "The market's standard for quoting. It has no tail dependence, so it makes senior risk look small.",
  parameters: [RHO],
  effort: { price: 1, point: 1, tables: 0 },
  tails: ({ rho }) => (rho === 1 ? { lower: 1, upper: 1 } : { lower: 0, upper: 0 }),
  factorForm(copula, names) {
    const factors = normalFactors(copula, names);
    if (!factors || factors.loadings.length > MOST_FACTORS) return undefined;
    if (isComonotone(factors)) return COMONOTONE_FORM;
    return (probabilities) => {
      const { thresholds, densities } = thresholdsOf(probabilities);
      return belowThresholds(factors, thresholds, densities, 1);
    };
  },
  latentForm: correlatedNames,
  jointLaw: (copula) => ({ kind: "elliptical", nu: Infinity, correlations: copula }),
};
