import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import type { Listing } from "./board";
import type { CallKey } from "./call-key";
import type { RunningJob } from "./running-job";
import type { JobStatus } from "./task";

/** Milliseconds for which a job outlives its last caller. Excel may cancel a call just before it makes the same one. */
const GRACE = 50;

export interface Caller {
  /** Aborting gives up this caller's interest, and rejects with the reason. The job stops once nobody waits for it. */
  readonly signal?: AbortSignal;
  /** The address of the calling cell, for the pane. */
  readonly cell?: string;
}

interface Waiter extends Caller {
  resolve(spill: Spill): void;
  reject(error: unknown): void;
  leave(): void;
}

export interface CallEvents {
  changed(): void;
  ended(call: SharedCall): void;
}

/** Each caller gets its own, so that none can change what another, or the cache, holds. */
export function copyOf(spill: Spill): Spill {
  return spill.map((row) => row.slice());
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

  wait({ signal, cell }: Caller): Promise<Spill> {
    clearTimeout(this.grace);
    this.events.changed();
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { signal, cell, resolve, reject, leave: () => this.release(waiter) };
      this.waiters.add(waiter);
      signal?.addEventListener("abort", waiter.leave, { once: true });
    });
  }

  succeed(spill: Spill): void {
    this.end((waiter) => waiter.resolve(copyOf(spill)));
  }

  fail(error: unknown): void {
    this.end((waiter) => waiter.reject(error));
  }

  cancel(): void {
    const cancellation = new DeskError("Cancelled. Enter the formula again to run it.", "no-solution");
    this.end((waiter) => waiter.reject(cancellation), cancellation);
  }

  status(): JobStatus {
    const { id, name, startedAt } = this;
    const cells = [...new Set([...this.waiters].flatMap(({ cell }) => cell ?? []))];
    return { ...this.job.progress, id, name, cells, startedAt };
  }

  private release(waiter: Waiter): void {
    this.waiters.delete(waiter);
    waiter.reject(waiter.signal?.reason);
    if (this.waiters.size === 0) this.grace = setTimeout(() => this.cancel(), GRACE);
    this.events.changed();
  }

  private end(settle: (waiter: Waiter) => void, cancellation?: Error): void {
    if (this.isOver) return;
    this.isOver = true;
    clearTimeout(this.grace);
    this.job.end(cancellation);
    this.events.ended(this);
    for (const waiter of this.waiters) {
      waiter.signal?.removeEventListener("abort", waiter.leave);
      settle(waiter);
    }
  }
}
