import { DeskError } from "../engine/errors";
import type { Listing } from "./board";
import type { CallKey, CallResult } from "./call-key";
import type { RunningJob } from "./running-job";
import type { JobStatus } from "./task";

/** Milliseconds for which a job outlives its last caller. Excel may cancel a call just before it makes the same one. */
const GRACE = 50;

export const CANCELLED = "Cancelled. Enter the formula again to run it.";
export const cancellation = (): DeskError => new DeskError(CANCELLED, "no-solution");

export interface Caller {
  /** Aborting gives up this caller's interest, and rejects with the reason. The job stops once nobody waits for it. */
  readonly signal?: AbortSignal;
  /** The address of the calling cell, for the pane. It is read afresh each time, as a sheet may be renamed. */
  readonly cell?: string;
}

interface Waiter {
  readonly caller: Caller;
  resolve(spill: CallResult): void;
  reject(error: unknown): void;
  leave(): void;
}

export interface CallEvents {
  changed(): void;
  ended(call: SharedCall): void;
  cancelled(key: CallKey, callers: readonly Caller[]): void;
}

/** Each caller gets its own, so that none can change what another, or the cache, holds. */
export function copyOf<Result extends CallResult>(spill: Result): Result {
  return spill.map((row) => row.slice()) as CallResult as Result;
}

let lastId = 0;

/** One evaluation, and all the callers that wait for it. */
export class SharedCall implements Listing {
  readonly id = ++lastId;
  isOver = false;
  private readonly startedAt = performance.now();
  private readonly waiters = new Set<Waiter>();
  private grace?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly name: string,
    readonly key: CallKey,
    readonly job: RunningJob,
    private readonly events: CallEvents,
  ) {}

  wait(caller: Caller): Promise<CallResult> {
    clearTimeout(this.grace);
    this.events.changed();
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { caller, resolve, reject, leave: () => this.release(waiter) };
      this.waiters.add(waiter);
      caller.signal?.addEventListener("abort", waiter.leave, { once: true });
    });
  }

  succeed(spill: CallResult): void {
    this.end((waiter) => waiter.resolve(copyOf(spill)));
  }

  fail(error: unknown): void {
    this.end((waiter) => waiter.reject(error));
  }

  cancel(): void {
    const error = cancellation();
    this.events.cancelled(
      this.key,
      [...this.waiters].map(({ caller }) => caller),
    );
    this.end((waiter) => waiter.reject(error), error);
  }

  status(): JobStatus {
    const { id, name, startedAt } = this;
    const cells = [...new Set([...this.waiters].flatMap(({ caller }) => caller.cell ?? []))];
    return { ...this.job.progress, id, name, cells, startedAt };
  }

  private release(waiter: Waiter): void {
    this.waiters.delete(waiter);
    waiter.reject(waiter.caller.signal?.reason);
    if (this.waiters.size === 0) this.grace = setTimeout(() => this.cancel(), GRACE);
    this.events.changed();
  }

  private end(settle: (waiter: Waiter) => void, reason?: Error): void {
    if (this.isOver) return;
    this.isOver = true;
    clearTimeout(this.grace);
    this.job.end(reason);
    this.events.ended(this);
    for (const waiter of this.waiters) {
      waiter.caller.signal?.removeEventListener("abort", waiter.leave);
      settle(waiter);
    }
  }
}
