import type { Spill } from "../cells/cell";
import { copyOf } from "../runtime/shared-call";
import { connect } from "./connect";
import { type Network, NotAllowedError } from "./line";
import type { Lane, Pacer } from "./pacer";
import { type FeedRequest, SHORTEST_TIME } from "./request";

/** In milliseconds. The wait doubles with each failure in a row. */
const FIRST_WAIT = 1000;
const LONGEST_WAIT = 30_000;
/** The share of a wait that may be cut at random, so that a desk's workbooks do not all return at once. */
const JITTER = 0.2;

export type Update = { readonly spill: Spill } | { readonly error: Error };
export type Watcher = (update: Update) => void;

/** Times are on the clock of `Date.now()`. */
export type FeedState =
  | { readonly is: "connecting" }
  | { readonly is: "live"; readonly table: Spill; readonly receivedAt: number; readonly changedAt: number }
  | { readonly is: "down"; readonly error: Error; readonly retryAt?: number }
  | { readonly is: "blocked"; readonly error: NotAllowedError };

function isSameTable(first: Spill, second: Spill): boolean {
  if (first.length !== second.length || first[0].length !== second[0].length) return false;
  return first.every((cells, row) => cells.every((cell, column) => cell === second[row][column]));
}

/** One source, kept connected for all the cells that watch it. A failure replaces its table at once. */
export class Feed {
  /** As its cells have it. */
  state: FeedState = { is: "connecting" };
  readonly watchers = new Set<Watcher>();
  readonly lane: Lane;
  private connection?: AbortController;
  /** What the connection was last refused for, even if a pause keeps that from the cells. */
  private refusal?: NotAllowedError;
  private callOffRetry?: () => void;
  private failures = 0;

  constructor(
    readonly request: FeedRequest,
    private readonly network: Network,
    private readonly pacer: Pacer,
    private readonly changed: () => void,
  ) {
    // The other kinds keep their own time.
    this.lane = pacer.open(1000 * (request.kind === "socket" ? request.every : SHORTEST_TIME));
  }

  connect(): void {
    this.disconnect();
    const { signal } = (this.connection = new AbortController());
    const offer = (read: () => Spill): void => {
      const receivedAt = Date.now();
      if (signal.aborted) return;
      this.pacer.offer(this.lane, () => this.show(read, receivedAt));
    };
    connect({ request: this.request, network: this.network, signal, offer }).catch((error: Error) => {
      if (!signal.aborted) this.fail(error);
    });
  }

  close(): void {
    this.disconnect();
    this.pacer.close(this.lane);
  }

  /** Starts or stops at once if the user has allowed or removed its origin. */
  followOrigins(): void {
    const { refusal, request, network } = this;
    if (refusal) {
      if (!network.origins.has(refusal.origin)) return;
      if (this.state.is === "blocked") this.enter({ is: "connecting" });
      this.connect();
    } else if (request.origin !== undefined && !network.origins.has(request.origin)) this.connect();
  }

  /** Gives a watcher the table or the error, if there is either yet. */
  tell(watcher: Watcher): void {
    const { state } = this;
    if (state.is !== "connecting")
      watcher(state.is === "live" ? { spill: copyOf(state.table) } : { error: state.error });
  }

  private disconnect(): void {
    this.connection?.abort();
    this.callOffRetry?.();
    this.refusal = undefined;
  }

  private show(read: () => Spill, receivedAt: number): Spill | undefined {
    let table: Spill;
    try {
      table = read();
    } catch (error) {
      this.enter({ is: "down", error: error as Error });
      return undefined;
    }
    this.failures = 0;
    const { state } = this;
    if (state.is === "live" && isSameTable(state.table, table)) {
      this.enter({ ...state, receivedAt }, false);
      return undefined;
    }
    this.enter({ is: "live", table, receivedAt, changedAt: receivedAt });
    return table;
  }

  private fail(error: Error): void {
    this.disconnect();
    const report = (state: FeedState): void => this.pacer.offer(this.lane, () => void this.enter(state), true);
    if (error instanceof NotAllowedError) {
      this.refusal = error;
      report({ is: "blocked", error });
      // It may have been allowed while the refusal was on its way here.
      return this.followOrigins();
    }
    const wait = Math.min(FIRST_WAIT * 2 ** this.failures++, LONGEST_WAIT) * (1 - JITTER * Math.random());
    this.callOffRetry = this.network.after(wait, () => this.connect());
    report({ is: "down", error, retryAt: Date.now() + wait });
  }

  /** Cells are told only what is news to them, as each telling recalculates the sheet. */
  private enter(state: FeedState, isNews = !("error" in state && this.shows(state.error))): void {
    this.state = state;
    if (isNews) for (const watcher of [...this.watchers]) this.tell(watcher);
    this.changed();
  }

  private shows({ message }: Error): boolean {
    return "error" in this.state && this.state.error.message === message;
  }
}
