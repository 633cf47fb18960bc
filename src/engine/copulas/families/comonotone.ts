import { NORMAL_LINK } from "../../math/link";
import type { Measure } from "../../math/measure";
import { normalDensity } from "../../math/special";
import { loadedNames } from "../elliptical/factors";
import type { FactorForm } from "../factor-form";
import type { Family } from "../family";

/** Steps this far apart in a link's argument do not touch. */
const SPACING = 20;
/** The weight of a step itself: too little to change a probability. The gains are its inverse. */
const STEP_WEIGHT = 1e-30;

/**
 * One uniform decides every name. The factor counts the distinct default probabilities below that uniform, so its
 * atoms lie between the names' steps. Names with equal probabilities share a step, and default in random order.
 */
export const COMONOTONE_FORM: FactorForm = (probabilities) => {
  const levels = [...new Set(probabilities)].sort((a, b) => a - b);
  const stepOf = new Map(levels.map((level, step) => [level, step]));
  const steps = probabilities.map((probability) => stepOf.get(probability)!);
  const weights = [...levels, 1].map((level, step) => level - (levels[step - 1] ?? 0));

  const edges = (): Measure => {
    const sizes = levels.map(() => 0);
    for (const step of steps) sizes[step]++;
    const alone = [...sizes.keys()].filter((step) => sizes[step] === 1);
    const shared = [...sizes.keys()].filter((step) => sizes[step] > 1);
    return [
      { kind: "atoms", points: alone, weights: alone.map(() => STEP_WEIGHT / normalDensity(0)) },
      ...shared.map((step) => ({
        kind: "rough" as const,
        breaks: [step - 0.45, step + 0.45],
        density: () => STEP_WEIGHT * SPACING,
      })),
    ];
  };
  const term = {
    share: 1,
    offsets: steps.map((step) => SPACING * step),
    slopes: steps.map(() => -SPACING),
    gains: () => steps.map(() => 1 / STEP_WEIGHT),
  };
  const points = weights.map((_, step) => step - 0.5);
  return { measure: [{ kind: "atoms", points, weights }], link: NORMAL_LINK, terms: [term], edges };
};

export const COMONOTONE: Family = {
  name: "comonotone",
  aliases: ["comonotonic"],
  title: "Comonotone",
  summary: "Perfect dependence: names default in the order of their risk.",
  parameters: [],
  structure: undefined,
  estimator: undefined,
  kendall: undefined,
  effort: { price: 10, point: 1, tables: 0 },
  tau: () => 1,
  tails: () => ({ lower: 1, upper: 1 }),
  dependence: () => undefined,
  factorForm: () => COMONOTONE_FORM,
  latentForm: (_, names) => loadedNames([new Float64Array(names).fill(1)], names),
  jointLaw: () => ({ kind: "comonotone" }),
};
