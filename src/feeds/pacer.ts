import type { JobBoard } from "../runtime/task";

/** In milliseconds. */
const LONGEST_HOLD = 5000;
const CHECK_INTERVAL = 20;

/**
 * Lets updates through no faster than the sheet can price them. Only the latest waits, so no queue builds.
 * An update cancels the pricing of the one before, so without the hold a fast feed would never show a price.
 */
export class Pacer {
  private waiting?: () => void;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly gapMs: number,
    private readonly jobs: Pick<JobBoard, "list">,
  ) {}

  /** Runs `update` at once after a quiet spell, and otherwise later, unless another overtakes it. */
  offer(update: () => void): void {
    this.waiting = update;
    if (this.timer === undefined) this.release();
  }

  reset(): void {
    clearTimeout(this.timer);
    this.timer = this.waiting = undefined;
  }

  private release(): void {
    const update = this.waiting;
    this.reset();
    if (!update) return;
    const releasedAt = performance.now();
    const check = (wasPricing: boolean): void => {
      const isPricing =
        performance.now() - releasedAt < LONGEST_HOLD && this.jobs.list().some((job) => job.startedAt >= releasedAt);
      // One more interval lets the last prices reach their cells.
      if (isPricing || wasPricing) this.timer = setTimeout(() => check(isPricing), CHECK_INTERVAL);
      else this.release();
    };
    this.timer = setTimeout(() => check(false), this.gapMs);
    update();
  }
}
