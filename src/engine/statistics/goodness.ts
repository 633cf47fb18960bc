import { rosenblattScores } from "../copulas/conditional";
import type { Copula } from "../copulas/copula";
import { candidateModels, fitModels } from "../fitting/fit";
import type { Fit, FitRequest, Observations } from "../fitting/request";
import { observedPoints } from "../fitting/sample";
import { type Steps, within } from "../steps";
import { chiSquareCdf, chiSquareQuantile } from "./chi-square";
import { kolmogorovDistance, kolmogorovPValue } from "./kolmogorov";
import { type ModelRequest, settleCopula } from "./model";

export interface FitTest {
  readonly copula: Copula;
  readonly statistic: number;
  /** As if the copula and the margins were known in advance. */
  readonly pValue: number;
}

/** Each row's sum of squared Rosenblatt scores, ascending. Under the copula they are χ² (Deuß, Algorithm 3.3). */
function* chiSquareSums(copula: Copula, observations: Observations): Steps<Float64Array> {
  const scores = yield* rosenblattScores(copula, yield* observedPoints(observations));
  const sums = new Float64Array(scores[0].length);
  for (const column of scores) for (let row = 0; row < sums.length; row++) sums[row] += column[row] ** 2;
  return sums.sort();
}

/** Kolmogorov and Smirnov's distance between the sums and their χ² distribution. */
export function* fitStatistic(copula: Copula, observations: Observations): Steps<number> {
  const sums = yield* chiSquareSums(copula, observations);
  return kolmogorovDistance(sums.map((sum) => chiSquareCdf(sum, observations.series.length)));
}

function* testCopula(copula: Copula, observations: Observations): Steps<FitTest> {
  const statistic = yield* fitStatistic(copula, observations);
  return { copula, statistic, pValue: kolmogorovPValue(statistic, observations.series[0].length) };
}

export function* testFit(request: ModelRequest): Steps<FitTest> {
  const fitted = request.isComplete ? 0 : 0.9;
  const copula = yield* within(settleCopula(request), 0, fitted);
  return yield* within(testCopula(copula, request.observations), fitted, 1);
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
export function* compareFamilies(request: FitRequest): Steps<(Fit & FitTest)[]> {
  const fits = yield* within(fitModels(request, candidateModels(request)), 0, 0.9);
  const tested: (Fit & FitTest)[] = [];
  for (const [k, fit] of fits.entries()) {
    const done = 0.9 + (0.1 * k) / fits.length;
    tested.push({ ...fit, ...(yield* within(testCopula(fit.copula, request.observations), done, done)) });
  }
  return tested.sort((a, b) => a.aic - b.aic);
}
