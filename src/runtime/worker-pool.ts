import { DeskError } from "../engine/errors";
import { runInPlace, withdrawInPlace } from "./main-thread";
import { PooledWorker } from "./pooled-worker";
import type { Threads } from "./threads";
import { shortest, type Work } from "./work";

/** How often a task may lose its worker, and how many starts in a row may fail. */
const ATTEMPTS = 3;

/** Workers that start as they are needed. Where none can, the work is done in place. */
export class WorkerPool {
  private readonly workers = new Set<PooledWorker>();
  private readonly waiting = new Set<Work>();
  private readonly deaths = new WeakMap<Work, number>();
  private failedStarts = 0;

  constructor(private readonly threads?: Threads) {}

  get parallelism(): number {
    return Math.max(1, this.capacity);
  }

  run(work: Work): void {
    this.waiting.add(work);
    this.dispatch();
  }

  /** Stops a task, wherever it is. */
  withdraw(work: Work): void {
    this.waiting.delete(work);
    for (const worker of this.workers) worker.withdraw(work);
    withdrawInPlace(work);
  }

  private get capacity(): number {
    return this.failedStarts < ATTEMPTS ? (this.threads?.limit ?? 0) : this.workers.size;
  }

  private get starting(): number {
    return [...this.workers].filter((worker) => worker.state === "starting").length;
  }

  private dispatch(): void {
    for (const worker of this.workers) if (worker.state === "free") this.occupy(worker);
    while (this.waiting.size > this.starting && this.workers.size < this.capacity) this.startWorker();
    if (this.workers.size > 0) return;
    for (const work of this.waiting) {
      this.waiting.delete(work);
      runInPlace(work);
    }
  }

  private occupy(worker: PooledWorker): void {
    // A task stays where it began, so it is not put beside another while a worker of its own is on the way.
    const newcomers = worker.begun.size > 0 && this.starting > 0 ? [] : this.waiting;
    const work = shortest(worker.begun.keys(), newcomers);
    if (!work) return;
    this.waiting.delete(work);
    void worker.advance(work);
  }

  private startWorker(): void {
    try {
      const events = { free: () => this.dispatch(), lost: (worker: PooledWorker) => this.replace(worker) };
      this.workers.add(new PooledWorker(this.threads!, events));
    } catch {
      this.failedStarts++;
    }
  }

  private replace(worker: PooledWorker): void {
    this.workers.delete(worker);
    this.failedStarts = worker.state === "starting" ? this.failedStarts + 1 : 0;
    for (const work of worker.begun.keys()) {
      const deaths = (this.deaths.get(work) ?? 0) + (work === worker.current ? 1 : 0);
      this.deaths.set(work, deaths);
      if (deaths < ATTEMPTS) this.waiting.add(work);
      else work.failed(new DeskError(WORKERS_DIED));
    }
    this.dispatch();
  }
}

const WORKERS_DIED =
  `The calculation stopped its worker ${ATTEMPTS} times, probably for lack of memory. ` +
  "Close other workbooks or make the problem smaller, then enter the formula again.";
