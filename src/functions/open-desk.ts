import type { Range, Spill } from "../cells/cell";
import type { DateSystem } from "../cells/date-system";
import { type GivenOptions, readOptions } from "../cells/options";
import type { Reading } from "../cells/reading/reading";
import { formulaDialect, worded } from "../cells/wording";
import { DeskError } from "../engine/errors";
import { loadKernels } from "../engine/kernels/load";
import { snapshot } from "../feeds/connect";
import type { Watcher } from "../feeds/feed";
import { Feeds } from "../feeds/feeds";
import type { Network } from "../feeds/line";
import { Pacer } from "../feeds/pacer";
import type { FeedRequest } from "../feeds/request";
import type { CallResult } from "../runtime/call-key";
import type { Delivery } from "../runtime/delivery";
import { isLarge } from "../runtime/in-slices";
import { Runtime } from "../runtime/runtime";
import type { Caller } from "../runtime/shared-call";
import type { Job, JobBoard } from "../runtime/task";
import type { Threads } from "../runtime/threads";
import { arrangeArguments } from "./calls/arguments";
import { readingOf, showInputs } from "./calls/inputs";
import { convertLarge } from "./calls/large-arguments";
import { checkSpill } from "./calls/spill-check";
import { type Declaration, type DeskFunction, type StreamingFunction, type Typed, isStreaming } from "./declaration";

export type { Caller };

/**
 * The one way in, for Excel, the playground, `call()` and the command line.
 * A failure rejects with a message fit for the cell: in a DeskError, unless it is a bug.
 */
export interface Desk {
  readonly jobs: JobBoard;
  readonly feeds: Feeds;
  readonly delivery: Delivery;
  /** The host sets it to its workbook's. Each call reads and returns serial dates by what it is when the call is made. */
  dateSystem: DateSystem;
  evaluate(name: string, args: readonly unknown[], caller?: Caller): Promise<Spill>;
  /** What a formula would lay out, as typed values. It is shared and kept as the formula's result is. */
  results<Result>(declared: DeskFunction & Typed<Result>, args: readonly unknown[], caller?: Caller): Promise<Result[]>;
  /** Work that no formula states. */
  run<Result>(work: (job: Job) => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  call(name: string, ...args: unknown[]): Promise<Spill>;
  /** Tells `watcher` of each new table and each failure, until `signal` aborts. It may do so before it returns. */
  stream(declared: StreamingFunction, args: readonly unknown[], signal: AbortSignal, watcher: Watcher): void;
}

type Work<Result> = (ranges: readonly Range[], options: GivenOptions, job: Job) => Promise<Result>;

function spillOf(declared: DeskFunction): Work<Spill> {
  return async (ranges, options, job) =>
    checkSpill(
      await (options.showsInputs ? showInputs(declared, ranges, options) : declared.evaluate(ranges, options, job)),
    );
}

/** Reads the options, does the work, and words its failure for the formula's writer. */
async function perform<Result>(
  declared: DeskFunction,
  work: Work<Result>,
  ranges: readonly Range[],
  system: DateSystem,
  job: Job,
): Promise<Result> {
  try {
    const given = ranges.slice(0, -1);
    return await work(given, readOptions(ranges[declared.parameters.length], declared.options, system, given), job);
  } catch (cause) {
    if (cause instanceof DeskError) throw worded(cause, formulaDialect(declared));
    const found = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`Internal error in ${declared.name}: ${found}. Please report it, with the inputs.`, { cause });
  }
}

/** What `show=inputs` lays out. It rejects only where the arguments' places or the options cannot be read. */
export async function readCall(declared: DeskFunction, args: readonly unknown[], system: DateSystem): Promise<Reading> {
  const ranges = arrangeArguments(declared, args);
  const options = readOptions(ranges[declared.parameters.length], declared.options, system, ranges.slice(0, -1));
  await loadKernels();
  return readingOf(declared, ranges.slice(0, -1), options);
}

function requestOf(declared: StreamingFunction, args: readonly unknown[]): FeedRequest {
  const ranges = arrangeArguments(declared, args);
  const options = readOptions(ranges[declared.parameters.length], declared.options);
  if (options.showsInputs) throw new DeskError("option show: a feed takes no table to show. Leave show=inputs out.");
  return declared.feed(ranges.slice(0, -1), options);
}

/** Gives a function by its name, or throws. One that is seldom used may have to be fetched first. */
export type FunctionFinder = (name: string) => Declaration | Promise<Declaration>;

/** Without `threads`, everything runs in place, in slices. */
export function openDesk(
  find: FunctionFinder,
  threads: Threads | undefined,
  network: Network,
  delivery: Delivery,
): Desk {
  const runtime = new Runtime(threads);
  const pacer = new Pacer(network.after, delivery);
  const feeds = new Feeds(network, pacer);
  function answer<Result extends CallResult>(
    declared: DeskFunction,
    form: string,
    work: Work<Result>,
    ranges: readonly Range[],
    caller: Caller,
  ): Promise<Result> {
    const { dateSystem } = desk;
    const compute = (job: Job): Promise<Result> => perform(declared, work, ranges, dateSystem, job);
    return runtime.evaluate(declared.name, [...ranges, [[dateSystem, form]]], compute, caller);
  }
  const evaluate: Desk["evaluate"] = async (name, args, caller = {}) => {
    const found = find(name);
    const declared = found instanceof Promise ? await found : found;
    if (isStreaming(declared)) return snapshot(requestOf(declared, args), network, caller.signal);
    const own = args.some(isLarge) ? await convertLarge(args, { ours: caller.cell !== undefined }) : args;
    const ranges = arrangeArguments(declared, own);
    const result = answer(declared, "spill", spillOf(declared), ranges, caller);
    if (caller.cell !== undefined) pacer.follow(caller.cell, declared.name, ranges, result);
    return result;
  };
  const results: Desk["results"] = async (declared, args, caller = {}) => {
    const [row] = await answer(
      declared,
      "typed",
      async (...call) => [await declared.results(...call)],
      arrangeArguments(declared, args),
      caller,
    );
    return row;
  };
  const run: Desk["run"] = (work, signal) => runtime.run(work, signal);
  const stream: Desk["stream"] = (declared, args, signal, watcher) => {
    try {
      feeds.watch(requestOf(declared, args), signal, watcher);
    } catch (error) {
      watcher({ error: error as Error });
    }
  };
  const call: Desk["call"] = (name, ...args) => evaluate(name, args);
  const desk: Desk = { jobs: runtime.board, feeds, delivery, dateSystem: 1900, evaluate, results, run, call, stream };
  return desk;
}
