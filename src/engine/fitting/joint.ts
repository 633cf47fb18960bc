import type { Copula } from "../copulas/copula";
import { pointsOfScores } from "../copulas/points";
import { sum } from "../math/lists";
import { dot } from "../math/matrix";
import { minimise, nudged } from "../math/optimise";
import { type Steps, within } from "../steps";
import { estimateCopula } from "./estimate";
import { fitMargin, MARGIN_STEP, marginOf, type ParametricMargin } from "./margins";
import { notConverged } from "./refusals";
import type { CopulaEstimate, FitRequest, MarginParameters } from "./request";
import { type FitSample, sampleOf } from "./sample";
import { scoreGradient } from "./score-gradient";

/** Searches that converge take well under half as many trials. */
const MOST_TRIALS = 300;

/** Each series' margin, at some coordinates, and the points that they make of the data. */
export interface Margins {
  readonly margins: readonly ParametricMargin[];
  readonly coordinates: readonly Float64Array[];
  readonly sample: FitSample;
  readonly logLikelihood: number;
}

export interface JointEstimate extends CopulaEstimate {
  readonly margins: readonly MarginParameters[];
}

function* marginsAt(
  margins: readonly ParametricMargin[],
  coordinates: Float64Array[],
  labels: readonly string[],
): Steps<Margins> {
  const scores: Float64Array[] = [];
  const logLikelihoods: number[] = [];
  for (const [j, margin] of margins.entries()) {
    scores.push(margin.scores(coordinates[j]));
    logLikelihoods.push(margin.logLikelihood(coordinates[j]));
    yield;
  }
  return { margins, coordinates, sample: sampleOf(labels, pointsOfScores(scores)), logLikelihood: sum(logLikelihoods) };
}

/** Each margin by its own likelihood. */
export function* fitMargins({ observations: { series, labels }, margins: family }: FitRequest): Steps<Margins> {
  const coordinates: Float64Array[] = [];
  for (const [j, values] of series.entries()) {
    coordinates.push(yield* within(fitMargin(values, family, labels[j]), j / series.length, (j + 1) / series.length));
  }
  const margins = series.map((values) => marginOf(values, family));
  return yield* marginsAt(margins, coordinates, labels);
}

/** Inference for margins: the copula, on the points that given margins make. */
export function* fitGivenMargins(model: Copula, given: Margins, request: FitRequest): Steps<JointEstimate> {
  const { copula, logLikelihood } = yield* estimateCopula(model, given.sample, request);
  return {
    copula,
    logLikelihood: logLikelihood + given.logLikelihood,
    margins: given.margins.map((margin, j) => margin.parameters(given.coordinates[j])),
  };
}

/**
 * Maximises the joint likelihood over the margins, with the copula refitted at each trial. As the copula is then at
 * its own maximum, the gradient is that with the copula held fixed.
 */
export function* fitJointly(model: Copula, first: Margins, request: FitRequest): Steps<JointEstimate> {
  const { margins, sample } = first;
  const width = first.coordinates[0].length;
  const rows = sample.points.columns[0].length;
  const trialAt = (at: Float64Array): Steps<Margins> =>
    marginsAt(
      margins,
      margins.map((_, j) => at.slice(j * width, (j + 1) * width)),
      sample.labels,
    );

  const failure = (): Error => notConverged("the copula and its margins together", ["margins-first"]);
  let trials = 0;
  function* loss(at: Float64Array, gradient: Float64Array): Steps<number> {
    if (trials === MOST_TRIALS) throw failure();
    const progress = 1 - 0.93 ** trials++;
    const trial = yield* trialAt(at);
    if (!Number.isFinite(trial.logLikelihood)) return Infinity;
    const { copula, logLikelihood } = yield* within(fitGivenMargins(model, trial, request), progress, progress);
    const byScore = yield* scoreGradient(copula, trial.sample.points);
    for (const [j, margin] of margins.entries()) {
      for (let k = 0; k < width; k++) {
        const [up, down] = [MARGIN_STEP, -MARGIN_STEP].map((step) => {
          const moved = nudged(trial.coordinates[j], k, step);
          return margin.logLikelihood(moved) + dot(byScore[j], margin.scores(moved));
        });
        gradient[j * width + k] = (down - up) / (2 * MARGIN_STEP * rows);
        yield;
      }
    }
    return -logLikelihood / rows;
  }

  const start = first.coordinates.flatMap((coordinates) => [...coordinates]);
  const { at, slope } = yield* minimise(loss, start, 1e-5);
  if (!(slope < 1e-3)) throw failure();
  return yield* within(fitGivenMargins(model, yield* trialAt(at), request), 1, 1);
}
