import { type Distances, type Latent, logLikelihoodOf, pointWeights } from "../../copulas/elliptical/density";
import { sum } from "../../math/lists";
import { cholesky, dot, leadingCholesky, type Matrix, plainRows, solveCholesky, symmetricOf } from "../../math/matrix";
import type { Steps } from "../../steps";
import { badData, inStep } from "../refusals";
import type { CorrelationFitter } from "./fitter";
import { distancesUnder, scatterOf } from "./point-sums";

const MOST_ITERATIONS = 500;
const MOST_HALVINGS = 30;
/** A step that promises less log-likelihood than this for each row is the last. */
const NEGLIGIBLE_GAIN = 1e-12;

const unbounded = (): Error => inStep("the correlation matrix", "hidden-factor", "kendall");

interface TrialMatrix {
  readonly matrix: Matrix;
  readonly distances: Distances;
  readonly logLikelihood: number;
}

/** The scatter scaled to a unit diagonal, with heavy tails damped so that no one row decides it. */
function* firstGuess({ columns }: Latent, labels: readonly string[]): Steps<Matrix> {
  const weights = columns[0].map((_, row) => 1 / columns.reduce((total, column) => total + column[row] ** 2, 1));
  const scatter = yield* scatterOf(columns, weights);
  const guess = symmetricOf(columns.length, (i, j) =>
    i === j ? 1 : scatter[i][j] / Math.sqrt(scatter[i][i] * scatter[j][j]),
  );
  const independent = leadingCholesky(guess, -1e-11).length;
  if (independent === columns.length) return guess;
  throw badData(`${labels[independent]} follows exactly from the series before it. Remove it.`, labels[independent]);
}

function* trialOf(latent: Latent, matrix: Matrix): Steps<TrialMatrix | undefined> {
  const lower = cholesky(matrix);
  if (!lower) return undefined;
  const distances = yield* distancesUnder(latent.columns, lower);
  return { matrix, distances, logLikelihood: logLikelihoodOf(latent, distances) };
}

/**
 * Fisher's scoring step Δ among matrices with a unit diagonal. With the weighted scatter S and b = 1/(ν + d + 2), it
 * solves (1 − 2b)Δ = S − R + RΛR + bτR, where τ = tr(R⁻¹Δ) and the diagonal Λ is what makes Δ's diagonal vanish.
 */
function* scoringStep(latent: Latent, { matrix, distances }: TrialMatrix): Steps<Matrix> {
  const size = matrix.length;
  const b = 1 / (latent.nu + size + 2);
  const weights = pointWeights(latent, distances);
  const scatter = yield* scatterOf(latent.columns, weights);
  const squared = cholesky(matrix.map((row) => row.map((x) => x * x)));
  if (!squared) throw unbounded();
  const forScatter = solveCholesky(
    squared,
    scatter.map((row, i) => 1 - row[i]),
  );
  const forScale = solveCholesky(squared, new Float64Array(size).fill(-1));
  const excess = dot(weights, distances.squares) / weights.length - size;
  const tau = (excess + sum(forScatter)) / (1 - 2 * b - b * (sum(forScale) + size));
  const scaled = matrix.map((row) => row.map((x, k) => x * (forScatter[k] + b * tau * forScale[k])));
  yield;
  return symmetricOf(size, (i, j) =>
    i === j ? 0 : (scatter[i][j] + (b * tau - 1) * matrix[i][j] + dot(scaled[i], matrix[j])) / (1 - 2 * b),
  );
}

/** Takes the step, halved while that does better: scoring overshoots where the model fits the data badly. */
function* improved(latent: Latent, current: TrialMatrix, step: Matrix, isCautious: boolean): Steps<TrialMatrix> {
  let best = current;
  for (let halving = 0; halving < MOST_HALVINGS; halving++) {
    const moved = current.matrix.map((row, i) => row.map((x, j) => x + step[i][j] / 2 ** halving));
    const trial = yield* trialOf(latent, moved);
    if (trial && trial.logLikelihood > best.logLikelihood) best = trial;
    else if (best !== current) break;
    else if (trial && trial.logLikelihood > current.logLikelihood - NEGLIGIBLE_GAIN * latent.logMargins.length) break;
    if (best !== current && !isCautious) break;
  }
  return best;
}

/** The likeliest correlation matrix, by Fisher's scoring. There must be more rows than series. */
export function fullCorrelation(labels: readonly string[]): CorrelationFitter {
  let last: Matrix | undefined;
  return function* (latent) {
    let current = yield* trialOf(latent, last ?? (yield* firstGuess(latent, labels)));
    for (let iteration = 0; current && iteration < MOST_ITERATIONS; iteration++) {
      const next: TrialMatrix = yield* improved(latent, current, yield* scoringStep(latent, current), iteration > 10);
      const gain = next.logLikelihood - current.logLikelihood;
      current = next;
      if (gain > NEGLIGIBLE_GAIN * latent.logMargins.length) continue;
      // Where the likelihood has no bound, the search ends only by running into a singular matrix.
      if (leadingCholesky(next.matrix, -1e-10).length < labels.length) break;
      last = next.matrix;
      return { correlations: { parameters: {}, matrix: plainRows(last) }, logLikelihood: next.logLikelihood };
    }
    throw unbounded();
  };
}
