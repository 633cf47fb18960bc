import type { HistoryWindow } from "../../engine/statistics/model";
import type { Job, Task } from "../../runtime/task";
import { blockSizeFor, runBlocks } from "../simulation/blocks";

/** The windows of a block share their set-up, so even slow ones count as taking at most these milliseconds. */
const HIGHEST_COST = 4;

/** A result for each window of a history, worked out on all workers. */
export async function runWindows<Request, Result>(
  job: Job,
  task: Task<Request & { windows: readonly HistoryWindow[] }, Result[]>,
  request: Request,
  windows: readonly HistoryWindow[],
): Promise<Result[]> {
  const cost = task.cost({ ...request, windows: windows.slice(0, 1) });
  const size = blockSizeFor(Math.min(cost, HIGHEST_COST), windows.length);
  const results: Result[] = [];
  await runBlocks(job, {
    task,
    count: Math.ceil(windows.length / size),
    request: (block) => ({ ...request, windows: windows.slice(block * size, (block + 1) * size) }),
    merge: (own) => void results.push(...own),
  });
  return results;
}
