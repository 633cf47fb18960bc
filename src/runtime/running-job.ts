import type { PricingContext } from "../engine/context";
import { arrivalsWaiting, isIdle, runInPlace } from "./main-thread";
import type { Job, Progress, Task } from "./task";
import type { Work } from "./work";
import { checkWork } from "./work-limit";
import { WorkerPool } from "./worker-pool";

/** Milliseconds up to which a task runs in place. */
const TINY_TASK = 4;
/** The same for one with short steps, while this thread has nothing else to do: a worker's code may be cold. */
const LONE_TASK = 20;
/** In a burst of this many calls, a task that outlasts its own trip to a worker makes that trip. */
const BURST = { calls: 32, tinyTask: 1 };
/** A job that has taken this many milliseconds is not tiny, whatever its tasks are. */
const TINY_JOB = 50;

/** The tasks of one evaluation. Only a few are out at a time, so that thousands do not crowd the queues. */
export class RunningJob implements Job {
  served = 0;
  progress: Progress = { fraction: 0 };
  private reportsItself = false;
  private isOver = false;
  private cancellation?: Error;
  private readonly backlog: Work[] = [];
  private readonly out = new Set<Work>();

  constructor(
    private readonly pool: WorkerPool,
    readonly context: PricingContext,
    private readonly onProgress: () => void,
  ) {}

  get parallelism(): number {
    return this.pool.parallelism;
  }

  run<Request, Result>(task: Task<Request, Result>, request: Request): Promise<Result> {
    let work: Work;
    const result = new Promise<Result>((resolve, reject) => {
      if (this.cancellation) throw this.cancellation;
      const cost = task.cost(request);
      checkWork(cost);
      work = {
        task,
        request,
        cost,
        job: this,
        advanced: (slice) => (slice.done ? resolve(slice.result as Result) : this.follow(slice.fraction)),
        failed: reject,
      };
      this.backlog.push(work);
    });
    // This also marks a rejection as handled: a function stops awaiting its tasks at the first that fails.
    const sendNext = (): void => {
      this.out.delete(work);
      this.send();
    };
    result.then(sendNext, sendNext);
    this.send();
    return result;
  }

  report(progress: Progress): void {
    this.reportsItself = true;
    this.show(progress);
  }

  /** Stops the tasks that are left. With a `cancellation`, they and all later ones reject with it. */
  end(cancellation?: Error): void {
    this.isOver = true;
    this.cancellation = cancellation;
    for (const work of this.out) this.pool.withdraw(work);
    if (cancellation) for (const work of [...this.out, ...this.backlog]) work.failed(cancellation);
  }

  private send(): void {
    while (!this.isOver && this.backlog.length > 0 && this.out.size < 2 * this.parallelism) {
      const work = this.backlog.shift()!;
      const tiny =
        arrivalsWaiting() >= BURST.calls ? BURST.tinyTask : work.task.hasShortSteps && isIdle() ? LONE_TASK : TINY_TASK;
      this.out.add(work);
      if (work.cost <= tiny && this.served <= TINY_JOB) runInPlace(work);
      else this.pool.run(work);
    }
  }

  private follow(fraction: number | undefined): void {
    if (fraction !== undefined && !this.reportsItself) this.show({ fraction });
  }

  private show(progress: Progress): void {
    this.progress = progress;
    this.onProgress();
  }
}
