import { sum } from "../../engine/math/lists";
import { type SkewPoint, gaussianCopula, modelOfCopula } from "../../engine/pricing/model";
import { type BaseResult, baseCorrelations } from "../../engine/risk/implied/base-correlation";
import { type Calibrated, type CalibrationRequest, calibrateCopula } from "../../engine/risk/implied/calibration";
import { type ImpliedCopula, impliedCopula } from "../../engine/risk/implied/implied-copula";
import { type MappingRequest, mapSkew } from "../../engine/risk/implied/mapping";
import { type Implied, type ImpliedRequest, impliedParameter } from "../../engine/risk/implied/parameter";
import type { QuotedTranches } from "../../engine/risk/implied/quoted";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";

export const BASE_CORRELATION_TASK: Task<QuotedTranches, BaseResult> = {
  name: "base-correlation",
  cost: ({ underlying, method, quotes }) =>
    2.5 * quotes.length * quadratureCost(underlying, modelOfCopula(gaussianCopula(0)), method),
  steps: baseCorrelations,
  hasShortSteps: true,
};

export const IMPLIED_TASK: Task<ImpliedRequest, Implied> = {
  name: "implied",
  cost: ({ underlying, copula, method }) => 100 * quadratureCost(underlying, modelOfCopula(copula), method),
  steps: impliedParameter,
};

export const CALIBRATION_TASK: Task<CalibrationRequest, Calibrated> = {
  name: "calibration",
  cost: ({ underlying, copula, method, keys }) =>
    (1 + 50 * keys.length) * quadratureCost(underlying, modelOfCopula(copula), method),
  steps: calibrateCopula,
};

export const IMPLIED_COPULA_TASK: Task<QuotedTranches, ImpliedCopula> = {
  name: "implied-copula",
  cost: ({ underlying, method }) => 100 * quadratureCost(underlying, modelOfCopula(gaussianCopula(0)), method),
  steps: impliedCopula,
};

export const MAPPING_TASK: Task<MappingRequest, SkewPoint[]> = {
  name: "mapping",
  cost: ({ bespoke, index, points }) =>
    points.length *
    sum([bespoke, index].map((one) => quadratureCost(one, modelOfCopula(gaussianCopula(0)), "quadrature"))),
  steps: mapSkew,
};

export const IMPLIED_TASKS: readonly Task<never, unknown>[] = [
  BASE_CORRELATION_TASK,
  IMPLIED_TASK,
  CALIBRATION_TASK,
  IMPLIED_COPULA_TASK,
  MAPPING_TASK,
];
