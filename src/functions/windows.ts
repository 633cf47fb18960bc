import type { Window } from "../engine/statistics/model";
import type { Job, Task } from "../runtime/task";
import { blockSizeFor, runBlocks } from "./blocks";

/** A result for each window of a history, worked out on all workers. */
export async function runWindows<Request, Result>(
  job: Job,
  task: Task<Request & { windows: readonly Window[] }, Result[]>,
  request: Request,
  windows: readonly Window[],
): Promise<Result[]> {
  const size = blockSizeFor(task.cost({ ...request, windows: windows.slice(0, 1) }), windows.length);
  const results: Result[] = [];
  await runBlocks(job, {
    task,
    count: Math.ceil(windows.length / size),
    request: (block) => ({ ...request, windows: windows.slice(block * size, (block + 1) * size) }),
    merge: (own) => void results.push(...own),
  });
  return results;
}
