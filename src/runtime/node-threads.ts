import { availableParallelism } from "node:os";
import { type MessagePort, Worker } from "node:worker_threads";
import type { Endpoint } from "comlink";
import adapt from "comlink/dist/umd/node-adapter";
import type { Threads } from "./threads";

export function nodeEndpoint(port: Worker | MessagePort): Endpoint {
  return adapt(port as Parameters<typeof adapt>[0]);
}

/** Worker threads, one for each core. `script` is the bundle of `node-worker.ts`, which the build puts beside this one. */
export function nodeThreads(script = new URL("worker.js", import.meta.url)): Threads {
  return {
    limit: availableParallelism(),
    start(onDeath) {
      // The flags of the process, such as --input-type, are not meant for our script.
      const worker = new Worker(script, { execArgv: [] });
      for (const event of ["error", "messageerror", "exit"]) worker.on(event, onDeath);
      return {
        endpoint: nodeEndpoint(worker),
        keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
        terminate: () => void worker.terminate(),
      };
    },
  };
}
