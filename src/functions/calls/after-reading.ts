import type { Range, Spill } from "../../cells/cell";
import type { Options } from "../../cells/options";
import { isKeepingNotes } from "../../cells/reading/notebook";
import { finish, type Steps } from "../../engine/steps";
import { inSlices } from "../../runtime/in-slices";
import type { Job } from "../../runtime/task";
import type { DeskFunction } from "../declaration";

/** The `evaluate` of a function whose first argument may be too large to read without letting go of the thread. */
export function afterReading<Value>(
  read: (range: Range, options: Options) => Steps<Value>,
  evaluate: (value: Value, others: readonly Range[], options: Options, job: Job) => Promise<Spill>,
): DeskFunction["evaluate"] {
  return async ([first, ...others], options, job) => {
    const steps = read(first, options);
    // Notes are kept only up to the first pause.
    return evaluate(isKeepingNotes() ? finish(steps) : await inSlices(steps), others, options, job);
  };
}
