import type { Estimate, JobStatus } from "../../runtime/task";

/** An estimate, and how far the job was when it made it. */
export interface ProgressMark extends Estimate {
  readonly fraction: number;
}

export interface TrackedJob extends JobStatus {
  readonly readings: readonly ProgressMark[];
  /** When it was first seen to have progressed, and how far. */
  readonly firstSeen: { readonly time: number; readonly fraction: number } | undefined;
  /** Undefined until there is progress to judge by. */
  readonly secondsLeft: number | undefined;
}

/** Jobs quicker than this would only flash by. */
const SHOWN_AFTER_MS = 250;
const MOST_READINGS = 200;

function withReading(readings: readonly ProgressMark[], { estimate, fraction }: JobStatus): readonly ProgressMark[] {
  if (!estimate || !Number.isFinite(estimate.value + estimate.error)) return readings;
  if (readings.at(-1)?.fraction === fraction) return readings;
  const kept = readings.length < MOST_READINGS ? readings : readings.filter((_, index) => index % 2 === 0);
  return [...kept, { ...estimate, fraction }];
}

/** By the pace since the job was first seen under way: its wait for a worker and its planning will not recur. */
function timeLeft(
  { startedAt, fraction }: JobStatus,
  firstSeen: TrackedJob["firstSeen"],
  now: number,
): number | undefined {
  if (!firstSeen) return undefined;
  const from = fraction > 2 * firstSeen.fraction ? firstSeen : { time: startedAt, fraction: 0 };
  return (((now - from.time) / 1000) * (1 - fraction)) / (fraction - from.fraction);
}

/** The jobs worth showing at the time `now`, each with the estimates that it has made so far. */
export function trackJobs(before: readonly TrackedJob[], running: readonly JobStatus[], now: number): TrackedJob[] {
  return running
    .filter(({ startedAt }) => now - startedAt >= SHOWN_AFTER_MS)
    .map((job) => {
      const known = before.find(({ id }) => id === job.id);
      const firstSeen = job.fraction > 0 ? (known?.firstSeen ?? { time: now, fraction: job.fraction }) : undefined;
      const readings = withReading(known?.readings ?? [], job);
      return { ...job, readings, firstSeen, secondsLeft: timeLeft(job, firstSeen, now) };
    });
}
