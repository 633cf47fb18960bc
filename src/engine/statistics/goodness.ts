import { rosenblattScores } from "../copulas/conditional";
import type { Copula } from "../copulas/copula";
import { candidateModels, fitModels } from "../fitting/fit";
import type { CopulaFit, Observations } from "../fitting/request";
import { observedPoints } from "../fitting/sample";
import { normalCdf } from "../math/special";
import { type Steps, within } from "../steps";
import { chiSquareCdf, chiSquareQuantile } from "./chi-square";
import { cramerVonMises } from "./cramer-von-mises";
import { kolmogorovDistance, kolmogorovPValue } from "./kolmogorov";
import { type ModelRequest, settleCopula } from "./model";

/** Kolmogorov and Smirnov's on the χ² sums of the Rosenblatt transform, or Cramér and von Mises' on all of it. */
export const FIT_STATISTICS = ["ks", "cvm"] as const;
export type FitStatistic = (typeof FIT_STATISTICS)[number];

export interface TestRequest extends ModelRequest {
  readonly test: FitStatistic;
}

export interface FitTest {
  readonly copula: Copula;
  readonly statistic: number;
  /** As if the copula and the margins were known in advance. Cramér and von Mises' has none until a bootstrap. */
  readonly pValue: number | undefined;
}

/** Each row's sum of squared Rosenblatt scores, ascending. Under the copula they are χ² (Deuß, Algorithm 3.3). */
function* chiSquareSums(copula: Copula, observations: Observations): Steps<Float64Array> {
  const scores = yield* rosenblattScores(copula, yield* observedPoints(observations));
  const sums = new Float64Array(scores[0].length);
  for (const column of scores) for (let row = 0; row < sums.length; row++) sums[row] += column[row] ** 2;
  return sums.sort();
}

export function* fitStatistic(copula: Copula, { observations, test }: TestRequest): Steps<number> {
  if (test === "cvm") {
    const scores = yield* rosenblattScores(copula, yield* observedPoints(observations));
    return yield* cramerVonMises(scores.map((column) => column.map((score) => normalCdf(-score))));
  }
  const sums = yield* chiSquareSums(copula, observations);
  return kolmogorovDistance(sums.map((sum) => chiSquareCdf(sum, observations.series.length)));
}

function* testCopula(copula: Copula, request: TestRequest): Steps<FitTest> {
  const statistic = yield* fitStatistic(copula, request);
  const rows = request.observations.series[0].length;
  return { copula, statistic, pValue: request.test === "ks" ? kolmogorovPValue(statistic, rows) : undefined };
}

export function* testFit(request: TestRequest): Steps<FitTest> {
  const fitted = request.isComplete ? 0 : 0.9;
  const copula = yield* within(settleCopula(request), 0, fitted);
  return yield* within(testCopula(copula, request), fitted, 1);
}

/** The sums, each beside the χ² quantile at (rank − ½) / n. */
export function* quantilePairs(request: ModelRequest): Steps<[sum: number, quantile: number][]> {
  const { observations } = request;
  const copula = yield* within(settleCopula(request), 0, 0.8);
  const sums = yield* within(chiSquareSums(copula, observations), 0.8, 1);
  const pairs: [number, number][] = [];
  for (const [row, sum] of sums.entries()) {
    pairs.push([sum, chiSquareQuantile((row + 0.5) / sums.length, observations.series.length)]);
    if (row % 100 === 0) yield;
  }
  return pairs;
}

/** Every family that `auto` chooses from, fitted and tested, the lowest AIC first. */
export function* compareFamilies(request: TestRequest): Steps<(CopulaFit & FitTest)[]> {
  const fits = yield* within(fitModels(request, candidateModels(request)), 0, 0.9);
  const tested: (CopulaFit & FitTest)[] = [];
  for (const [k, fit] of fits.entries()) {
    const done = 0.9 + (0.1 * k) / fits.length;
    tested.push({ ...fit, ...(yield* within(testCopula(fit.copula, request), done, done)) });
  }
  return tested.sort((a, b) => a.aic - b.aic);
}
