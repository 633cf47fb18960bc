/**
 * A computation that can be paused and cancelled. It yields every few milliseconds of work:
 * the fraction done where it knows it, else nothing. Others run on the same thread while it is paused,
 * so it may keep nothing in shared scratch memory across a yield. On a hot path, declare generators at the top of a
 * module or class: each one made in a closure gets a prototype of its own, which costs microseconds.
 */
export type Steps<Result> = Generator<number | undefined, Result, void>;

/** Runs a computation to its end without pausing. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs one part of a computation, whose own progress covers the stretch from `start` to `end` of the whole. */
export function* within<Result>(part: Steps<Result>, start: number, end: number): Steps<Result> {
  for (let done = 0; ;) {
    const step = part.next();
    if (step.done) return step.value;
    done = Math.max(done, step.value ?? 0);
    yield start + (end - start) * done;
  }
}

/** Work that is too short to pause. */
export function* inOneGo<Result>(work: () => Result): Steps<Result> {
  yield;
  return work();
}

/** Runs a part whose own progress says nothing of the whole's. */
export function* withoutProgress<Result>(part: Steps<Result>): Steps<Result> {
  for (let step = part.next(); ; step = part.next()) {
    if (step.done) return step.value;
    yield;
  }
}
