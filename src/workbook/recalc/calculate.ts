import type { Range } from "../../cells/cell";
import { DeskError } from "../../engine/errors";
import { onNextTurn } from "../../runtime/next-turn";
import type { FormulaReader } from "../formulas/reader";
import { SHEET_COLUMNS } from "../xlsx/limits";
import { Calls, type Evaluate } from "./calls";
import { FormulaEngine } from "./engine";
import type { Formula, ModelSheet } from "./model";
import { Round } from "./round";
import { Incalculable, translate } from "./translate";

/** Each round settles one more link of a chain of spills that outgrow their saved cells. */
const MOST_ROUNDS = 100;
const SLICE_MS = 50;

export interface RecalcHost {
  readonly evaluate: Evaluate;
  progress?(done: number, total: number): void;
}

function rowsInUse(sheets: readonly ModelSheet[]): number {
  let rows = 1;
  for (const { constants, formulas } of sheets) {
    for (const key of constants.keys()) rows = Math.max(rows, Math.floor(key / SHEET_COLUMNS) + 1);
    for (const { claim } of formulas.values()) rows = Math.max(rows, claim.row + claim.rows);
  }
  return rows;
}

/** Gives every formula its result. Returns the names of the functions that it knows. */
export async function calculate(
  sheets: readonly ModelSheet[],
  { names, findName }: FormulaReader,
  uses1904: boolean,
  host: RecalcHost,
): Promise<string[]> {
  let round: Round;
  let usedRows: number;
  const engine = new FormulaEngine(
    sheets.map((sheet) => ({
      ...sheet,
      formulas: [...sheet.formulas.values()],
      read: (row, column) => round.read(sheet, row, column),
    })),
    names,
    uses1904,
    () => usedRows,
  );
  const calls = new Calls(engine.functions, host.evaluate);
  const byName = new Map(sheets.map((sheet) => [sheet.name, sheet]));
  const total = sheets.reduce((sum, { formulas }) => sum + formulas.size, 0);
  const hasFunction = (name: string): boolean => engine.functions.hasExecutor(name);

  let pausedAt = performance.now();
  const pause = (): Promise<void> | undefined =>
    performance.now() - pausedAt < SLICE_MS
      ? undefined
      : new Promise<void>((resolve) => onNextTurn(resolve)()).then(() => void (pausedAt = performance.now()));

  /** Whether the results stand. */
  async function calculateOnce(): Promise<boolean> {
    usedRows = rowsInUse(sheets);
    const surroundings = { sheets: [...byName.keys()], findName, usedRows, hasFunction };
    let done = 0;

    function evaluate(formula: Formula): Range {
      if (formula.stored.kind === "dataTable") throw new Incalculable("Recalc does not fill what-if data tables.");
      calls.begin(formula);
      return engine.evaluate(translate(formula.typed, formula, surroundings), formula);
    }

    engine.reset();
    round = new Round(byName, evaluate, ({ stored, result }) => {
      if (stored.kind !== "plain") engine.noteSpill(result!.area);
      host.progress?.(++done, total);
    });
    await round.run(pause);
    return !round.isStale && rowsInUse(sheets) === usedRows;
  }

  try {
    for (let rounds = 1; !(await calculateOnce()); rounds++) {
      if (rounds === MOST_ROUNDS)
        throw new DeskError(`its spills do not settle in the limit of ${MOST_ROUNDS} rounds.`);
    }
    return [...engine.functions.getExecutors().keys()].map(String);
  } finally {
    engine.dispose();
  }
}
