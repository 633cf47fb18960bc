import type { Range } from "../cells/cell";
import { PricingContext } from "../engine/context";
import { loadKernels } from "../engine/kernels/load";
import { Board } from "./board";
import { type CallKey, type CallResult, callKey, isSameCall, largeCallKey } from "./call-key";
import { inSlices, isLarge } from "./in-slices";
import { admit } from "./main-thread";
import { ResultCache } from "./result-cache";
import { RunningJob } from "./running-job";
import { type CallEvents, type Caller, SharedCall, cancellation, copyOf } from "./shared-call";
import type { Job } from "./task";
import type { Threads } from "./threads";
import { WorkerPool } from "./worker-pool";

/** Must not throw, other than by rejecting. */
type Compute<Result = CallResult> = (job: Job) => Promise<Result>;

/** Turns calls into jobs: answers from the cache, joins a job that is under way, or starts one. */
export class Runtime {
  readonly board = new Board();
  private readonly pool: WorkerPool;
  private readonly context = new PricingContext();
  private readonly cache = new ResultCache();
  private readonly running = new Map<number, SharedCall>();
  private hasKernels = false;
  private readonly events: CallEvents = {
    changed: this.board.changed,
    cancelled: (key, callers) => this.board.cancellations.add(key, callers),
    ended: (call) => {
      this.board.remove(call);
      if (this.running.get(call.key.hash) === call) this.running.delete(call.key.hash);
    },
  };

  constructor(threads?: Threads) {
    this.pool = new WorkerPool(threads);
  }

  /** `name` and `ranges` must determine what `compute` gives. */
  evaluate<Result extends CallResult>(
    name: string,
    ranges: readonly Range[],
    compute: Compute<Result>,
    caller: Caller,
  ): Promise<Result> {
    const answer = (key: CallKey): Promise<Result> => this.answer(name, key, compute, caller) as Promise<Result>;
    return ranges.some(isLarge) ? inSlices(largeCallKey(name, ranges)).then(answer) : answer(callKey(name, ranges));
  }

  /** Work that is no formula: it is neither shared, nor kept, nor listed. Aborting stops it. */
  async run<Result>(compute: Compute<Result>, signal?: AbortSignal): Promise<Result> {
    await loadKernels();
    signal?.throwIfAborted();
    const job = new RunningJob(this.pool, this.context, () => {});
    const stop = (): void => job.end(signal?.reason);
    signal?.addEventListener("abort", stop);
    try {
      return await compute(job);
    } finally {
      signal?.removeEventListener("abort", stop);
      stop();
    }
  }

  private answer(name: string, key: CallKey, compute: Compute, caller: Caller): Promise<CallResult> {
    if (caller.signal?.aborted) return Promise.reject(caller.signal.reason);
    if (caller.cell !== undefined) this.cache.noteCall(caller.cell, key);
    const cached = this.cache.get(key);
    // A hit takes its turn too, or a loop of them would never let go of the thread.
    if (cached) return new Promise((resolve) => admit(() => resolve(copyOf(cached))));
    if (this.board.cancellations.refuses(key, caller)) return Promise.reject(cancellation());
    const underWay = this.running.get(key.hash);
    if (underWay && isSameCall(underWay.key, key)) return underWay.wait(caller);

    const call = new SharedCall(name, key, new RunningJob(this.pool, this.context, this.board.changed), this.events);
    this.running.set(key.hash, call);
    this.board.add(call);
    const result = call.wait(caller);
    if (this.hasKernels) this.start(call, compute);
    else void this.loadAndStart(call, compute);
    return result;
  }

  private async loadAndStart(call: SharedCall, compute: Compute): Promise<void> {
    try {
      await loadKernels();
    } catch (error) {
      return call.fail(error);
    }
    this.hasKernels = true;
    this.start(call, compute);
  }

  private start(call: SharedCall, compute: Compute): void {
    admit(() => {
      if (call.isOver) return;
      compute(call.job).then(
        (spill) => {
          // A function that swallowed its cancellation has only part of an answer.
          if (!call.isOver) this.cache.set(call.key, spill);
          call.succeed(spill);
        },
        (error) => call.fail(error),
      );
    });
  }
}
