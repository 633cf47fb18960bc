import type { Copula } from "../../copulas/copula";
import { familyOf } from "../../copulas/families";
import { hasCorrelations, LARGEST_NU } from "../elliptical";
import type { FitRequest } from "../request";

/** One number that a fit estimated. It is plain data, so that it can be sent to a worker. */
export type FittedParameter = { readonly name: string } & (
  | { readonly kind: "scalar"; readonly key: string }
  | { readonly kind: "loading"; readonly series: number }
  | { readonly kind: "pair"; readonly first: number; readonly second: number }
);

/** What a fit had to estimate: its correlations, then the family's other parameters. */
export function fittedParameters(fitted: Copula, { model, factor, observations }: FitRequest): FittedParameter[] {
  const { labels } = observations;
  const scalars = familyOf(fitted.family)
    .parameters.filter(({ key }) => key in fitted.parameters && !(model && key in model.parameters))
    .map(({ key }): FittedParameter => ({ kind: "scalar", name: key, key }));
  if (model && hasCorrelations(model)) return scalars;
  const loadings = (fitted.loadings ? labels : [])
    .map((name, series): FittedParameter => ({ kind: "loading", name, series }))
    .filter((_, series) => series !== factor);
  const pairs = (fitted.matrix ? labels : []).flatMap((label, first) =>
    labels
      .map((other, second): FittedParameter => ({ kind: "pair", name: `${label} / ${other}`, first, second }))
      .slice(first + 1),
  );
  return [...loadings, ...pairs, ...scalars];
}

export function valueIn({ parameters, loadings, matrix }: Copula, parameter: FittedParameter): number {
  if (parameter.kind === "scalar") return parameters[parameter.key];
  return parameter.kind === "loading" ? loadings![parameter.series][0] : matrix![parameter.first][parameter.second];
}

export function withValue(copula: Copula, parameter: FittedParameter, value: number): Copula {
  if (parameter.kind === "scalar") return { ...copula, parameters: { ...copula.parameters, [parameter.key]: value } };
  if (parameter.kind === "loading")
    return { ...copula, loadings: copula.loadings!.map((row, i) => (i === parameter.series ? [value] : row)) };
  const { first, second } = parameter;
  const matrix = copula.matrix!.map((row) => [...row]);
  matrix[first][second] = matrix[second][first] = value;
  return { ...copula, matrix };
}

const NEAR = 1e-5;

/** An estimate at the end of its range is not normal, however long the history, and so has no standard error. */
export function isAtBound(copula: Copula, parameter: FittedParameter, series: number): boolean {
  const value = valueIn(copula, parameter);
  const { structure, kendall, parameters } = familyOf(copula.family);
  if (parameter.kind !== "scalar") return Math.abs(value) > 1 - NEAR;
  if (parameter.key !== kendall?.key) return value < 1 + NEAR || value > LARGEST_NU * (1 - 0.01);
  if (structure === "correlation") return value > 1 - NEAR || value < NEAR - 1 / (series - 1);
  const mayBeNegative = series === 2 && parameters[0].allows(kendall.parameter(-0.1));
  return !mayBeNegative && kendall.tau(value) < NEAR;
}
