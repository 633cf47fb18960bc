import type { Copula } from "../../engine/copulas/copula";
import { type BaseResult, baseCorrelations } from "../../engine/risk/implied/base-correlation";
import { type Calibrated, type CalibrationRequest, calibrateCopula } from "../../engine/risk/implied/calibration";
import { type Implied, type ImpliedRequest, impliedParameter } from "../../engine/risk/implied/parameter";
import type { QuotedTranches } from "../../engine/risk/implied/quoted";
import type { Task } from "../task";
import { quadratureCost } from "./pricing";

const GAUSSIAN: Copula = { family: "gaussian", parameters: {}, survival: false };

export const BASE_CORRELATION_TASK: Task<QuotedTranches, BaseResult> = {
  name: "base-correlation",
  cost: ({ market, method, quotes }) => 5 * quotes.length * quadratureCost(market, GAUSSIAN, method),
  steps: baseCorrelations,
};

export const IMPLIED_TASK: Task<ImpliedRequest, Implied> = {
  name: "implied",
  cost: ({ market, copula, method }) => 100 * quadratureCost(market, copula, method),
  steps: impliedParameter,
};

export const CALIBRATION_TASK: Task<CalibrationRequest, Calibrated> = {
  name: "calibration",
  cost: ({ market, copula, method, keys }) => (1 + 50 * keys.length) * quadratureCost(market, copula, method),
  steps: calibrateCopula,
};

export const IMPLIED_TASKS: readonly Task<never, unknown>[] = [BASE_CORRELATION_TASK, IMPLIED_TASK, CALIBRATION_TASK];
