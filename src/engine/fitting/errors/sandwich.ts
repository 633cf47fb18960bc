// The standard errors of maximum pseudo-likelihood, after Genest, Ghoudi and Rivest (1995). Their information matrix
// and cross-derivatives are taken as they are in the sample, and not through identities that hold only under the
// model, so the errors also stand where the family is not the true one.
import type { Copula } from "../../copulas/copula";
import { logDensities } from "../../copulas/density";
import { familyOf } from "../../copulas/families";
import type { CubePoints } from "../../copulas/points";
import { mean } from "../../math/lists";
import { cholesky, dot, type Matrix, matrixOf, solveCholesky } from "../../math/matrix";
import type { Steps } from "../../steps";
import type { Observations } from "../request";
import { observedPoints } from "../sample";
import { scoreGradient } from "../score-gradient";
import { type FittedParameter, valueIn, withValue } from "./parameters";

/** A parameter, and the values a small step to either side. Derivatives are central differences, in units of a step. */
interface Axis {
  readonly parameter: FittedParameter;
  readonly up: number;
  readonly down: number;
}

function axisOf(copula: Copula, parameter: FittedParameter): Axis {
  const value = valueIn(copula, parameter);
  const { kendall, structure } = familyOf(copula.family);
  const around = (step: number, at: (shift: number) => number): Axis => ({ parameter, up: at(step), down: at(-step) });
  // The likelihood is nearly a parabola in 1/ν, and far from one in ν.
  if (parameter.kind === "scalar" && parameter.key !== kendall?.key) return around(1e-4, (h) => 1 / (1 / value - h));
  if (structure === "correlation") return around(1e-4 * (1 - value ** 2), (h) => value + h);
  const tau = kendall!.tau(value);
  const step = Math.min(1e-3 * (1 - Math.abs(tau)), Math.abs(tau) / 2 || 1);
  return around(step, (h) => kendall!.parameter(tau + h));
}

/** Adds to each row what its rank does to the others' scores: (1/n) Σₖ 1{uᵢ ≤ uₖ} ∂score/∂u at row k, for each series. */
function* addRankTerms(
  influence: Float64Array,
  [above, below]: readonly Copula[],
  points: CubePoints,
  descending: readonly number[],
): Steps<void> {
  const [up, down] = [yield* scoreGradient(above, points), yield* scoreGradient(below, points)];
  for (const [j, column] of points.columns.entries()) {
    const byLevel = new Float64Array(points.scores.length);
    column.forEach((level, row) => (byLevel[level] += (up[j][row] - down[j][row]) / 2));
    let higher = 0;
    for (const level of descending) {
      const own = byLevel[level] * Math.sqrt(2 * Math.PI) * Math.exp(points.scores[level] ** 2 / 2);
      byLevel[level] = higher + own / 2;
      higher += own;
    }
    column.forEach((level, row) => (influence[row] += byLevel[level] / column.length));
  }
}

/** Minus the Hessian of the mean log-likelihood. `bends` is its diagonal. */
function* information(copula: Copula, axes: readonly Axis[], bends: number[], points: CubePoints): Steps<Matrix> {
  const peak = mean(yield* logDensities(copula, points));
  const matrix = matrixOf(axes.length, (a, b) => (a === b ? bends[a] : 0));
  for (const [a, first] of axes.entries()) {
    for (const [b, second] of axes.slice(0, a).entries()) {
      let together = 2 * peak;
      for (const side of ["up", "down"] as const) {
        const moved = withValue(withValue(copula, first.parameter, first[side]), second.parameter, second[side]);
        together -= mean(yield* logDensities(moved, points));
        yield (a / axes.length) ** 2;
      }
      matrix[a][b] = matrix[b][a] = (together - bends[a] - bends[b]) / 2;
    }
  }
  return matrix;
}

/** Undefined where the likelihood is flat in some direction. */
export function* sandwichErrors(
  copula: Copula,
  parameters: readonly FittedParameter[],
  observations: Observations,
): Steps<number[] | undefined> {
  const points = yield* observedPoints(observations);
  const descending = [...points.scores.keys()].sort((a, b) => points.scores[b] - points.scores[a]);
  const peak = mean(yield* logDensities(copula, points));
  const axes = parameters.map((parameter) => axisOf(copula, parameter));
  const influences: Float64Array[] = [];
  const bends: number[] = [];
  for (const { parameter, up, down } of axes) {
    const sides = [up, down].map((value) => withValue(copula, parameter, value));
    const [above, below] = [yield* logDensities(sides[0], points), yield* logDensities(sides[1], points)];
    bends.push(2 * peak - mean(above) - mean(below));
    const influence = above.map((log, row) => (log - below[row]) / 2);
    if (!observations.uniform) yield* addRankTerms(influence, sides, points, descending);
    const centre = mean(influence);
    influences.push(influence.map((value) => value - centre));
    yield;
  }
  const lower = cholesky(yield* information(copula, axes, bends, points));
  if (!lower) return undefined;

  const rows = points.columns[0].length;
  const errors: number[] = [];
  for (const [a, { up, down }] of axes.entries()) {
    const weights = solveCholesky(
      lower,
      axes.map((_, b) => Number(a === b)),
    );
    const moves = new Float64Array(rows);
    influences.forEach((influence, b) => influence.forEach((value, row) => (moves[row] += weights[b] * value)));
    errors.push((Math.sqrt(dot(moves, moves)) / rows) * (Math.abs(up - down) / 2));
    yield;
  }
  return errors;
}
