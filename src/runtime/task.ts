import type { PricingContext } from "../engine/context";
import type { Steps } from "../engine/steps";

/** Engine work that may run on a worker, so its request and result are plain data. */
export interface Task<Request, Result> {
  readonly name: string;
  /** A rough running time in milliseconds. Tiny tasks run in place, where they beat the trip to a worker. */
  cost(request: Request): number;
  /** The kernels are loaded before this is called. The context is that of the thread. */
  steps(request: Request, context: PricingContext): Steps<Result>;
  /** Whether its steps are short even before they are compiled, so that it may run in place for a few of them. */
  readonly hasShortSteps?: boolean;
}

/** A running estimate and its standard error, in the unit that the user sees. */
export interface Estimate {
  readonly label: string;
  readonly value: number;
  readonly error: number;
}

export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly estimate?: Estimate;
}

/** What one evaluation of a function may ask of the runtime. */
export interface Job {
  /** What this desk's calls share on the main thread. */
  readonly context: PricingContext;
  /** How many tasks can usefully run at once. */
  readonly parallelism: number;
  /**
   * Rejects once the job is cancelled. The request must not change meanwhile: it is sent again if a worker dies.
   * Until `report` is first called, the task's progress is the job's.
   */
  run<Request, Result>(task: Task<Request, Result>, request: Request): Promise<Result>;
  /** For a job of many tasks, which alone knows how far it is. */
  report(progress: Progress): void;
}

/** A job as the pane and the command line show it. */
export interface JobStatus extends Progress {
  readonly id: number;
  readonly name: string;
  /** The addresses of the cells that wait for it. */
  readonly cells: readonly string[];
  /** On the clock of `performance.now()`. */
  readonly startedAt: number;
}

/** The jobs that are running. `list` returns the same array until something changes. */
export interface JobBoard {
  list(): readonly JobStatus[];
  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void;
  /** The cells that waited for it stay cancelled, however often they make the same call. */
  cancel(id: number): void;
  allowAgain(cell: string): void;
}
