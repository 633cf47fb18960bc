import type { Fit, FitRequest } from "../../engine/fitting/request";
import { type BootstrapRequest, bootstrapStatistics, recoverModel } from "../../engine/statistics/bootstrap";
import { type CdfRequest, cumulativeProbabilities } from "../../engine/statistics/cdf";
import type { Probability } from "../../engine/statistics/cdf-genz";
import { compareFamilies, type FitTest, quantilePairs, testFit } from "../../engine/statistics/goodness";
import type { TailRisk } from "../../engine/statistics/loss-tail";
import { eachWindow, type ModelRequest, type Window } from "../../engine/statistics/model";
import { sampleCopula, type SampleRequest } from "../../engine/statistics/sample";
import { forecastRisks, type RiskRequest, simulateRisk } from "../../engine/statistics/value-at-risk";
import type { Task } from "../task";
import { FIT_COPULA } from "./fitting";

/** Milliseconds for each coordinate of a conditional law. Some integrate over a factor. */
const conditioningCost = (family = ""): number => (["double-t", "stochastic"].includes(family) ? 0.3 : 2e-3);

/** Of fitting and testing once. */
export function testCost(request: ModelRequest): number {
  const { series } = request.observations;
  const testing = series.length * series[0].length * conditioningCost(request.model?.family);
  return 1 + testing + (request.isComplete ? 0 : FIT_COPULA.cost(request));
}

export const SAMPLE_COPULA: Task<SampleRequest, Float64Array[]> = {
  name: "sample-copula",
  cost: ({ copula, rows, given }) =>
    (copula.family === "double-t" ? 50 : 0) + given.length * (rows * 1e-3 + given.length ** 2 * 1e-5),
  steps: sampleCopula,
};

export const CUMULATIVE: Task<CdfRequest, Probability[]> = {
  name: "cumulative",
  cost({ copula, points }) {
    const names = points[0].length;
    const isClosedForm = "theta" in copula.parameters && !copula.survival;
    return (
      points.length * (isClosedForm ? 1e-3 * names : names <= 3 && copula.family !== "double-t" ? 0.3 : 10 * names)
    );
  },
  steps: cumulativeProbabilities,
};

export const COMPARE_FAMILIES: Task<FitRequest, (Fit & FitTest)[]> = {
  name: "compare-families",
  cost: (request) => 2 * FIT_COPULA.cost(request),
  steps: compareFamilies,
};

export const TEST_FIT: Task<ModelRequest, FitTest> = { name: "test-fit", cost: testCost, steps: testFit };

export const TEST_WINDOWS: Task<ModelRequest & { windows: readonly Window[] }, FitTest[]> = {
  name: "test-windows",
  cost: (request) => request.windows.length * testCost(request),
  steps: (request) =>
    eachWindow(request.observations, request.windows, (observations) => testFit({ ...request, observations })),
};

export const QUANTILE_PAIRS: Task<ModelRequest, [number, number][]> = {
  name: "quantile-pairs",
  cost: (request) => 3 * testCost(request),
  steps: quantilePairs,
};

export const RECOVER_MODEL: Task<ModelRequest, Omit<ModelRequest, "observations"> | undefined> = {
  name: "recover-model",
  cost: (request) => 3 * FIT_COPULA.cost(request),
  steps: recoverModel,
};

export const BOOTSTRAP_FIT: Task<BootstrapRequest, number[]> = {
  name: "bootstrap-fit",
  cost: (request) => request.count * testCost(request),
  steps: bootstrapStatistics,
};

export const SIMULATE_RISK: Task<RiskRequest & { batch?: number }, TailRisk> = {
  name: "simulate-risk",
  cost: (request) =>
    (request.isComplete ? 1 : FIT_COPULA.cost(request)) + request.paths * request.weights.length * 5e-5,
  steps: simulateRisk,
};

export const RISK_WINDOWS: Task<RiskRequest & { windows: readonly Window[] }, TailRisk[]> = {
  name: "risk-windows",
  cost: (request) => request.windows.length * SIMULATE_RISK.cost(request),
  steps: forecastRisks,
};

export const STATISTICS_TASKS: readonly Task<never, unknown>[] = [
  SAMPLE_COPULA,
  CUMULATIVE,
  COMPARE_FAMILIES,
  TEST_FIT,
  TEST_WINDOWS,
  QUANTILE_PAIRS,
  RECOVER_MODEL,
  BOOTSTRAP_FIT,
  SIMULATE_RISK,
  RISK_WINDOWS,
];
