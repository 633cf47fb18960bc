import type { Copula } from "../../engine/copulas/copula";
import { logDensities } from "../../engine/copulas/density";
import { familyOf } from "../../engine/copulas/families";
import { pointsOfUniforms } from "../../engine/copulas/points";
import { associationMatrix, type AssociationMeasure } from "../../engine/fitting/association";
import { nearestCorrelation } from "../../engine/fitting/correlation/nearest";
import { nearestLoadings } from "../../engine/fitting/correlation/nearest-loadings";
import { fitCopula } from "../../engine/fitting/fit";
import type { CopulaFit, FitRequest } from "../../engine/fitting/request";
import type { Matrix, ReadonlyMatrix } from "../../engine/math/matrix";
import type { Task } from "../task";

type Series = readonly Float64Array[];

const cellsOf = (series: Series): number => series.length * series[0].length;

export const FIT_COPULA: Task<FitRequest, CopulaFit> = {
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
  cost: ({ copula, uniforms }) => cellsOf(uniforms) * 1e-3 * familyOf(copula.family).effort.point,
  steps: ({ copula, uniforms }) => logDensities(copula, pointsOfUniforms(uniforms)),
};

export const NEAREST_CORRELATION: Task<ReadonlyMatrix, Matrix> = {
  name: "nearest-correlation",
  cost: ({ length }) => 0.2 + 2e-4 * length ** 3,
  steps: nearestCorrelation,
};

/** A row of loadings for each name. */
export const NEAREST_LOADINGS: Task<{ matrix: ReadonlyMatrix; factors: number }, number[][]> = {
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
