import type { PricingContext } from "../engine/context";
import type { TimeSlice } from "./slice";
import type { Task } from "./task";

/** One task of one job, on its way through the main thread or the pool. */
export interface Work {
  readonly task: Task<unknown, unknown>;
  readonly request: unknown;
  /** The task's estimate, in milliseconds. */
  readonly cost: number;
  /** `served` is the milliseconds that all the job's tasks have had so far. */
  readonly job: { served: number; readonly context: PricingContext };
  advanced(slice: TimeSlice): void;
  failed(error: unknown): void;
}

/**
 * Who goes next: the work that looks shortest, by its estimate or by what its job has already taken.
 * So a quick formula overtakes a long job, however that is cut into tasks. The earliest wins a tie.
 */
export function shortest(...queues: Iterable<Work>[]): Work | undefined {
  const length = (work: Work): number => Math.max(work.cost, work.job.served);
  let best: Work | undefined;
  for (const queue of queues) for (const work of queue) if (!best || length(work) < length(best)) best = work;
  return best;
}
