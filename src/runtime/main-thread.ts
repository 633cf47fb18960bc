// Shares out the thread that the host needs too. There is one such thread, so its queues belong to the module.
import type { Steps } from "../engine/steps";
import { onNextTurn } from "./next-turn";
import { runSlice } from "./slice";
import { shortest, type Work } from "./work";

/** Nothing more is begun once a turn of the event loop is this many milliseconds old. */
const TURN = 8;
const SLICE = 4;

const arrivals: (() => void)[] = [];
/** A task has steps once it has begun. */
const unfinished = new Map<Work, Steps<unknown> | undefined>();
const requestTurn = onNextTurn(takeTurn);
let turnEndsAt: number | undefined;

/** The first to ask in a turn starts its clock and books the next turn, so whatever is queued will be reached. */
function hasTime(): boolean {
  const now = performance.now();
  if (turnEndsAt === undefined) {
    turnEndsAt = now + TURN;
    requestTurn();
  }
  return now < turnEndsAt;
}

function takeTurn(): void {
  turnEndsAt = undefined;
  while (arrivals.length + unfinished.size > 0 && hasTime()) {
    if (arrivals.length > 0) arrivals.shift()!();
    else advance(shortest(unfinished.keys())!);
  }
}

function advance(work: Work): void {
  const startedAt = performance.now();
  try {
    const steps = unfinished.get(work) ?? work.task.steps(work.request, work.job.context);
    const slice = runSlice(steps, SLICE);
    if (slice.done) unfinished.delete(work);
    else unfinished.set(work, steps);
    work.job.served += performance.now() - startedAt;
    work.advanced(slice);
  } catch (error) {
    unfinished.delete(work);
    work.failed(error);
  }
}

/** Calls `begin`, which must not throw, at once if this turn has time left, or else ahead of all unfinished work. */
export function admit(begin: () => void): void {
  if (arrivals.length === 0 && hasTime()) begin();
  else arrivals.push(begin);
}

/** How many calls wait to be admitted. */
export function arrivalsWaiting(): number {
  return arrivals.length;
}

/** Whether nothing waits for this thread. */
export function isIdle(): boolean {
  return arrivals.length + unfinished.size === 0;
}

/** Runs a task on this thread: at once as far as the turn allows, and the rest in slices. */
export function runInPlace(work: Work): void {
  if (hasTime()) advance(work);
  else unfinished.set(work, undefined);
}

export function withdrawInPlace(work: Work): void {
  unfinished.get(work)?.return(undefined);
  unfinished.delete(work);
}
