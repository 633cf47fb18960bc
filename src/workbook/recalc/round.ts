import type { ICellData } from "@univerjs/core";
import type { Range } from "../../cells/cell";
import { type Area, areaAt, areaFor, contains } from "../../taskpane/area";
import { stretched } from "../corrections/executor";
import { cellDataOf } from "../host/cell-data";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";
import { cellKey, placesIn } from "../xlsx/sheet";
import { CallUnderWay } from "./calls";
import { type Formula, type ModelSheet, type Result, keyOf, ownerOf, valueAt } from "./model";
import { Incalculable } from "./translate";

export const CIRCULAR = "The formula depends on its own result, and recalc does not iterate circular references.";

/** Thrown to stop a formula that needs another, which has no result yet or can have none. */
class Needs {
  constructor(readonly formula: Formula) {}
}

const overlap = (one: Area, other: Area): boolean =>
  one.row < other.row + other.rows &&
  other.row < one.row + one.rows &&
  one.column < other.column + other.columns &&
  other.column < one.column + one.columns;

const filled = ({ rows, columns }: Area, values: Range): Range =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => stretched(values, row, column)),
  );

/** The first and last of a column's rows that were read while they were blank. */
type Span = [first: number, last: number];

/**
 * Calculates every formula once. The order comes from the reads themselves, as in Excel: a formula that reads a cell
 * with no result yet stops, and is tried again after it. So it holds for INDIRECT too, and for a branch not taken.
 */
export class Round {
  /** Whether a result spilled over cells that another formula had taken for blank. Then another round is needed. */
  isStale = false;
  private readonly claims = new Map<ModelSheet, Map<number, Formula>>();
  private readonly blanksRead = new Map<ModelSheet, Map<number, Span>>();
  private readonly waitsFor = new Map<Formula, Formula>();
  private readonly waiters = new Map<Formula, Formula[]>();
  private ready: Formula[] = [];
  private callsUnderWay = 0;
  private wake = (): void => {};
  private current?: Formula;

  constructor(
    private readonly sheets: ReadonlyMap<string, ModelSheet>,
    private readonly evaluate: (formula: Formula) => Range,
    private readonly finished: (formula: Formula) => void,
  ) {
    for (const sheet of sheets.values()) {
      const claims = new Map<number, Formula>();
      sheet.spilled.clear();
      for (const formula of sheet.formulas.values()) {
        formula.result = undefined;
        this.ready.push(formula);
        if (formula.stored.kind === "plain") continue;
        for (const place of placesIn(formula.claim)) if (!claims.has(keyOf(place))) claims.set(keyOf(place), formula);
      }
      this.claims.set(sheet, claims);
      this.blanksRead.set(sheet, new Map());
    }
  }

  /** `pause` is awaited between formulas, if it gives a promise. */
  async run(pause: () => Promise<void> | undefined): Promise<void> {
    while (this.ready.length > 0 || this.callsUnderWay > 0 || this.waitsFor.size > 0) {
      for (const formula of this.ready.splice(0)) {
        this.attempt(formula);
        const paused = pause();
        if (paused) await paused;
      }
      if (this.ready.length > 0) continue;
      if (this.callsUnderWay > 0) await new Promise<void>((resolve) => (this.wake = resolve));
      else if (this.waitsFor.size > 0) this.breakCircle();
    }
  }

  read(sheet: ModelSheet, row: number, column: number): ICellData | undefined {
    const key = cellKey(row, column);
    const constant = sheet.constants.get(key);
    if (constant !== undefined) return cellDataOf(constant);
    const owner = ownerOf(sheet, key);
    if (owner) {
      if (!owner.result || owner.result.gap) throw new Needs(owner);
      // The mark tells a spilled value from a typed one.
      return { ...cellDataOf(valueAt(sheet, row, column)), fd: 1 };
    }
    const claimant = this.claims.get(sheet)!.get(key);
    if (claimant && !claimant.result && claimant !== this.current) throw new Needs(claimant);
    const blanks = this.blanksRead.get(sheet)!;
    const span = blanks.get(column) ?? blanks.set(column, [row, row]).get(column)!;
    [span[0], span[1]] = [Math.min(span[0], row), Math.max(span[1], row)];
    if (claimant === this.current) this.readOwnClaim.push(key);
    return undefined;
  }

  private readOwnClaim: number[] = [];

