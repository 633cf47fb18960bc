import { type Spill, withCommas } from "../cells/cell";
import type { Delivery } from "../runtime/delivery";
import type { Failure } from "../taskpane/call-log";

/** Excel on the web drops a batch of results that is larger, and its cells stay busy. */
const MOST_BYTES_A_BATCH = 5_000_000;
/** The rest is left for errors, which do not wait their turn, and for what Office.js wraps a batch in. */
const MOST_BYTES_WAITING = 0.9 * MOST_BYTES_A_BATCH;
/** What Office.js wraps each result in. */
const BYTES_AROUND = 64;
/** In milliseconds. Office.js itself gives a batch up by then. */
const LONGEST_WAIT = 15_000;

interface Parcel {
  readonly spill: Spill;
  readonly bytes: number;
  readonly readyAt: number;
  readonly signal: AbortSignal;
  deliver(spill: Spill): void;
}

/** The batch is JSON that may travel inside JSON, where each quote and backslash is escaped again. */
const bytesOf = (spill: Spill): number => new TextEncoder().encode(JSON.stringify(JSON.stringify(spill))).length;

function tooLarge(spill: Spill, bytes: number): Failure {
  return {
    code: "#VALUE!",
    message:
      `The result, of ${withCommas(spill.length * spill[0].length)} cells, takes ${(bytes / 1e6).toFixed(1)} MB, and ` +
      `Excel on the web takes at most ${MOST_BYTES_A_BATCH / 1e6} MB at a time. Ask for fewer rows or columns, or use Excel on the desktop.`,
  };
}

/** Hands results to Office.js, which sends all that it holds in one batch, no faster than keeps that batch small. */
export class Outbox implements Delivery {
  /** Office.js sends batches 500 ms apart, and looks every 100 ms whether it may. */
  readonly usualMs = 600;
  private readonly queue = new Set<Parcel>();
  /** What Office.js holds, by the call that it is for. A stream's newer result replaces its older one there. */
  private readonly handed = new Map<AbortSignal, Parcel>();
  private bytesWaiting = 0;

  /** Calls `deliver` once there is room, unless `signal` has aborted. Returns a failure if there never will be. */
  send(spill: Spill, signal: AbortSignal, deliver: Parcel["deliver"]): Failure | undefined {
    const readyAt = performance.now();
    const bytes = bytesOf(spill) + BYTES_AROUND;
    const isOnTheWeb = String(Office.context?.platform) === "OfficeOnline";
    if (isOnTheWeb && bytes > MOST_BYTES_A_BATCH) return tooLarge(spill, bytes);
    this.queue.add({ spill, bytes, readyAt, signal, deliver });
    this.flush();
    return undefined;
  }

  /** A stream's newer result takes the place of one that still waits. */
  withdraw(signal: AbortSignal): void {
    for (const parcel of this.queue) if (parcel.signal === signal) this.queue.delete(parcel);
  }

  untakenSince(): number | undefined {
    const times = [...this.queue, ...this.handed.values()].map(({ readyAt }) => readyAt);
    return times.length > 0 ? times.reduce((one, other) => Math.min(one, other)) : undefined;
  }

  private flush(): void {
    for (const parcel of this.queue) {
      const fits = this.bytesWaiting === 0 || this.bytesWaiting + parcel.bytes <= MOST_BYTES_WAITING;
      // Smaller results pass one that waits, unless it needs a batch to itself.
      if (!fits && !parcel.signal.aborted) {
        if (parcel.bytes > MOST_BYTES_WAITING) return;
        continue;
      }
      this.queue.delete(parcel);
      if (!parcel.signal.aborted) parcel.deliver(this.tracked(parcel));
    }
  }

  /** Office.js does not say when it sends a batch, but it then writes each result as JSON. */
  private tracked(parcel: Parcel): Spill {
    const { spill, bytes, signal } = parcel;
    this.bytesWaiting += bytes - (this.handed.get(signal)?.bytes ?? 0);
    this.handed.set(signal, parcel);
    const release = (): void => {
      clearTimeout(timer);
      if (this.handed.get(signal) !== parcel) return;
      this.handed.delete(signal);
      this.bytesWaiting -= bytes;
      this.flush();
    };
    const timer = setTimeout(release, LONGEST_WAIT);
    const toJSON = (): Spill => {
      queueMicrotask(release);
      return spill;
    };
    return Object.defineProperty([...spill], "toJSON", { value: toJSON });
  }
}
