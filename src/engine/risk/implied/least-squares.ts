import { Matrix, solve } from "ml-matrix";
import { dot } from "../../math/matrix";
import type { Steps } from "../../steps";

export type Residuals = (at: readonly number[]) => Steps<number[]>;

export interface Fit {
  readonly at: readonly number[];
  readonly residuals: readonly number[];
  readonly squares: number;
}

export interface Descent extends Fit {
  readonly converged: boolean;
}

const MOST_ITERATIONS = 100;
const LONGEST_MOVE = 0.25;
const SHORTEST_MOVE = 1e-7;

export interface DescentSettings {
  /** Of the differences that give the Jacobian. */
  readonly step: number;
  /** A move that gains less than this share of the squares is the last. */
  readonly leastGain: number;
}

export function* fitAt(f: Residuals, at: readonly number[]): Steps<Fit> {
  const residuals = yield* f(at);
  return { at, residuals, squares: dot(residuals, residuals) };
}

/** A row for each coordinate, by differences towards the middle of the box. */
function* jacobianAt(f: Residuals, { at, residuals }: Fit, step: number): Steps<number[][]> {
  const jacobian: number[][] = [];
  for (const [j, x] of at.entries()) {
    const move = x < 0.5 ? step : -step;
    const moved = yield* f(at.with(j, x + move));
    jacobian.push(moved.map((residual, k) => (residual - residuals[k]) / move));
  }
  return jacobian;
}

/** The damped Gauss–Newton point. Coordinates that press against a wall stay on it. */
function dampedPoint({ at, residuals }: Fit, jacobian: readonly number[][], damping: number): number[] {
  const gradient = jacobian.map((row) => dot(row, residuals));
  const free = [...at.keys()].filter((j) => (gradient[j] > 0 ? at[j] > 0 : gradient[j] < 0 && at[j] < 1));
  if (free.length === 0) return [...at];
  const size = Math.max(...free.map((j) => dot(jacobian[j], jacobian[j])));
  const normal = free.map((i) => free.map((j) => dot(jacobian[i], jacobian[j]) + (i === j ? damping * size : 0)));
  const moves = solve(new Matrix(normal), Matrix.columnVector(free.map((j) => -gradient[j]))).to1DArray();
  const shrink = Math.min(1, LONGEST_MOVE / Math.max(...moves.map(Math.abs)));
  return at.map((x, j) => Math.min(Math.max(x + shrink * (moves[free.indexOf(j)] ?? 0), 0), 1));
}

/** A local minimum of the sum of squares in the unit box, by Levenberg and Marquardt. */
export function* leastSquares(
  f: Residuals,
  start: readonly number[],
  { step, leastGain }: DescentSettings,
): Steps<Descent> {
  let best = yield* fitAt(f, start);
  for (let iteration = 0, damping = 1e-4; iteration < MOST_ITERATIONS; iteration++) {
    const jacobian = yield* jacobianAt(f, best, step);
    const before = best;
    while (best === before) {
      const at = dampedPoint(before, jacobian, damping);
      if (at.every((x, j) => Math.abs(x - before.at[j]) < SHORTEST_MOVE)) return { ...best, converged: true };
      const trial = yield* fitAt(f, at);
      const expected = before.residuals.map((r, k) =>
        jacobian.reduce((sum, row, j) => sum + row[k] * (at[j] - before.at[j]), r),
      );
      const gain = before.squares - trial.squares;
      const isAsExpected = gain > 0 && gain > 0.25 * (before.squares - dot(expected, expected));
      damping = isAsExpected ? Math.max(damping / 5, 1e-12) : Math.max(damping * (gain > 0 ? 3 : 10), 1e-7);
      if (gain > 0) best = trial;
    }
    if (before.squares - best.squares < leastGain * best.squares) return { ...best, converged: true };
  }
  return { ...best, converged: false };
}
