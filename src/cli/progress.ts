import type { WriteStream } from "node:tty";
import type { JobBoard } from "../runtime/task";
import { type TrackedJob, trackJobs } from "../taskpane/jobs/tracked-jobs";
import { formatDuration, formatNumber } from "../taskpane/parts/format";

const BAR_WIDTH = 16;
const REDRAW_MS = 200;
const USUAL_COLUMNS = 80;
const CLEAR_LINE = "\r\x1b[K";

function describe({ name, fraction, secondsLeft, estimate }: TrackedJob): string {
  if (secondsLeft === undefined) return `${name}  working`;
  const bar = "".padEnd(Math.floor(fraction * BAR_WIDTH), "#").padEnd(BAR_WIDTH, "-");
  const line = `${name}  [${bar}] ${Math.floor(100 * fraction)}%  ${formatDuration(secondsLeft)} left`;
  if (!estimate) return line;
  return `${line}  ${estimate.label} ${formatNumber(estimate.value, 5)} (s.e. ${formatNumber(estimate.error, 2)})`;
}

/** Keeps one line of a terminal up to date with the stage and the running job. Returns the function that removes it. */
export function showProgress(jobs: JobBoard, terminal: WriteStream, stage?: () => string): () => void {
  if (!terminal.isTTY || process.env.TERM === "dumb") return () => {};
  let isShown = false;
  const timer = setInterval(() => {
    const [job] = trackJobs([], jobs.list(), performance.now());
    const line = [stage?.(), job && describe(job)].filter(Boolean).join("  ");
    if (!line) return;
    isShown = true;
    // A line that wrapped could not be cleared.
    terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || USUAL_COLUMNS) - 1));
  }, REDRAW_MS);

  function hide(): void {
    clearInterval(timer);
    process.off("SIGINT", interrupt);
    if (isShown) terminal.write(CLEAR_LINE);
  }
  // The signal is raised again, so that a script that runs us stops too.
  function interrupt(): void {
    hide();
    process.kill(process.pid, "SIGINT");
  }
  process.on("SIGINT", interrupt);
  return hide;
}
