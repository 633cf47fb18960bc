import type { Spill } from "../cells/cell";
import type { Delivery } from "../runtime/delivery";
import type { After } from "./timers";
import { Wake } from "./wake";

/** A table stands for this many times as long as its prices took, so that they are current for over half of it. */
const STAY = 2.1;
/** In milliseconds, as are all times here. How much longer than it usually does a host may take to answer a result. */
const PATIENCE = 1500;
/** A price that takes longer is not waited for, lest the quotes stand still for hours. */
const LONGEST_PRICING = 60_000;
/** For a formula that may have nothing to do with the feed, or has failed. */
const SHORT_WAIT = 2000;
/** Allowed for a result to get from the desk to the host, and again from there into its cell. */
const HANDOVER = 50;
const CHECK_INTERVAL = 10;

/** Tells a feed's cells something. Returns the table, if it told them of a new one. */
export type Telling = () => Spill | undefined;

/** One function in one cell. */
interface Formula {
  readonly cell: string;
  running: number;
  startedAt: number;
  /** Its latest result for a table, and the one for any other reason. */
  forTable?: Pricing;
  otherwise?: Pricing;
}

interface Pricing {
  readonly causedAt: number;
  readonly endedAt: number;
  readonly hasFailed: boolean;
  shownAt: number;
}

function standsUntil(pricing: Pricing | undefined): number {
  if (!pricing) return -Infinity;
  const { causedAt, shownAt, hasFailed } = pricing;
  return shownAt + Math.min((STAY - 1) * (shownAt - causedAt), hasFailed ? SHORT_WAIT : LONGEST_PRICING);
}

/** One feed's way to the sheet. Only the latest telling waits, so no queue builds. */
export class Lane {
  isPaused = false;
  waiting?: { readonly tell: Telling; readonly isUrgent: boolean };
  toldAt = -Infinity;
  wake?: Wake;
  /** Formulas that have had their time. Other feeds may keep them busy for ever, so none is waited for twice. */
  readonly served = new Set<string>();
  /** A cell whose price holds the telling back. */
  heldBy?: string;

  constructor(readonly gap: number) {}
}

/**
 * Lets tables through no faster than the sheet can price them. A table cancels the pricing of the one before,
 * so a feed that kept its own pace would never show a price. Feeds that one price reads move together.
 */
export class Pacer {
  private readonly lanes = new Set<Lane>();
  private readonly formulas = new Map<string, Formula>();
  private holds = 0;
  private callOff?: () => void;

  constructor(
    private readonly after: After,
    private readonly delivery: Delivery,
  ) {}

  /** `gap` is the least time between two tellings. */
  open(gap: number): Lane {
    const lane = new Lane(gap);
    this.lanes.add(lane);
    return lane;
  }

  close(lane: Lane): void {
    this.lanes.delete(lane);
    if (this.lanes.size === 0) this.formulas.clear();
  }

  /** Runs `tell` when its time comes, unless another overtakes it. An urgent one waits only for a pause or a hold. */
  offer(lane: Lane, tell: Telling, isUrgent = false): void {
    const wasWaiting = lane.waiting !== undefined;
    lane.waiting = { tell, isUrgent };
    if (isUrgent || !wasWaiting) this.check();
  }

  setPaused(lane: Lane, isPaused: boolean): void {
    lane.isPaused = isPaused;
    this.check();
  }

  /** Lets nothing through until the function that it returns is called. */
  hold(): () => void {
    this.holds++;
    return () => {
      this.holds--;
      this.check();
    };
  }

  /** Hears of a call from a cell. */
  follow(cell: string, name: string, args: readonly unknown[], result: Promise<unknown>): void {
    if (this.lanes.size === 0) return;
    const [key, now] = [`${name} ${cell}`, performance.now()];
    const wakes = [...this.lanes].flatMap(({ wake }) => wake ?? []);
    const [cause] = Wake.explain(wakes, key, args, now).sort((one, other) => other.sentAt - one.sentAt);
    const formula = this.formulas.get(key) ?? { cell, running: 0, startedAt: now };
    this.formulas.set(key, formula);
    formula.running++;
    formula.startedAt = now;

    const end = (hasFailed: boolean): void => {
      const endedAt = performance.now();
      formula.running--;
      if (!cause) return void (formula.otherwise = { causedAt: now, endedAt, hasFailed, shownAt: endedAt });
      formula.forTable = { causedAt: cause.sentAt, endedAt, hasFailed, shownAt: endedAt + this.delivery.usualMs };
      // Other formulas may take this result in turn.
      cause.keepOpen(formula.forTable.shownAt + PATIENCE);
    };
    result.then(
      () => end(false),
      () => end(true),
    );
  }

  private check(): void {
    this.callOff?.();
    this.callOff = undefined;
    const now = performance.now();
    const ready = (): Lane[] => [...this.lanes].filter((lane) => lane.waiting && !lane.isPaused && this.holds === 0);
    for (const lane of ready().filter((one) => this.isDue(one, now))) this.release(lane, now);
    if (ready().length > 0) this.callOff ??= this.after(CHECK_INTERVAL, () => this.check());
  }

  private isDue(lane: Lane, now: number): boolean {
    const { waiting, wake, served } = lane;
    if (waiting?.isUrgent) return true;
    if (now < lane.toldAt + lane.gap) return false;
    if (!wake) return true;
    const untaken = (this.delivery.untakenSince?.() ?? Infinity) - HANDOVER;
    if (untaken <= wake.sentAt) wake.keepOpen(now + PATIENCE);
    if (untaken <= wake.sentAt || now < wake.sentAt + this.delivery.usualMs || wake.awaitsCalls(now)) return false;
    lane.heldBy = undefined;
    for (const [key, link] of wake.formulas) {
      if (served.has(key) || (link === "suspected" && now >= wake.sentAt + SHORT_WAIT)) continue;
      const { cell, running, startedAt, forTable, otherwise } = this.formulas.get(key)!;
      if (forTable && untaken <= forTable.endedAt) {
        forTable.shownAt = Math.max(forTable.shownAt, now + HANDOVER);
        wake.keepOpen(now + PATIENCE);
      }
      const until = running > 0 ? startedAt + LONGEST_PRICING : Math.max(standsUntil(forTable), standsUntil(otherwise));
      if (now < until) lane.heldBy ??= cell;
      else served.add(key);
    }
    return lane.heldBy === undefined;
  }

  private release(lane: Lane, now: number): void {
    const { waiting } = lane;
    lane.waiting = lane.heldBy = undefined;
    lane.served.clear();
    lane.toldAt = waiting?.isUrgent ? -Infinity : now;
    const table = waiting?.tell();
    if (table) lane.wake = new Wake(table, now, now + this.delivery.usualMs + PATIENCE, lane.wake);
  }
}
