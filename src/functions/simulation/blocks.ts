// Runs a long job as fixed parts on all workers.
import type { Job, Progress, Task } from "../../runtime/task";
import { checkWork } from "../../runtime/work-limit";

/** Parts of one job that are independent of each other. */
export interface Parts<Result> {
  readonly count: number;
  start(part: number): Promise<Result>;
  /** Called in the order of the parts, whichever ends first, so sums have the same digits on any machine. */
  merge(result: Result, part: number): void;
  /** Asked after each merge. Parts that have already begun are then dropped. */
  isEnough?(): boolean;
  /** The running estimate, or a better fraction than that of the parts, which it is given. */
  progress?(fraction: number): Progress;
}

/** Only a few parts are under way or unmerged at a time, so memory does not grow with their number. */
export async function runInOrder<Result>(job: Job, parts: Parts<Result>): Promise<void> {
  const { count } = parts;
  const begun: Promise<Result>[] = [];
  for (let part = 0, next = 0; part < count; part++) {
    while (next < count && begun.length < 3 * job.parallelism) {
      const result = parts.start(next++);
      // A later part may fail while an earlier one is awaited.
      result.catch(() => {});
      begun.push(result);
    }
    parts.merge(await begun.shift()!, part);
    const fraction = (part + 1) / count;
    job.report(parts.progress?.(fraction) ?? { fraction });
    if (parts.isEnough?.()) return;
  }
}

/** The blocks must not depend on the number of workers, and each draws from a random stream of its own. */
export interface Blocks<Request, Result> extends Omit<Parts<Result>, "start"> {
  readonly task: Task<Request, Result>;
  request(block: number): Request;
}

/** A run that may end early is held to the limit on work as it goes, and any other before it starts. */
export function runBlocks<Request, Result>(job: Job, blocks: Blocks<Request, Result>): Promise<void> {
  const { task, count, isEnough } = blocks;
  const start = (block: number): Promise<Result> => {
    const request = blocks.request(block);
    if (block === 0 || isEnough) checkWork(task.cost(request) * (isEnough ? block + 1 : count));
    return job.run(task, request);
  };
  return runInOrder(job, { ...blocks, start });
}

/** How many of `total` paths fall in a block, when every block but the last has `size`. */
export function blockLength(total: number, size: number, block: number): number {
  return Math.min(size, total - block * size);
}

const BLOCK_MILLISECONDS = 200;
const FEWEST_BLOCKS = 20;

/** How many of `total` pieces of work, each of `cost` milliseconds, make a block that keeps the progress moving. */
export function blockSizeFor(cost: number, total: number): number {
  return Math.ceil(Math.min(BLOCK_MILLISECONDS / cost, total / FEWEST_BLOCKS));
}
