import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import type { AllowedOrigins } from "./origins";
import type { FeedRequest } from "./request";
import type { Body } from "./table";

/** Passes on each message. It rejects when the socket closes, and closes it when `signal` aborts. */
export type OpenSocket = (address: URL, signal: AbortSignal, receive: (body: Body) => void) => Promise<never>;

/** What differs between a browser and Node. */
export interface Network {
  readonly origins: AllowedOrigins;
  readonly openSocket: OpenSocket;
  /** A sentence that tells this host's user how to allow an origin. */
  howToAllow(origin: string): string;
  /** A sentence for a connection that failed without saying why, as all do in a browser. */
  whatToCheck(address: URL): string;
}

/** One connection of a feed. */
export interface Line {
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

/** Rejects as soon as `signal` aborts. */
export function pause(seconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = (): void => {
      clearTimeout(timer);
      reject(signal.reason);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener("abort", stop);
      resolve();
    }, 1000 * seconds);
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
  { request, signal }: Pick<Line, "request" | "signal">,
  late: () => unknown,
  work: (deadline: Deadline) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const own = new AbortController();
  const stop = (): void => own.abort(signal.reason);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const extend = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => own.abort(late()), 1000 * request.timeout);
  };
  signal.addEventListener("abort", stop);
  extend();
  try {
    return await work({ signal: own.signal, extend, fail: (error) => own.abort(error) });
  } catch (error) {
    throw own.signal.aborted ? own.signal.reason : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", stop);
    own.abort();
  }
}
