/**
 * A computation that can be paused and cancelled. It yields every few milliseconds of work:
 * the fraction done where it knows it, else nothing. Others run on the same thread while it is paused,
 * so it may keep nothing in shared scratch memory across a yield.
 */
export type Steps<Result> = Generator<number | undefined, Result, void>;

/** Runs a computation to its end without pausing. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
