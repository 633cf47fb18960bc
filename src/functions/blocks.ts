// Runs a simulation as fixed blocks on all workers.
import type { Job, Progress, Task } from "../runtime/task";

/** The blocks must not depend on the number of workers, and each draws from a random stream of its own. */
export interface Blocks<Request, Result> {
  readonly task: Task<Request, Result>;
  readonly count: number;
  request(block: number): Request;
  /** Called in the order of the blocks, whichever ends first, so sums have the same digits on any machine. */
  merge(result: Result, block: number): void;
  /** Asked after each merge. Blocks that have already begun are then dropped. */
  isEnough?(): boolean;
  /** The running estimate, or a better fraction than that of the blocks, which it is given. */
  progress?(fraction: number): Progress;
}

/** Only a few blocks are under way or unmerged at a time, so memory does not grow with their number. */
export async function runBlocks<Request, Result>(job: Job, blocks: Blocks<Request, Result>): Promise<void> {
  const { task, count } = blocks;
  const begun: Promise<Result>[] = [];
  for (let block = 0, next = 0; block < count; block++) {
    while (next < count && begun.length < 3 * job.parallelism) begun.push(job.run(task, blocks.request(next++)));
    blocks.merge(await begun.shift()!, block);
    const fraction = (block + 1) / count;
    job.report(blocks.progress?.(fraction) ?? { fraction });
    if (blocks.isEnough?.()) return;
  }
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
