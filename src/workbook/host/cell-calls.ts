import { TYPED_ZERO } from "../../cells/cell";
import type { Outcome } from "../../taskpane/call-log";

/** A cell by the ids that Univer gives it, which outlast a sheet's name. */
export interface CellId {
  readonly sheetId: string;
  readonly row: number;
  readonly column: number;
}

const keyOf = ({ sheetId, row, column }: CellId): string => `${sheetId} ${row} ${column}`;

/** JSON alone would write a typed zero as any other. */
export function callKey(name: string, args: readonly unknown[]): string {
  const zeros = args
    .flat(2)
    .filter((cell) => cell === 0)
    .map((zero) => Object.is(zero, TYPED_ZERO));
  return JSON.stringify([name, args, zeros]);
}

interface Call {
  readonly name: string;
  readonly interest: AbortController;
  /** The calculation that last asked for it. */
  pass: number;
  outcome?: Outcome;
  /** Whether its cell has been given an outcome. */
  isAnswered?: boolean;
}

export interface CellCallsHost {
  /** Shows one outcome, or for a feed many. It may show the first before it returns. */
  start(
    cell: CellId,
    name: string,
    args: readonly unknown[],
    signal: AbortSignal,
    show: (outcome: Outcome) => void,
  ): void;
  /** Whether the cell's formula still calls the function. */
  holds(cell: CellId, name: string): boolean;
  recalculate(cell: CellId): void;
}

/** Univer calculates once no cell has been marked for 10 ms. Busy feeds leave no such lull, so after this long one is made. */
const LONGEST_DEFERRAL_MS = 100;

/**
 * Joins Univer's formulas, which must answer at once, to the desk, which answers later.
 * A call starts when a cell first asks for it, and the cell is calculated again with each outcome.
 */
export class CellCalls {
  private readonly cells = new Map<string, { cell: CellId; pass: number; calls: Map<string, Call> }>();
  private pass = 0;
  /** When a cell was first marked since the last calculation, and the cells that wait for the next to end. */
  private markedAt?: number;
  private readonly held = new Map<string, CellId>();

  constructor(private readonly host: CellCallsHost) {}

  /** Undefined while the call runs. */
  outcome(cell: CellId, name: string, args: readonly unknown[]): Outcome | undefined {
    const calls = this.visit(cell);
    const key = callKey(name, args);
    const call = calls.get(key) ?? this.start(cell, name, args);
    calls.set(key, call);
    call.pass = this.pass;
    call.isAnswered = call.outcome !== undefined;
    return call.outcome;
  }

  /** Whether any cell is yet to be calculated with the first outcome of a call. */
  isWaiting(): boolean {
    return [...this.cells.values()].some(({ calls }) => [...calls.values()].some(({ isAnswered }) => !isAnswered));
  }

  /** Notes that a cell is being calculated, so that the calls which it no longer asks for are given up. */
  visit(cell: CellId): Map<string, Call> {
    const key = keyOf(cell);
    const calls = this.cells.get(key)?.calls ?? new Map<string, Call>();
    this.cells.set(key, { cell, pass: this.pass, calls });
    return calls;
  }

  /** Makes a cell's failed calls again, such as one that was cancelled. */
  retry(cell: CellId): void {
    const calls = this.cells.get(keyOf(cell))?.calls;
    for (const [key, { outcome, interest }] of calls ?? []) {
      if (!outcome || "spill" in outcome) continue;
      interest.abort();
      calls!.delete(key);
      this.host.recalculate(cell);
    }
  }

  /** At the end of a calculation, cancels what no cell waits for any more. */
  endPass(): void {
    for (const [cellKey, { cell, pass, calls }] of this.cells) {
      for (const [key, call] of calls) {
        if (call.pass === pass && this.host.holds(cell, call.name)) continue;
        call.interest.abort();
        calls.delete(key);
      }
      if (calls.size === 0) this.cells.delete(cellKey);
    }
    this.pass++;
    this.markedAt = undefined;
    const held = [...this.held.values()];
    this.held.clear();
    for (const cell of held) this.mark(cell);
  }

  private mark(cell: CellId): void {
    const now = performance.now();
    this.markedAt ??= now;
    if (now - this.markedAt <= LONGEST_DEFERRAL_MS) this.host.recalculate(cell);
    else this.held.set(keyOf(cell), cell);
  }

  private start(cell: CellId, name: string, args: readonly unknown[]): Call {
    const call: Call = { name, interest: new AbortController(), pass: this.pass };
    let isAsking = true;
    this.host.start(cell, name, args, call.interest.signal, (outcome) => {
      if (call.interest.signal.aborted) return;
      call.outcome = outcome;
      if (!isAsking) this.mark(cell);
    });
    isAsking = false;
    return call;
  }
}
