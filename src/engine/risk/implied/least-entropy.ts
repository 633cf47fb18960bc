// The weights nearest to a prior, in relative entropy, whose averages of some payoffs are nearly 0.
import { sum } from "../../math/lists";
import { cholesky, dot, solveCholesky, symmetricOf } from "../../math/matrix";

/** Minimise KL(w ‖ prior) + |payoffs · w|² / (2 slack). */
export interface EntropyProblem {
  readonly prior: readonly number[];
  /** A row for each constraint, and a column for each state. */
  readonly payoffs: readonly (readonly number[])[];
  readonly slack: number;
}

export interface EntropySolution {
  readonly weights: number[];
  /** Lagrange's. Each constraint is missed by `slack` times its own. */
  readonly multipliers: readonly number[];
}

const MOST_STEPS = 200;

/** The weights prior × exp(−multipliers · payoffs), and the convex dual's value there. */
function tilted(
  { prior, payoffs, slack }: EntropyProblem,
  multipliers: readonly number[],
): EntropySolution & { value: number } {
  const logs = prior.map((weight, state) =>
    payoffs.reduce((log, row, k) => log - multipliers[k] * row[state], Math.log(weight)),
  );
  const peak = Math.max(...logs);
  const sizes = logs.map((log) => Math.exp(log - peak));
  const total = sum(sizes);
  const value = peak + Math.log(total) + (slack * dot(multipliers, multipliers)) / 2;
  return { weights: sizes.map((size) => size / total), multipliers, value };
}

/** By Newton's method on the dual, which has one variable for each constraint (Csiszár, 1975). */
export function leastEntropy(problem: EntropyProblem, start: readonly number[]): EntropySolution {
  const { payoffs, slack } = problem;
  let best = tilted(problem, start);
  for (let count = 0; count < MOST_STEPS; count++) {
    const { weights, multipliers } = best;
    const means = payoffs.map((row) => dot(row, weights));
    const descent = means.map((mean, k) => mean - slack * multipliers[k]);
    const covariance = (j: number, k: number): number =>
      weights.reduce(
        (total, weight, state) => total + weight * (payoffs[j][state] - means[j]) * (payoffs[k][state] - means[k]),
        0,
      );
    const lower = cholesky(
      symmetricOf(means.length, (j, k) => (j === k ? (1 + 1e-13) * covariance(j, k) + slack : covariance(j, k))),
    );
    if (!lower) break;
    const step = solveCholesky(lower, descent);
    const gain = dot(step, descent);
    const at = (length: number): typeof best =>
      tilted(
        problem,
        multipliers.map((own, k) => own + length * step[k]),
      );
    if (gain < 1e-12) return at(1);
    let length = 1;
    let trial = at(length);
    while (!(trial.value <= best.value - 0.1 * length * gain) && length > 1e-12) trial = at((length /= 2));
    if (!(trial.value < best.value)) break;
    best = trial;
  }
  return best;
}
