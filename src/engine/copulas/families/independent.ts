import { NORMAL_LINK } from "../../math/link";
import { CONSTANT_MEASURE } from "../../math/measure";
import { normalDensity, normalQuantile } from "../../math/special";
import type { Copula } from "../copula";
import type { FactorForm } from "../factor-form";
import type { Family } from "../family";
import { separateNames } from "../latent-form";

export const INDEPENDENT_FORM: FactorForm = (probabilities) => {
  const offsets = probabilities.map((probability) => normalQuantile(probability));
  const gains = (): number[] => offsets.map((offset) => 1 / normalDensity(offset));
  return {
    measure: CONSTANT_MEASURE,
    link: NORMAL_LINK,
    terms: [{ share: 1, offsets, slopes: offsets.map(() => 0), gains }],
  };
};

export const INDEPENDENT: Family = {
  name: "independent",
  aliases: ["independence"],
  title: "Independent",
  summary: "No dependence: the limit at which first to default is dearest.",
  parameters: [],
  structure: undefined,
  estimator: "no-parameters",
  kendall: undefined,
  effort: { price: 0.1, point: 1, tables: 0 },
  tau: () => 0,
  tails: () => ({ lower: 0, upper: 0 }),
  dependence: () => undefined,
  factorForm: () => INDEPENDENT_FORM,
  latentForm: (_, names) => separateNames(names),
  jointLaw: () => ({ kind: "independent" }),
};

export const INDEPENDENCE: Copula = { family: INDEPENDENT.name, parameters: {}, survival: false };
