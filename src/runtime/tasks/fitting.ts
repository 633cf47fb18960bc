import type { Copula } from "../../engine/copulas/copula";
import { logDensities } from "../../engine/copulas/density";
import { pointsOfUniforms } from "../../engine/copulas/density-points";
import { associationMatrix, type AssociationMeasure } from "../../engine/fitting/association";
import { fitCopula } from "../../engine/fitting/fit";
import { nearestCorrelation } from "../../engine/fitting/nearest";
import { nearestLoadings } from "../../engine/fitting/nearest-factors";
import type { Fit, FitRequest } from "../../engine/fitting/request";
import type { Matrix, Rows } from "../../engine/math/matrix";
import type { Task } from "../task";

type Series = readonly Float64Array[];

const cellsOf = (series: Series): number => series.length * series[0].length;

export const FIT_COPULA: Task<FitRequest, Fit> = {
  name: "fit-copula",
  cost({ observations: { series }, model, method }) {
    const withMargins = method === "ifm" || method === "mle" ? 100 : 0;
    return withMargins + (model ? 1 : 4) * (1 + cellsOf(series) * (1e-3 + 5e-5 * series.length));
  },
  steps: fitCopula,
};

export const ASSOCIATION: Task<{ series: Series; measure: AssociationMeasure }, Matrix> = {
  name: "association",
  cost: ({ series }) => cellsOf(series) * (2e-4 + 2e-5 * series.length),
  steps: ({ series, measure }) => associationMatrix(series, measure),
};

export const LOG_DENSITIES: Task<{ copula: Copula; uniforms: Series }, Float64Array> = {
  name: "log-densities",
  cost: ({ copula, uniforms }) => cellsOf(uniforms) * (["double-t", "stochastic"].includes(copula.family) ? 1 : 1e-3),
  steps: ({ copula, uniforms }) => logDensities(copula, pointsOfUniforms(uniforms)),
};

export const NEAREST_CORRELATION: Task<Rows, Matrix> = {
  name: "nearest-correlation",
  cost: ({ length }) => 0.2 + 2e-4 * length ** 3,
  steps: nearestCorrelation,
};

/** A row of loadings for each name. */
export const NEAREST_LOADINGS: Task<{ matrix: Rows; factors: number }, number[][]> = {
  name: "nearest-loadings",
  cost: ({ matrix, factors }) => 0.2 + 1e-3 * factors * matrix.length ** 2,
  steps: ({ matrix, factors }) => nearestLoadings(matrix, factors),
};

export const FITTING_TASKS: readonly Task<never, unknown>[] = [
  FIT_COPULA,
  ASSOCIATION,
  LOG_DENSITIES,
  NEAREST_CORRELATION,
  NEAREST_LOADINGS,
];
