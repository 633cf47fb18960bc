import { type Remote, wrap } from "comlink";
import { receiveError } from "../engine/errors";
import { inSlices } from "./in-slices";
import type { TaskServer } from "./task-server";
import type { Thread, Threads } from "./threads";
import { hasLongSeries, transferable } from "./transferable";
import type { Work } from "./work";

/** Milliseconds of silence after which a worker is given up. A browser does not say when it kills one. */
const PATIENCE = { starting: 10_000, working: 60_000, cancelled: 100 };

export interface WorkerEvents {
  /** It has loaded, or has ended a slice. */
  free(): void;
  /** It has died or fallen silent, with its `state`, `current` and `begun` as they were. */
  lost(worker: PooledWorker): void;
}

/** One worker, as the main thread sees it. It runs one slice at a time, of any of the tasks that it has begun. */
export class PooledWorker {
  state: "starting" | "free" | "working" = "starting";
  current?: Work;
  /** The tasks whose state lives on this worker, with the ids that it knows them by. */
  readonly begun = new Map<Work, number>();
  private readonly thread: Thread;
  private readonly server: Remote<TaskServer>;
  private watchdog?: ReturnType<typeof setTimeout>;
  private lastId = 0;
  private isLost = false;

  /** Throws where the host allows no workers. */
  constructor(
    threads: Threads,
    private readonly events: WorkerEvents,
  ) {
    this.thread = threads.start(() => this.giveUp());
    this.server = wrap<TaskServer>(this.thread.endpoint);
    this.expectAnswer(PATIENCE.starting);
    this.server.load().then(
      () => this.becomeFree(),
      () => this.giveUp(),
    );
  }

  async advance(work: Work): Promise<void> {
    const known = this.begun.get(work);
    const id = known ?? ++this.lastId;
    this.begun.set(work, id);
    this.current = work;
    this.state = "working";
    this.expectAnswer(PATIENCE.working);
    const startedAt = performance.now();
    try {
      const request = !known && hasLongSeries(work.request) ? await inSlices(transferable(work.request)) : work.request;
      // It may have been withdrawn while its request was copied.
      if (!this.begun.has(work)) return this.becomeFree();
      const reply = await (known ? this.server.resume(id) : this.server.begin(id, work.task.name, request));
      if (this.isLost) return;
      work.job.served += performance.now() - startedAt;
      if ("refusal" in reply) throw receiveError(reply.refusal);
      if (this.begun.has(work)) work.advanced(reply);
      if (reply.done) this.begun.delete(work);
    } catch (error) {
      if (!this.isLost && this.begun.delete(work)) work.failed(error);
    }
    this.becomeFree();
  }

  withdraw(work: Work): void {
    const id = this.begun.get(work);
    if (id === undefined) return;
    this.begun.delete(work);
    this.server.drop(id).catch(() => this.giveUp());
    // A task that does not pause can only be stopped with its worker, which is worth it if nothing else is lost.
    if (work === this.current && this.begun.size === 0) this.expectAnswer(PATIENCE.cancelled);
  }

  private expectAnswer(milliseconds: number): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.giveUp(), milliseconds);
    this.thread.keepAlive(true);
  }

  private becomeFree(): void {
    if (this.isLost) return;
    clearTimeout(this.watchdog);
    this.thread.keepAlive(false);
    this.state = "free";
    this.current = undefined;
    this.events.free();
  }

  private giveUp(): void {
    if (this.isLost) return;
    this.isLost = true;
    clearTimeout(this.watchdog);
    this.thread.terminate();
    this.events.lost(this);
  }
}
