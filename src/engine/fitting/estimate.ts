import type { Copula } from "../copulas/copula";
import { logDensities } from "../copulas/density";
import { FAMILIES, familyOf } from "../copulas/families";
import type { Family } from "../copulas/family";
import { Refusal } from "../errors";
import { sum } from "../math/lists";
import type { Steps } from "../steps";
import { fitArchimedean } from "./archimedean";
import { fitElliptical, hasCorrelations } from "./elliptical";
import type { CopulaEstimate, FitSettings } from "./request";
import type { FitSample } from "./sample";

/** Those that have parameters, and a way to estimate them. */
export function fittedFamilies(): Family[] {
  return FAMILIES.filter(({ estimator, parameters }) => estimator && parameters.length > 0);
}

/** Fills in what a model leaves out, on points whose margins are settled. */
export function* estimateCopula(model: Copula, sample: FitSample, settings: FitSettings): Steps<CopulaEstimate> {
  switch (familyOf(model.family).estimator) {
    case "elliptical":
      return yield* fitElliptical(model, sample, settings);
    case "archimedean":
      return yield* fitArchimedean(model, sample, settings);
    case "no-parameters":
      return { copula: model, logLikelihood: sum(yield* logDensities(model, sample.points)) };
    case undefined: {
      const fitted = fittedFamilies().map(({ name }) => name);
      const problem = `${model.family} is not fitted to a history. Choose ${fitted.join(", ")} or auto.`;
      throw new Refusal({ argument: "family", problem });
    }
  }
}

/** How many parameters `estimateCopula` estimates for this many series. */
export function countFreeParameters(model: Copula, series: number, { structure, factor }: FitSettings): number {
  const family = familyOf(model.family);
  const scalars = family.parameters.filter(({ key }) => key !== "rho" && !(key in model.parameters)).length;
  if (family.structure !== "correlation" || hasCorrelations(model)) return scalars;
  const pairs = (series * (series - 1)) / 2;
  const loadings = factor === undefined ? Math.min(series, pairs) : series - 1;
  return scalars + { full: pairs, exchangeable: 1, factor: loadings }[structure];
}
