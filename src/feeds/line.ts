import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import type { AllowedOrigins } from "./origins";
import type { FeedRequest } from "./request";
import type { Body } from "./table";
import type { After } from "./timers";

/** Passes on each message. It rejects when the socket closes, and closes it when `signal` aborts. */
export type OpenSocket = (address: URL, signal: AbortSignal, receive: (body: Body) => void) => Promise<never>;

/** What differs between a browser and Node. */
export interface Network {
  readonly origins: AllowedOrigins;
  readonly openSocket: OpenSocket;
  readonly after: After;
  /** A sentence that tells this host's user how to allow an origin. */
  howToAllow(origin: string): string;
  /** A sentence for a connection that failed without saying why, as all do in a browser. */
  whatToCheck(address: URL): string;
}

/** One connection of a feed. */
export interface Connection {
  readonly request: FeedRequest;
  readonly network: Network;
  readonly signal: AbortSignal;
  /** There is a new table. `read` is not called if a later one overtakes it, and throws if it cannot be read. */
  offer(read: () => Spill): void;
}

export class NotAllowedError extends DeskError {
  constructor(
    readonly origin: string,
    message: string,
  ) {
    super(message);
  }
}

/** Comes before every contact. `via` is the origin that redirects to it. */
export function checkAllowed(network: Network, origin: string, via?: string): void {
  if (network.origins.has(origin)) return;
  const found = via === undefined ? origin : `${via} redirects to ${origin}, which`;
  throw new NotAllowedError(origin, `${found} is not allowed, so it was not contacted. ${network.howToAllow(origin)}`);
}

/** Waits for the line's next poll or move. Rejects as soon as its signal aborts. */
export function interval({ request, network, signal }: Connection): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = (): void => {
      callOff();
      reject(signal.reason);
    };
    const callOff = network.after(1000 * request.every, () => {
      signal.removeEventListener("abort", stop);
      resolve();
    });
    signal.addEventListener("abort", stop, { once: true });
  });
}

/** What work under a deadline may do. */
export interface Deadline {
  readonly signal: AbortSignal;
  /** Starts the time afresh. */
  extend(): void;
  fail(error: unknown): void;
}

/** Runs work that stops when its signal aborts: with the line, after the line's timeout, or once it has ended. */
export async function withDeadline<Result>(
  { request, network, signal }: Omit<Connection, "offer">,
  late: () => unknown,
  work: (deadline: Deadline) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const own = new AbortController();
  const stop = (): void => own.abort(signal.reason);
  let dueAt: number;
  const extend = (): void => void (dueAt = performance.now() + 1000 * request.timeout);
  // Every message of a socket extends the time, so the timer is set anew only when it fires.
  let callOff: (() => void) | undefined;
  const watch = (): void => {
    const left = dueAt - performance.now();
    if (left > 0) callOff = network.after(left, watch);
    else own.abort(late());
  };
  signal.addEventListener("abort", stop);
  extend();
  watch();
  try {
    return await work({ signal: own.signal, extend, fail: (error) => own.abort(error) });
  } catch (error) {
    throw own.signal.aborted ? own.signal.reason : error;
  } finally {
    callOff?.();
    signal.removeEventListener("abort", stop);
    own.abort();
  }
}
