import type { Endpoint } from "comlink";

/** A worker, as the pool sees it in Node and in a browser alike. */
export interface Thread {
  readonly endpoint: Endpoint;
  /** Whether this thread stops the process from ending. */
  keepAlive(alive: boolean): void;
  terminate(): void;
}

/** A host's way to start workers. */
export interface Threads {
  /** How many may run at once. */
  readonly limit: number;
  /** May throw, where the host allows no workers. */
  start(onDeath: () => void): Thread;
}
