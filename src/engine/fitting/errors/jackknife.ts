// Standard errors for any estimator: it is run again, ranks and all, without each group of rows in turn.
import type { Copula } from "../../copulas/copula";
import { dot } from "../../math/matrix";
import type { Steps } from "../../steps";
import { fitCopula } from "../fit";
import type { FitRequest } from "../request";
import { type FittedParameter, valueIn } from "./parameters";

/** An error from this many groups is itself within about 4% of that from single rows. */
const MOST_GROUPS = 400;

export const groupsOf = (rows: number): number => Math.min(rows, MOST_GROUPS);

export interface JackknifeRequest extends FitRequest {
  /** The fit to all rows. */
  readonly copula: Copula;
  readonly parameters: readonly FittedParameter[];
  readonly first: number;
  readonly count: number;
}

/** For each of these groups, how far each estimate moves without it. */
export function* jackknifeMoves(request: JackknifeRequest): Steps<Float64Array[]> {
  const { copula, parameters, observations, first, count } = request;
  const groups = groupsOf(observations.series[0].length);
  const moves: Float64Array[] = [];
  for (let group = first; group < first + count; group++) {
    const series = observations.series.map((values) => values.filter((_, row) => row % groups !== group));
    const refitted = (yield* fitCopula({ ...request, observations: { ...observations, series } })).copula;
    // A hidden factor and its opposite are the same model.
    const sign = copula.loadings && dot(copula.loadings.flat(), refitted.loadings!.flat()) < 0 ? -1 : 1;
    const moveOf = (own: FittedParameter): number =>
      (own.kind === "loading" ? sign : 1) * valueIn(refitted, own) - valueIn(copula, own);
    moves.push(Float64Array.from(parameters, moveOf));
  }
  return moves;
}

/** Gathers the moves, so that they need not all be kept. */
export class JackknifeTally {
  private groups = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(parameters: number) {
    [this.sums, this.squares] = [new Float64Array(parameters), new Float64Array(parameters)];
  }

  add(moves: Float64Array): void {
    this.groups++;
    moves.forEach((move, k) => {
      this.sums[k] += move;
      this.squares[k] += move * move;
    });
  }

  errors(): number[] {
    const { groups, sums, squares } = this;
    return Array.from(sums, (total, k) => Math.sqrt((1 - 1 / groups) * Math.max(0, squares[k] - total ** 2 / groups)));
  }
}
