import type { Spill } from "../cells/cell";

/** The numbers that stand in `table` where `before` had something else. */
function changedNumbers(table: Spill, before: Spill | undefined): Set<unknown> {
  const changed = before && table.flatMap((cells, row) => cells.filter((cell, at) => cell !== before[row]?.[at]));
  return new Set(changed?.filter((cell) => typeof cell === "number"));
}

function holdsAny(value: unknown, numbers: ReadonlySet<unknown>): boolean {
  return Array.isArray(value) ? value.some((part) => holdsAny(part, numbers)) : numbers.has(value);
}

/** Whether a formula is known to depend on a feed, or was only called soon after one of its tables. */
export type WakeLink = "depends" | "suspected";

/**
 * The formulas that were calculated because of one table. No spreadsheet says why it makes a call, so a formula
 * depends on the feed if its arguments hold a quote that has just changed, or if it followed the table before too.
 */
export class Wake {
  readonly formulas = new Map<string, WakeLink>();
  private readonly formulasBefore: ReadonlyMap<string, WakeLink>;
  private readonly changed: ReadonlySet<unknown>;

  constructor(
    private readonly table: Spill,
    readonly sentAt: number,
    /** Later calls have another cause. */
    private closesAt: number,
    before: Wake | undefined,
  ) {
    this.formulasBefore = before?.formulas ?? new Map();
    this.changed = changedNumbers(table, before?.table);
  }

  keepOpen(until: number): void {
    this.closesAt = Math.max(this.closesAt, until);
  }

  /** Whether the calls that would show that the host has taken the table are still to come. */
  awaitsCalls(now: number): boolean {
    return this.formulas.size === 0 && this.formulasBefore.size > 0 && now < this.closesAt;
  }

  /** Adds a call to those of `wakes` that may have caused it, and returns them. */
  static explain(wakes: readonly Wake[], formula: string, args: readonly unknown[], now: number): Wake[] {
    const open = wakes.filter((wake) => now < wake.closesAt && !wake.formulas.has(formula));
    const quoted = open.filter(({ changed }) => changed.size > 0 && holdsAny(args, changed));
    const causes = open.filter(
      (wake) => quoted.length === 0 || quoted.includes(wake) || wake.formulasBefore.get(formula) === "depends",
    );
    for (const wake of causes) {
      wake.formulas.set(formula, quoted.includes(wake) || wake.formulasBefore.has(formula) ? "depends" : "suspected");
    }
    return causes;
  }
}
