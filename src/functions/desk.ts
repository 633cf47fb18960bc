import { type Range, shorten, type Spill } from "../cells/cell";
import { readOptions } from "../cells/options";
import { nearestWord } from "../cells/words";
import { DeskError } from "../engine/errors";
import { browserNetwork } from "../feeds/browser-network";
import { snapshot } from "../feeds/connect";
import type { Watcher } from "../feeds/feed";
import { Feeds } from "../feeds/feeds";
import type { FeedRequest } from "../feeds/request";
import { Runtime } from "../runtime/runtime";
import type { Caller } from "../runtime/shared-call";
import type { Job, JobBoard } from "../runtime/task";
import type { Threads } from "../runtime/threads";
import { arrangeArguments } from "./arguments";
import { CATALOGUE } from "./catalogue";
import { type Declaration, type DeskFunction, isStreaming, type StreamingFunction } from "./declaration";
import { checkSpill } from "./spill-check";

export type { Caller };

/**
 * The one way in, for Excel, the playground, `call()` and the command line.
 * A failure rejects with a message fit for the cell: in a DeskError, unless it is a bug.
 */
export interface Desk {
  readonly jobs: JobBoard;
  readonly feeds: Feeds;
  evaluate(name: string, args: readonly unknown[], caller?: Caller): Promise<Spill>;
  call(name: string, ...args: unknown[]): Promise<Spill>;
  /** Tells `watcher` of each new table and each failure, until `signal` aborts. It may do so before it returns. */
  stream(declared: StreamingFunction, args: readonly unknown[], signal: AbortSignal, watcher: Watcher): void;
}

/** By its name, in any letter case. */
export function findFunction(name: string, catalogue = CATALOGUE): Declaration {
  const wanted = String(name).trim().toUpperCase();
  const declared = catalogue.find((candidate) => candidate.name === wanted);
  if (declared) return declared;
  const names = catalogue.map((candidate) => candidate.name.toLowerCase());
  const nearest = nearestWord(shorten(wanted), names).toUpperCase();
  throw new DeskError(`There is no function "${shorten(String(name))}". Did you mean ${nearest}?`);
}

async function compute(declared: DeskFunction, ranges: readonly Range[], job: Job): Promise<Spill> {
  try {
    const options = readOptions(ranges[declared.parameters.length], declared.options);
    return checkSpill(await declared.evaluate(ranges.slice(0, -1), options, job));
  } catch (cause) {
    if (cause instanceof DeskError) throw cause;
    const found = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`Internal error in ${declared.name}: ${found}. Please report it, with the inputs.`, { cause });
  }
}

function requestOf(declared: StreamingFunction, args: readonly unknown[]): FeedRequest {
  const ranges = arrangeArguments(declared, args);
  return declared.feed(ranges.slice(0, -1), readOptions(ranges[declared.parameters.length], declared.options));
}

/** Without `threads`, everything runs in place, in slices. Without `network`, no origin is allowed at first. */
export function createDesk(threads?: Threads, catalogue = CATALOGUE, network = browserNetwork()): Desk {
  const runtime = new Runtime(threads);
  const feeds = new Feeds(network, runtime.board);
  const evaluate: Desk["evaluate"] = async (name, args, caller = {}) => {
    const declared = findFunction(name, catalogue);
    if (isStreaming(declared)) return snapshot(requestOf(declared, args), network, caller.signal);
    const ranges = arrangeArguments(declared, args);
    return runtime.evaluate(declared.name, ranges, (job) => compute(declared, ranges, job), caller);
  };
  const stream: Desk["stream"] = (declared, args, signal, watcher) => {
    try {
      feeds.watch(requestOf(declared, args), signal, watcher);
    } catch (error) {
      watcher({ error: error as Error });
    }
  };
  return { jobs: runtime.board, feeds, evaluate, call: (name, ...args) => evaluate(name, args), stream };
}
