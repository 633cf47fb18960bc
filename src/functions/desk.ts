import { type Spill, toRange } from "../cells/cell";
import { readOptions } from "../cells/options";
import { DeskError } from "../engine/errors";
import { loadKernels } from "../engine/kernels/load";
import { finish } from "../engine/steps";
import type { Job, JobBoard } from "../runtime/task";
import type { Threads } from "../runtime/threads";
import { CATALOGUE } from "./catalogue";

export interface Caller {
  /** Aborting gives up this caller's interest. The job stops once nobody waits for it. */
  readonly signal?: AbortSignal;
  /** The address of the calling cell, for the pane. */
  readonly cell?: string;
}

/** The one way in, for Excel, the playground, `call()` and the command line. */
export interface Desk {
  readonly jobs: JobBoard;
  evaluate(name: string, args: readonly unknown[], caller?: Caller): Promise<Spill>;
  call(name: string, ...args: unknown[]): Promise<Spill>;
}

/** Without `threads`, everything runs in place. */
export function createDesk(threads?: Threads): Desk {
  const job: Job = {
    parallelism: threads?.limit ?? 1,
    run: async (task, request) => finish(task.steps(request)),
    report: () => {},
  };
  const evaluate: Desk["evaluate"] = async (name, args) => {
    const declared = CATALOGUE.find((candidate) => candidate.name === name);
    if (!declared) throw new DeskError(`There is no function ${name}.`);
    await loadKernels();
    const options = readOptions(toRange(args[declared.parameters.length]), declared.options);
    return declared.evaluate(
      declared.parameters.map((_, position) => toRange(args[position])),
      options,
      job,
    );
  };
  const none: never[] = [];
  return {
    jobs: { list: () => none, subscribe: () => () => {}, cancel: () => {} },
    evaluate,
    call: (name, ...args) => evaluate(name, args),
  };
}
