import { DeskError } from "../engine/errors";
import { Feed, type FeedState, type Watcher } from "./feed";
import type { Network } from "./line";
import type { AllowedOrigins } from "./origins";
import type { Pacer } from "./pacer";
import type { FeedRequest } from "./request";

const MOST_FEEDS = 200;
/** Milliseconds for which a feed outlives its last cell. Excel may cancel a call just before it makes the same one. */
const GRACE = 200;

/** A feed as the pane shows it. */
export interface FeedStatus {
  readonly id: string;
  readonly request: FeedRequest;
  readonly state: FeedState;
  /** How many formulas read it. */
  readonly formulas: number;
  readonly isPaused: boolean;
  /** The cell whose price a newer table waits for. */
  readonly heldBy?: string;
}

/** The feeds that cells are watching. */
export class Feeds {
  readonly origins: AllowedOrigins;
  private readonly running = new Map<string, Feed>();
  private readonly closings = new Map<string, ReturnType<typeof setTimeout>>();
  private readonly listeners = new Set<() => void>();
  private readonly changed = (): void => this.listeners.forEach((listener) => listener());

  constructor(
    private readonly network: Network,
    private readonly pacer: Pacer,
  ) {
    this.origins = network.origins;
    this.origins.subscribe(() => {
      this.running.forEach((feed) => feed.followOrigins());
      this.changed();
    });
  }

  /** Tells `watcher` of each new table and each failure, until `signal` aborts. */
  watch(request: FeedRequest, signal: AbortSignal, watcher: Watcher): void {
    if (signal.aborted) return;
    const id = JSON.stringify(request);
    const feed = this.running.get(id) ?? this.open(id, request);
    clearTimeout(this.closings.get(id));
    const own: Watcher = (update) => signal.aborted || watcher(update);
    feed.watchers.add(own);
    signal.addEventListener("abort", () => {
      feed.watchers.delete(own);
      if (feed.watchers.size === 0)
        this.closings.set(
          id,
          setTimeout(() => this.close(id), GRACE),
        );
      this.changed();
    });
    feed.tell(own);
    this.changed();
  }

  list(): FeedStatus[] {
    return [...this.running]
      .map(([id, { request, state, watchers, lane }]) => {
        const { isPaused, heldBy } = lane;
        return { id, request, state, formulas: watchers.size, isPaused, heldBy };
      })
      .filter(({ formulas }) => formulas > 0);
  }

  /** Cuts short the wait before the next try. */
  reconnect(id: string): void {
    this.running.get(id)?.connect();
  }

  /** A paused feed stays connected, and its cells keep what they show. */
  setPaused(id: string, isPaused: boolean): void {
    const feed = this.running.get(id);
    if (feed) this.pacer.setPaused(feed.lane, isPaused);
    this.changed();
  }

  /** Keeps every feed's cells as they are while `work` runs. */
  async whileHeld<Result>(work: () => Promise<Result>): Promise<Result> {
    const release = this.pacer.hold();
    try {
      return await work();
    } finally {
      release();
    }
  }

  /** Hears of every change to a feed or to the origins. Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private open(id: string, request: FeedRequest): Feed {
    if (this.list().length >= MOST_FEEDS) {
      throw new DeskError(`${MOST_FEEDS} feeds are running, which is the limit. Read many names from one feed.`);
    }
    const feed = new Feed(request, this.network, this.pacer, this.changed);
    this.running.set(id, feed);
    feed.connect();
    return feed;
  }

  private close(id: string): void {
    this.running.get(id)?.close();
    this.running.delete(id);
    this.closings.delete(id);
  }
}
