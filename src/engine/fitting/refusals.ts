import { Refusal, type Remedy } from "../errors";

export function notConverged(what: string, remedies: readonly Remedy[], why?: string, label?: string): Refusal {
  const problem = `the fit of ${what} did not converge.${why ? ` ${why}` : ""}`;
  return new Refusal({ kind: "no-solution", argument: "data", label, problem, remedies });
}

/** For a likelihood that has no bound. */
export function inStep(what: string, ...remedies: Remedy[]): Refusal {
  const why = "Some series move as one, or stand still together, in too many rows. Remove any copies.";
  return notConverged(what, ["drop-stale", ...remedies], why);
}

export function badData(problem: string, label?: string): Refusal {
  return new Refusal({ argument: "data", label, problem });
}
