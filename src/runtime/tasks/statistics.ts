import { familyOf, jointLawOf } from "../../engine/copulas/families";
import type { CopulaFit } from "../../engine/fitting/request";
import { type BootstrapRequest, bootstrapStatistics, recoverModel } from "../../engine/statistics/bootstrap";
import { type CdfRequest, cumulativeProbabilities, type Probability } from "../../engine/statistics/cdf/cdf";
import { comparisonsIn } from "../../engine/statistics/cramer-von-mises";
import {
  compareFamilies,
  type FitTest,
  quantilePairs,
  testFit,
  type TestRequest,
} from "../../engine/statistics/goodness";
import type { TailRisk } from "../../engine/statistics/market-risk/loss-tail";
import { forecastRisks, type RiskRequest, simulateRisk } from "../../engine/statistics/market-risk/value-at-risk";
import { eachWindow, type HistoryWindow, type ModelRequest } from "../../engine/statistics/model";
import { sampleCopula, type SampleRequest } from "../../engine/statistics/sample";
import type { Task } from "../task";
import { FIT_COPULA } from "./fitting";

/** Of fitting and testing once. */
export function testCost(request: ModelRequest & Partial<TestRequest>): number {
  const { series } = request.observations;
  const testing =
    series.length * series[0].length * 2e-3 * (request.model ? familyOf(request.model.family).effort.point : 1);
  const comparing = request.test === "cvm" ? 2e-6 * comparisonsIn(series[0].length, series.length) : 0;
  return 1 + testing + comparing + (request.isComplete ? 0 : FIT_COPULA.cost(request));
}

export const SAMPLE_COPULA: Task<SampleRequest, Float64Array[]> = {
  name: "sample-copula",
  cost: ({ copula, rows, given }) =>
    familyOf(copula.family).effort.tables + given.length * (rows * 1e-3 + given.length ** 2 * 1e-5),
  steps: sampleCopula,
};

export const CUMULATIVE: Task<CdfRequest, Probability[]> = {
  name: "cumulative",
  cost({ copula, points }) {
    const names = points[0].length;
    if (jointLawOf(copula, names).kind === "archimedean" && !copula.survival) return points.length * 1e-3 * names;
    return points.length * (names <= 3 && !familyOf(copula.family).effort.tables ? 0.3 : 10 * names);
  },
  steps: cumulativeProbabilities,
};

export const COMPARE_FAMILIES: Task<TestRequest, (CopulaFit & FitTest)[]> = {
  name: "compare-families",
  cost: (request) => 2 * testCost(request),
  steps: compareFamilies,
};

export const TEST_FIT: Task<TestRequest, FitTest> = { name: "test-fit", cost: testCost, steps: testFit };

export const TEST_WINDOWS: Task<TestRequest & { windows: readonly HistoryWindow[] }, FitTest[]> = {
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
  steps: (request) => simulateRisk(request),
};

export const RISK_WINDOWS: Task<RiskRequest & { windows: readonly HistoryWindow[] }, TailRisk[]> = {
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
