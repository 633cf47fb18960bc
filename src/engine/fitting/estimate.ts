import type { Copula } from "../copulas/copula";
import { familyOf } from "../copulas/families";
import { DeskError } from "../errors";
import type { Steps } from "../steps";
import { fitArchimedean } from "./archimedean";
import { fitElliptical, hasCorrelations } from "./elliptical";
import type { Estimate, FitSettings } from "./request";
import type { Sample } from "./sample";

/** Fills in what a model leaves out, on points whose margins are settled. */
export function* estimateCopula(model: Copula, sample: Sample, settings: FitSettings): Steps<Estimate> {
  const family = familyOf(model.family);
  if (family.structure === "correlation") return yield* fitElliptical(model, sample, settings);
  if (family.generator) return yield* fitArchimedean(model, sample, settings);
  if (family.name === "independent") return { copula: model, logLikelihood: 0 };
  throw new DeskError(
    `family: ${family.name} is not fitted to a history. Write gaussian, t, clayton, gumbel, frank or auto.`,
  );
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
