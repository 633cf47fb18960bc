import type { Threads } from "./threads";

/** Each worker holds its own kernels and buffers, and Excel needs cores too. */
const MOST_WORKERS = 8;

/** Web Workers. `startWorker` must start a script that calls `serveTasks`. */
export function browserThreads(startWorker: () => Worker): Threads {
  return {
    limit: Math.min(globalThis.navigator?.hardwareConcurrency || 2, MOST_WORKERS),
    start(onDeath) {
      const worker = startWorker();
      worker.addEventListener("error", onDeath);
      worker.addEventListener("messageerror", onDeath);
      return { endpoint: worker, keepAlive: () => {}, terminate: () => worker.terminate() };
    },
  };
}