  private attempt(formula: Formula): void {
    if (formula.result) return;
    [this.current, this.readOwnClaim] = [formula, []];
    try {
      this.finish(formula, this.place(formula, this.evaluate(formula)));
    } catch (stop) {
      if (stop instanceof Incalculable) this.giveUp(formula, stop.code, { origin: formula, message: stop.message });
      else if (stop instanceof CallUnderWay) this.retryAfter(formula, stop.ended);
      else if (!(stop instanceof Needs)) throw stop;
      else if (stop.formula.result) this.giveUp(formula, "#N/A", stop.formula.result.gap!);
      else {
        this.waitsFor.set(formula, stop.formula);
        (this.waiters.get(stop.formula) ?? this.waiters.set(stop.formula, []).get(stop.formula)!).push(formula);
      }
    }
  }

  private retryAfter(formula: Formula, ended: Promise<unknown>): void {
    this.callsUnderWay++;
    void ended.then(() => {
      this.callsUnderWay--;
      this.ready.push(formula);
      this.wake();
    });
  }

  private place(formula: Formula, given: Range): Result {
    // A formula that gives a blank cell shows 0.
    const values = given.map((row) => row.map((value) => value ?? 0));
    const wanted = areaFor(formula, values);
    const { kind, area } = formula.stored;
    if (kind !== "dynamic") return { area, values: filled(area, values), wanted };
    if (this.isBlocked(formula, wanted)) return { area: areaAt(formula), values: [[{ error: "#SPILL!" }]], wanted };
    const ownSpill = new Set(this.readOwnClaim);
    if (ownSpill.size > 0 && [...placesIn(wanted)].some((place) => ownSpill.has(keyOf(place))))
      throw new Incalculable(CIRCULAR);
    return { area: wanted, values, wanted };
  }

  private isBlocked(formula: Formula, wanted: Area): boolean {
    if (wanted.rows * wanted.columns === 1) return false;
    const sheet = this.sheets.get(formula.sheet)!;
    if (wanted.row + wanted.rows > SHEET_ROWS || wanted.column + wanted.columns > SHEET_COLUMNS) return true;
    if (sheet.obstacles.some((obstacle) => overlap(obstacle, wanted))) return true;
    const others = [...placesIn(wanted)].slice(1);
    if (others.some((place) => sheet.constants.has(keyOf(place)) || ownerOf(sheet, keyOf(place)))) return true;
    // The formula that had a cell when the file was saved keeps it, if it still needs it.
    for (const place of others) {
      const rival = this.claims.get(sheet)!.get(keyOf(place));
      if (rival && rival !== formula && !rival.result && !contains(formula.stored.area, place)) throw new Needs(rival);
    }
    return false;
  }

  private giveUp(formula: Formula, error: string, gap: Result["gap"]): void {
    const { constants } = this.sheets.get(formula.sheet)!;
    const isFree = [...placesIn(formula.stored.area)].every((place) => !constants.has(keyOf(place)));
    const area = isFree ? formula.stored.area : areaAt(formula);
    this.finish(formula, { area, values: filled(area, [[{ error }]]), gap });
  }

  private finish(formula: Formula, result: Result): void {
    const sheet = this.sheets.get(formula.sheet)!;
    const { area } = (formula.result = result);
    for (const place of area.rows * area.columns > 1 ? [...placesIn(area)].slice(1) : []) {
      sheet.spilled.set(keyOf(place), formula);
      const [first, last] = this.blanksRead.get(sheet)!.get(place.column) ?? [0, -1];
      this.isStale ||= first <= place.row && place.row <= last && this.claims.get(sheet)!.get(keyOf(place)) !== formula;
    }
    const { claim } = formula;
    formula.claim = areaAt(formula, Math.max(claim.rows, area.rows), Math.max(claim.columns, area.columns));
    this.waitsFor.delete(formula);
    for (const waiter of this.waiters.get(formula) ?? []) if (this.waitsFor.delete(waiter)) this.ready.push(waiter);
    this.finished(formula);
  }

  /** Every formula that is left waits for another, so following the waits leads into a circle. */
  private breakCircle(): void {
    const seen = new Set<Formula>();
    let [origin] = this.waitsFor.keys();
    for (; !seen.has(origin); origin = this.waitsFor.get(origin)!) seen.add(origin);
    this.giveUp(origin, "#N/A", { origin, message: CIRCULAR });
  }
}
