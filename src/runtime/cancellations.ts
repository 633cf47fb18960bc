import { type CallKey, isSameCall } from "./call-key";
import type { Caller } from "./shared-call";

const MOST_REMEMBERED = 1000;

/** The calls of cells that the user has cancelled. Inserting a row makes them again, and must not restart them. */
export class Cancellations {
  private entries: { readonly key: CallKey; readonly cells: Set<Caller> }[] = [];

  add(key: CallKey, callers: readonly Caller[]): void {
    const cells = new Set(callers.filter(({ cell }) => cell !== undefined));
    if (cells.size > 0) this.entries = [...this.entries.slice(1 - MOST_REMEMBERED), { key, cells }];
  }

  /** Whether a cell's call stays cancelled. If so, it is known by that cell from now on. */
  refuses(key: CallKey, caller: Caller): boolean {
    if (caller.cell === undefined) return false;
    const entry = this.entries.find((one) => one.key.hash === key.hash && isSameCall(one.key, key));
    if (!entry) return false;
    for (const known of entry.cells) if (known.cell === caller.cell) entry.cells.delete(known);
    entry.cells.add(caller);
    return true;
  }

  forget(cell: string): void {
    this.entries = this.entries.filter(({ cells }) => ![...cells].some((caller) => caller.cell === cell));
  }
}
