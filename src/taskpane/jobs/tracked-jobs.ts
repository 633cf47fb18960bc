import type { Estimate, JobStatus } from "../../runtime/task";

/** An estimate, and how far the job was when it made it. */
export interface Reading extends Estimate {
  readonly fraction: number;
}

export interface TrackedJob extends JobStatus {
  readonly readings: readonly Reading[];
  /** Undefined until there is progress to judge by. */
  readonly secondsLeft: number | undefined;
}

/** Jobs quicker than this would only flash by. */
const SHOWN_AFTER_MS = 250;
const MOST_READINGS = 200;

function withReading(readings: readonly Reading[], { estimate, fraction }: JobStatus): readonly Reading[] {
  if (!estimate || !Number.isFinite(estimate.value + estimate.error)) return readings;
  if (readings.at(-1)?.fraction === fraction) return readings;
  const kept = readings.length < MOST_READINGS ? readings : readings.filter((_, index) => index % 2 === 0);
  return [...kept, { ...estimate, fraction }];
}

/** The jobs worth showing at the time `now`, each with the estimates that it has made so far. */
export function trackJobs(before: readonly TrackedJob[], running: readonly JobStatus[], now: number): TrackedJob[] {
  return running
    .filter(({ startedAt }) => now - startedAt >= SHOWN_AFTER_MS)
    .map((job) => ({
      ...job,
      readings: withReading(before.find(({ id }) => id === job.id)?.readings ?? [], job),
      secondsLeft: job.fraction > 0 ? ((now - job.startedAt) / 1000) * (1 / job.fraction - 1) : undefined,
    }));
}
