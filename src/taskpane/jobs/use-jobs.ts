import { useEffect, useState } from "react";
import type { JobBoard } from "../../runtime/task";
import { type TrackedJob, trackJobs } from "./tracked-jobs";

const REFRESH_MS = 200;

/** The running jobs, read at a steady pace however often they report. */
export function useJobs(board: JobBoard): readonly TrackedJob[] {
  const [jobs, setJobs] = useState<readonly TrackedJob[]>([]);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const refresh = (): void => {
      const running = board.list();
      setJobs((before) => {
        const tracked = trackJobs(before, running, performance.now());
        return tracked.length + before.length === 0 ? before : tracked;
      });
      timer = running.length > 0 ? setTimeout(refresh, REFRESH_MS) : undefined;
    };
    refresh();
    const unsubscribe = board.subscribe(() => (timer ??= setTimeout(refresh, REFRESH_MS)));
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [board]);
  return jobs;
}
