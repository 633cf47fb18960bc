import type { Steps } from "../engine/steps";
import { admit } from "./main-thread";
import { runSlice } from "./slice";

const SLICE = 4;

/** Runs work that is no task, such as reading a large argument: its first slice at once, the others as turns allow. */
export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    const slice = runSlice(steps, SLICE);
    if (slice.done) return slice.result as Result;
    await new Promise<void>(admit);
  }
}

/** How many rows of a range this wide may be gone through between two pauses. */
export const rowsInSlice = (width: number): number => Math.ceil(8000 / width);

/** Whether it is rows of more cells than can be gone through in a few milliseconds. */
export function isLarge(value: unknown): value is readonly (readonly unknown[])[] {
  return Array.isArray(value) && Array.isArray(value[0]) && value.length * value[0].length >= 50_000;
}
