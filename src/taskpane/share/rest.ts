import type { Host } from "../host";
import { listed } from "../parts/format";

/** Milliseconds beyond a result's usual way to its cell, in which the formulas that take it will have called. */
const MARGIN = 500;
const CHECK_INTERVAL = 50;

export interface Waiting {
  readonly signal: AbortSignal;
  /** Hears what is being waited for, and when nothing is. */
  report(what: string | undefined): void;
}

/** Resolves once `obstacle` has nothing to name. */
async function until(obstacle: () => string | undefined, { signal, report }: Waiting): Promise<void> {
  for (let what = obstacle(); what !== undefined; what = obstacle()) {
    report(what);
    await new Promise((resolve) => setTimeout(resolve, CHECK_INTERVAL));
    signal.throwIfAborted();
  }
  report(undefined);
}

/** Whether the sheet has finished with the add-in. Its cells cannot tell: `IFERROR` hides that one is busy. */
export interface Rest {
  /** Resolves when no cell waits for a result, and the last result has had the time to arrive. */
  reached(): Promise<void>;
  /** Whether no cell has called since. */
  lasts(): boolean;
}

/** Runs `work` with every feed held at its present table. */
export async function withFeedsHeld<Result>(
  { desk, calls }: Host,
  waiting: Waiting,
  work: (rest: Rest) => Promise<Result>,
): Promise<Result> {
  const isConnecting = (): boolean => desk.feeds.list().some(({ state }) => state.is === "connecting");
  await until(() => (isConnecting() ? "a feed to connect" : undefined), waiting);

  let stirredAt = performance.now();
  let reachedAt = -Infinity;
  const stir = (): void => void (stirredAt = performance.now());
  function obstacle(): string | undefined {
    const cells = desk.jobs.list().flatMap((job) => job.cells);
    if (cells.length > 0 || desk.delivery.untakenSince?.() !== undefined) stir();
    if (performance.now() - stirredAt > desk.delivery.usualMs + MARGIN) return undefined;
    return cells.length > 0 ? listed(cells, 2) : "the sheet to come to rest";
  }
  const rest: Rest = {
    reached: () => until(obstacle, waiting).then(() => void (reachedAt = performance.now())),
    lasts: () => stirredAt < reachedAt,
  };
  const unsubscribe = calls.subscribe(stir);
  return desk.feeds.whileHeld(() => work(rest)).finally(unsubscribe);
}
