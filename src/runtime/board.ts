import { Cancellations } from "./cancellations";
import type { JobBoard, JobStatus } from "./task";

/** Listeners hear of changes at most this often, in milliseconds. */
const INTERVAL = 100;

/** What the board shows of a job. */
export interface Listing {
  readonly id: number;
  status(): JobStatus;
  cancel(): void;
}

/** Jobs that come and go between two notices, as nearly all do, are never seen by a listener. */
export class Board implements JobBoard {
  readonly cancellations = new Cancellations();
  private readonly listings = new Map<number, Listing>();
  private readonly listeners = new Set<() => void>();
  private statuses: readonly JobStatus[] = [];
  private announced = this.statuses;
  private isStale = false;
  private timer?: ReturnType<typeof setTimeout>;

  // These are handed around without their object, as to React's useSyncExternalStore.
  readonly list = (): readonly JobStatus[] => {
    if (this.isStale && this.listings.size + this.statuses.length > 0) {
      this.statuses = [...this.listings.values()].map((listing) => listing.status());
    }
    this.isStale = false;
    return this.statuses;
  };

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      clearTimeout(this.timer);
      this.timer = undefined;
    };
  };

  readonly cancel = (id: number): void => this.listings.get(id)?.cancel();

  readonly allowAgain = (cell: string): void => this.cancellations.forget(cell);

  readonly changed = (): void => {
    this.isStale = true;
    if (this.listeners.size > 0) this.timer ??= setTimeout(() => this.announce(), INTERVAL);
  };

  add(listing: Listing): void {
    this.listings.set(listing.id, listing);
    this.changed();
  }

  remove(listing: Listing): void {
    this.listings.delete(listing.id);
    this.changed();
  }

  private announce(): void {
    this.timer = undefined;
    if (this.list() === this.announced) return;
    this.announced = this.statuses;
    for (const listener of this.listeners) listener();
  }
}
