import { type Endpoint, expose } from "comlink";
import { PricingContext } from "../engine/context";
import { DeskError, type SentError, sendError } from "../engine/errors";
import { loadKernels } from "../engine/kernels/load";
import type { Steps } from "../engine/steps";
import { type TimeSlice, runSlice } from "./slice";
import type { Task } from "./task";

/** Long beside the trip to the main thread, short beside the time that a cancellation may take. */
const SLICE = 25;

export type Reply = TimeSlice | { readonly refusal: SentError };

/**
 * What a worker offers. It answers after each slice and waits to be told what is next, which is how progress,
 * cancellation and overtaking work without shared memory.
 */
export interface TaskServer {
  load(): Promise<void>;
  begin(id: number, task: string, request: unknown): Reply | Promise<Reply>;
  resume(id: number): Reply;
  drop(id: number): void;
}

type Tasks = readonly Task<never, unknown>[];

/** The whole life of a worker. `fetchAll` is asked for the first task that is not at hand. */
export function serveTasks(atHand: Tasks, endpoint?: Endpoint, fetchAll = async () => atHand): void {
  let tasks = atHand;
  const context = new PricingContext();
  const paused = new Map<number, Steps<unknown>>();

  function advance(id: number, stepsOf: () => Steps<unknown>): Reply {
    try {
      const steps = stepsOf();
      paused.delete(id);
      const slice = runSlice(steps, SLICE);
      if (!slice.done) paused.set(id, steps);
      return slice;
    } catch (error) {
      if (error instanceof DeskError) return { refusal: sendError(error) };
      throw error;
    }
  }

  const server: TaskServer = {
    load: loadKernels,
    begin(id, name, request) {
      const among = (known: Tasks): Reply => {
        tasks = known;
        const task = known.find((candidate) => candidate.name === name);
        if (!task) throw new Error(`The workers have no task "${name}"`);
        return advance(id, () => task.steps(request as never, context));
      };
      return tasks.some((task) => task.name === name) ? among(tasks) : fetchAll().then(among);
    },
    resume: (id) => advance(id, () => paused.get(id)!),
    drop(id) {
      paused.get(id)?.return(undefined);
      paused.delete(id);
    },
  };
  expose(server, endpoint);
}
