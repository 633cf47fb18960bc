import { deviationOf, dot, LEAST_VARIANCE, matrixOf, type ReadonlyMatrix } from "../../math/matrix";
import { logNormalCdf, logNormalDensity } from "../../math/special";
import type { Steps } from "../../steps";

/** The event X ≤ limits, for a t vector with these correlations, or a normal one where ν is infinite. */
export interface Orthant {
  readonly limits: readonly number[];
  readonly matrix: ReadonlyMatrix;
  readonly nu: number;
}

/** Next comes the name least likely to stay below its limit, with the earlier ones at their means (Gibson et al.). */
export function* tightestFirst({ limits, matrix, nu }: Orthant): Steps<Orthant> {
  const lower = matrixOf(limits.length, () => 0);
  const [centres, variances] = [limits.map(() => 0), limits.map(() => 1)];
  const waiting = new Set(limits.keys());
  const scoreOf = (name: number): number =>
    variances[name] > LEAST_VARIANCE ? (limits[name] - centres[name]) / Math.sqrt(variances[name]) : Infinity;
  const order: number[] = [];
  for (let k = 0; k < limits.length; k++) {
    const next = [...waiting].reduce((best, name) => (scoreOf(name) < scoreOf(best) ? name : best));
    const [score, own] = [scoreOf(next), deviationOf(variances[next])];
    waiting.delete(next);
    order.push(next);
    const expected = score < -30 ? score : -Math.exp(logNormalDensity(score) - logNormalCdf(score));
    for (const name of own ? waiting : []) {
      lower[name][k] = (matrix[name][next] - dot(lower[name], lower[next], k)) / own;
      centres[name] += lower[name][k] * expected;
      variances[name] -= lower[name][k] ** 2;
    }
    yield;
  }
  return {
    limits: order.map((name) => limits[name]),
    matrix: matrixOf(order.length, (i, j) => matrix[order[i]][order[j]]),
    nu,
  };
}
