import type { Range, Spill } from "../cells/cell";
import { loadKernels } from "../engine/kernels/load";
import { Board } from "./board";
import { callKey, isSameCall } from "./call-key";
import { admit } from "./main-thread";
import { Pool } from "./pool";
import { ResultCache } from "./result-cache";
import { RunningJob } from "./running-job";
import { type Caller, type CallEvents, copyOf, SharedCall } from "./shared-call";
import type { Job } from "./task";
import type { Threads } from "./threads";

/** Must not throw, other than by rejecting. */
type Compute = (job: Job) => Promise<Spill>;

/** Turns calls into jobs: answers from the cache, joins a job that is under way, or starts one. */
export class Runtime {
  readonly board = new Board();
  private readonly pool: Pool;
  private readonly cache = new ResultCache();
  private readonly running = new Map<number, SharedCall>();
  private hasKernels = false;
  private readonly events: CallEvents = {
    changed: this.board.changed,
    ended: (call) => {
      this.board.remove(call);
      if (this.running.get(call.key.hash) === call) this.running.delete(call.key.hash);
    },
  };

  constructor(threads?: Threads) {
    this.pool = new Pool(threads);
  }

  /** `name` and `ranges` must determine what `compute` gives. */
  evaluate(name: string, ranges: readonly Range[], compute: Compute, caller: Caller): Promise<Spill> {
    if (caller.signal?.aborted) return Promise.reject(caller.signal.reason);
    const key = callKey(name, ranges);
    if (caller.cell !== undefined) this.cache.noteCall(caller.cell, key);
    const cached = this.cache.get(key);
    // A hit takes its turn too, or a loop of them would never let go of the thread.
    if (cached) return new Promise((resolve) => admit(() => resolve(copyOf(cached))));
    const underWay = this.running.get(key.hash);
    if (underWay && isSameCall(underWay.key, key)) return underWay.wait(caller);

    const call = new SharedCall(name, key, new RunningJob(this.pool, this.board.changed), this.events);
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
