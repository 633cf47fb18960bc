import { familyOf } from "../../copulas/families";
import type { Model } from "../../pricing/model";

/** A loading cannot rise from 1, and just below it the derivative is lost in rounding. */
const HIGHEST_LOADING = 1 - 1e-6;
const LEAST_LOADING = 0.1;

/** The loading of the name at this position, where it has just one, which can move both ways. */
export function loadingOf(model: Model, position: number): number | undefined {
  if (model.kind === "skew") return undefined;
  const { copula } = model;
  if (copula.matrix || familyOf(copula.family).structure !== "correlation") return undefined;
  const loadings = copula.loadings?.[position] ?? [Math.sqrt(copula.parameters.rho)];
  return loadings.length === 1 && Math.abs(loadings[0]) <= HIGHEST_LOADING ? loadings[0] : undefined;
}

export function hasLoading(model: Model, position: number): boolean {
  return loadingOf(model, position) !== undefined;
}

/** For each name, ∂loading/∂(its square), which a correlation moves. Undefined where that is missing or steep for any. */
export function loadingsByCorrelation(model: Model, names: number): number[] | undefined {
  const loadings = Array.from({ length: names }, (_, position) => loadingOf(model, position) ?? 0);
  return loadings.every((loading) => Math.abs(loading) >= LEAST_LOADING)
    ? loadings.map((loading) => 0.5 / loading)
    : undefined;
}
