import { type Endpoint, expose } from "comlink";
import { DeskError, type DeskErrorKind } from "../engine/errors";
import { loadKernels } from "../engine/kernels/load";
import type { Steps } from "../engine/steps";
import { runSlice, type Slice } from "./slice";
import type { Task } from "./task";

/** Long beside the trip to the main thread, short beside the time that a cancellation may take. */
const SLICE = 25;

/** A DeskError travels as data, because a thrown one would lose its class and kind. */
export type Reply = Slice | { readonly refusal: string; readonly kind: DeskErrorKind };

/**
 * What a worker offers. It answers after each slice and waits to be told what is next, which is how progress,
 * cancellation and overtaking work without shared memory.
 */
export interface TaskServer {
  load(): Promise<void>;
  begin(id: number, task: string, request: unknown): Reply;
  resume(id: number): Reply;
  drop(id: number): void;
}

/** The whole life of a worker. */
export function serveTasks(tasks: readonly Task<never, unknown>[], endpoint?: Endpoint): void {
  const paused = new Map<number, Steps<unknown>>();

  function advance(id: number, stepsOf: () => Steps<unknown>): Reply {
    try {
      const steps = stepsOf();
      paused.delete(id);
      const slice = runSlice(steps, SLICE);
      if (!slice.done) paused.set(id, steps);
      return slice;
    } catch (error) {
      if (error instanceof DeskError) return { refusal: error.message, kind: error.kind };
      throw error;
    }
  }

  const server: TaskServer = {
    load: loadKernels,
    begin(id, name, request) {
      const task = tasks.find((candidate) => candidate.name === name);
      if (!task) throw new Error(`The workers have no task "${name}"`);
      return advance(id, () => task.steps(request as never));
    },
    resume: (id) => advance(id, () => paused.get(id)!),
    drop(id) {
      paused.get(id)?.return(undefined);
      paused.delete(id);
    },
  };
  expose(server, endpoint);
}
