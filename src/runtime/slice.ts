import type { Steps } from "../engine/steps";

/** How far a computation got in one go. */
export type TimeSlice =
  { readonly done: true; readonly result: unknown } | { readonly done: false; readonly fraction: number | undefined };

/** Runs a computation to its end, or to its first pause after the time is up. */
export function runSlice(steps: Steps<unknown>, milliseconds: number): TimeSlice {
  const endsAt = performance.now() + milliseconds;
  let fraction: number | undefined;
  do {
    const step = steps.next();
    if (step.done) return { done: true, result: step.value };
    fraction = step.value ?? fraction;
  } while (performance.now() < endsAt);
  return { done: false, fraction };
}
