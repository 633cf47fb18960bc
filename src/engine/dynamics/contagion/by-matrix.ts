import { correlationsOf } from "../../copulas/copula";
import type { EllipticalLaw } from "../../copulas/joint-law";
import { Refusal } from "../../errors";
import { student } from "../../math/distributions/student";
import { type ReadonlyMatrix, symmetricOf } from "../../math/matrix";
import { genzEstimates, type OrthantSampling } from "../../statistics/cdf/genz";
import type { Orthant } from "../../statistics/cdf/orthant";
import { MOST_PLACKETT_NAMES, plackettProbability } from "../../statistics/cdf/plackett";
import type { Steps } from "../../steps";
import { conditionByLikelihoods, likelihoodCount, type LogLikelihood } from "./by-likelihoods";
import type { ConditionalSurvival, ContagionSampling, Observed, Question } from "./question";

/** Plackett's error is relative to the least likely name's own chance, so it is trusted down to this share of that. */
const LEAST_PLACKETT_SHARE = 1e-4;
/** Without `paths=`, all the probabilities together draw about this many coordinates, in a few seconds. */
const USUAL_COORDINATES = 2e7;
const USUAL_PATHS = { fewest: 1024, most: 131_072 };
/** The work grows with the third power of the survivors for `names`, and the fourth for `jumps`. */
const MOST_SURVIVORS = { joint: 500, names: 250, jumps: 60 };

/** The latent variables of the names at `positions`, given those of the others. */
interface Latents {
  readonly positions: readonly number[];
  readonly means: readonly number[];
  readonly covariances: ReadonlyMatrix;
  /** ν + d, and ν + q for the squared Mahalanobis length q of the d known values. */
  readonly freedom: number;
  readonly spread: number;
  /** Of the copula, at the known names. */
  readonly logDensity: number;
}

/** The scale of the conditional t distribution, which Deuß's Theorem 2.16 misprints. */
function deviationOf({ covariances, freedom, spread }: Latents, k: number): number {
  return Math.sqrt(covariances[k][k] * (freedom === Infinity ? 1 : spread / freedom));
}

function withDefault(latents: Latents, name: number, threshold: number, nu: number): Latents {
  const { positions, means, covariances, freedom } = latents;
  const place = positions.indexOf(name);
  const rest = [...positions.keys()].filter((k) => k !== place);
  const [own, surprise, deviation] = [covariances[place], threshold - means[place], deviationOf(latents, place)];
  const logRatio = student(freedom).logDensity(surprise / deviation) - student(nu).logDensity(threshold);
  return {
    positions: rest.map((k) => positions[k]),
    means: rest.map((k) => means[k] + (own[k] / own[place]) * surprise),
    covariances: symmetricOf(
      rest.length,
      (i, j) => covariances[rest[i]][rest[j]] - (own[rest[i]] * own[rest[j]]) / own[place],
    ),
    freedom: freedom + 1,
    spread: latents.spread + (surprise * surprise) / own[place],
    logDensity: latents.logDensity + logRatio - Math.log(deviation),
  };
}

/** That all are above their thresholds, turned over by symmetry. */
function survivalOrthant(latents: Latents, thresholdOf: (name: number) => number): Orthant {
  const { positions, means, covariances } = latents;
  return {
    limits: positions.map((name, k) => (means[k] - thresholdOf(name)) / deviationOf(latents, k)),
    matrix: symmetricOf(
      positions.length,
      (i, j) => covariances[i][j] / Math.sqrt(covariances[i][i] * covariances[j][j]),
    ),
    nu: latents.freedom,
  };
}

function* orthantEstimates(orthant: Orthant, sampling: OrthantSampling): Steps<number[]> {
  const { limits, nu } = orthant;
  if (limits.length <= MOST_PLACKETT_NAMES) {
    const probability = plackettProbability(orthant);
    yield;
    if (limits.length < 2 || probability > LEAST_PLACKETT_SHARE * student(nu).cdf(Math.min(...limits)))
      return [probability];
  }
  return yield* genzEstimates(orthant, sampling);
}

function checkSize(question: Question, survivors: number): void {
  if (survivors <= MOST_SURVIVORS[question]) return;
  const asked = { joint: "the joint survival", names: "the hazards", jumps: "the jumps" }[question];
  const problem = `without a factor form, the limit for ${asked} is ${MOST_SURVIVORS[question]} survivors, and there are ${survivors}.`;
  throw new Refusal({ argument: "copula", problem, remedies: ["two-factors"] });
}

function usualPaths(question: Question, survivors: number): number {
  const affordable = 2 ** Math.round(Math.log2(USUAL_COORDINATES / (survivors * likelihoodCount(question, survivors))));
  return Math.min(Math.max(affordable, USUAL_PATHS.fewest), USUAL_PATHS.most);
}

/**
 * Conditional survival under any Gaussian or t copula. A likelihood is the defaults' density times the probability, given
 * them, of the survivors' orthant. All simulated ones share their points, so that their ratios are steady.
 */
export function* conditionByMatrix(
  { nu, correlations }: EllipticalLaw,
  observed: Observed,
  question: Question,
  { paths, seed }: ContagionSampling,
): Steps<ConditionalSurvival> {
  const { probabilities, survivors } = observed;
  checkSize(question, survivors.length);
  const sampling = { paths: paths ?? usualPaths(question, survivors.length), seed };
  const [now, later] = [probabilities, observed.later].map((list) => list.map((p) => student(nu).quantile(p)));
  const matrix = correlationsOf(correlations, now.length);
  // Separation of variables does best with the likeliest defaults first.
  const positions = [...now.keys()].sort((i, j) => now[j] - now[i]);
  const covariances = symmetricOf(now.length, (i, j) => matrix[positions[i]][positions[j]]);
  let known: Latents = { positions, means: now.map(() => 0), covariances, freedom: nu, spread: nu, logDensity: 0 };
  for (const name of positions.filter((position) => !survivors.includes(position))) {
    known = withDefault(known, name, now[name], nu);
    yield;
  }

  const logLikelihood: LogLikelihood = function* ({ defaulting, lasting }) {
    const latents = defaulting.reduce((before, name) => withDefault(before, name, now[name], nu), known);
    const orthant = survivalOrthant(latents, (name) => (lasting.includes(name) ? later : now)[name]);
    return (yield* orthantEstimates(orthant, sampling)).map((estimate) => latents.logDensity + Math.log(estimate));
  };
  return yield* conditionByLikelihoods(logLikelihood, observed, question);
}
