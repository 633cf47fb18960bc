import { selectNames } from "../../copulas/copula";
import { Refusal } from "../../errors";
import type { Underlying } from "../../market/underlying";
import { sum } from "../../math/lists";
import { type Model, modelOfCopula } from "../model";

const MOST_SIMULATED = 50_000;

/** The same pool with a member for each loan of a counted row, as a simulation draws them. `rows` are theirs. */
export function loanByLoan(
  underlying: Underlying,
  model: Model,
): { underlying: Underlying; model: Model; rows: readonly number[] } {
  const { members, notionals, counts, ends } = underlying.pool;
  if (!counts) return { underlying, model, rows: [...members.keys()] };
  if (sum(counts) > MOST_SIMULATED) {
    const problem = `a simulation draws every loan, and the limit is ${MOST_SIMULATED.toLocaleString("en-US")}.`;
    throw new Refusal({ argument: "portfolio", problem, remedies: ["integrate"] });
  }
  const rows = counts.flatMap((count, row) => new Array<number>(count).fill(row));
  const pool = {
    ...underlying.pool,
    members: rows.map((row) => members[row]),
    notionals: rows.map((row) => notionals[row] / counts[row]),
    counts: undefined,
    ends: ends && rows.map((row) => ends[row]),
  };
  return {
    underlying: { ...underlying, pool },
    model: model.kind === "skew" ? model : modelOfCopula(selectNames(model.copula, rows)),
    rows,
  };
}
