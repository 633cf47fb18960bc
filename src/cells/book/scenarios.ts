// The `scenarios` argument.
import type { CreditMove, StressScenario } from "../../engine/book/stress";
import { groupBy, sum } from "../../engine/math/lists";
import { type Range, quoteCell, withCommas } from "../cell";
import { applyUnit, readQuantity } from "../numbers";
import type { Options } from "../options";
import { labelKey } from "../portfolio/labels";
import { type Subject, tidy } from "../reading/notebook";
import { inBasisPoints } from "../reading/portfolio";
import { leaveOut, tableFault } from "../table/faults";
import { withoutIgnored } from "../table/ignore";
import { type Field, defineTable } from "../table/layout";
import { noTable, readTable } from "../table/read";
import { Universe } from "./pools";
import { TableRow, rowsOf } from "./records";

const MOVE = { role: "essential" } as const;
const SCENARIO: Field = { title: "Scenario", synonyms: ["Name", "Label", "Stress"], role: "label" };
const WIDEN: Field = { title: "Widen", synonyms: ["Widening"], ...MOVE };
const SHIFT: Field = {
  title: "Shift",
  synonyms: ["Spread Shift"],
  lookalikes: ["Spread", "Spreads"],
  ...MOVE,
  strict: true,
};
const RECOVERY: Field = { title: "Recovery", synonyms: ["Recovery Shift", "Recovery Rate"], ...MOVE };
const NAMES: Field = { title: "Names", synonyms: ["Pool"], strict: true };
const CORRELATION: Field = { title: "Correlation", synonyms: ["Corr", "Rho", "Correlation Shift"], ...MOVE };
const RATE: Field = { title: "Rate", synonyms: ["Rate Shift", "Interest Rate"], ...MOVE, strict: true };
const DEFAULT: Field = { title: "Default", synonyms: ["Defaults", "Defaulted"], ...MOVE, strict: true };
const SCENARIOS = {
  ...defineTable("scenarios", [SCENARIO, WIDEN, SHIFT, RECOVERY, NAMES, CORRELATION, RATE, DEFAULT]),
  keepsEveryRow: true,
};

const MOST_SCENARIOS = 1000;
const MOST_ROWS = 20_000;
/** A bare number of basis points below this is more likely a percentage that Excel has passed as a fraction. */
const DOUBTFUL_POINTS = 0.1;
/** A bare factor above this is more likely in percent. */
const DOUBTFUL_WIDENING = 10;

export function readScenarioRows(source: Range, options: Options): TableRow[] {
  const range = withoutIgnored(source, options, SCENARIOS);
  const table = readTable(range, SCENARIOS, MOST_ROWS);
  if (!table)
    throw noTable(range, SCENARIOS, "Scenario, and any of Widen, Shift, Recovery, Names, Correlation, Rate, Default");
  const unknown = table.others.find(({ cells }) => cells.some((cell) => typeof cell === "number" && cell !== 0));
  if (!unknown) return rowsOf(table);
  throw tableFault(
    "scenarios",
    `${quoteCell(unknown.header)} holds numbers, but is no move. Head it Widen, Shift, Recovery, Correlation or Rate, or ${leaveOut(unknown.header)}.`,
  );
}

export const scenarioPools = (rows: readonly TableRow[]): string[] => rows.flatMap((row) => row.text(NAMES) ?? []);

function readFraction(
  row: TableRow,
  field: Field,
  allows: (value: number, hasUnit: boolean) => boolean,
  cure: string,
): number {
  const cell = row.withUnit(field) ?? 0;
  const { value, unit } = row.reading(() => readQuantity(cell, row.place(field)));
  if (allows(applyUnit(value, unit), unit !== undefined)) return applyUnit(value, unit);
  throw row.fault(`found ${quoteCell(cell)}. ${cure}`, field);
}

function readPoints(row: TableRow, field: Field): number {
  const cell = row.withUnit(field) ?? 0;
  const { value, unit } = row.reading(() => readQuantity(cell, row.place(field)));
  if (unit !== undefined || value === 0 || Math.abs(value) >= DOUBTFUL_POINTS) return applyUnit(value, unit ?? "bp");
  throw row.fault(
    `found ${quoteCell(cell)}, which is probably a percentage. Write basis points, such as 100 for 1%.`,
    field,
  );
}

function readMove(row: TableRow, universe: Universe): CreditMove {
  const text = row.text(NAMES);
  return {
    names: text === undefined ? undefined : universe.poolOf(text, (sentences) => row.fault(sentences, NAMES)).members,
    widen: readFraction(
      row,
      WIDEN,
      (x, hasUnit) => x > -1 && (hasUnit || x < DOUBTFUL_WIDENING),
      "Write a fraction above -1, such as 0.5 or 50% for half as wide again.",
    ),
    shift: readPoints(row, SHIFT),
    recovery: readFraction(
      row,
      RECOVERY,
      (x) => Math.abs(x) < 1,
      "Write what is added to recoveries, such as -0.1 or -10%.",
    ),
  };
}

export const STRESS_SCENARIOS: Subject<readonly StressScenario[]> = {
  *facts(scenarios) {
    yield { item: "Scenarios", value: scenarios.length };
    for (const { label: name, moves, correlation, rate, defaults } of scenarios) {
      for (const { names, widen, shift, recovery } of moves) {
        const note = names && `On ${names.length} of the names.`;
        if (widen) yield { name, item: "Widen", value: tidy(widen), note };
        if (shift) yield { name, item: "Shift", ...inBasisPoints(shift), note };
        if (recovery) yield { name, item: "Recovery", value: tidy(recovery), note };
      }
      if (correlation) yield { name, item: "Correlation", value: tidy(correlation) };
      if (rate) yield { name, item: "Rate", ...inBasisPoints(rate) };
      if (defaults.length > 0) yield { name, item: "Defaults", value: defaults.length };
    }
  },
};

/** Rows with one label act together. A name that has already defaulted cannot do so again. */
export function scenariosOf(rows: readonly TableRow[], universe: Universe): StressScenario[] {
  const labelOf = (row: TableRow): string => {
    const label = row.text(SCENARIO);
    if (label === undefined)
      throw row.fault("it has no label. Write one under Scenario, the same on rows that act together.");
    return label;
  };
  const groups = [...groupBy(rows, (row) => labelKey(labelOf(row))).values()];
  if (groups.length > MOST_SCENARIOS)
    throw tableFault(
      "scenarios",
      `found ${withCommas(groups.length)}, and the limit is ${withCommas(MOST_SCENARIOS)}. Select fewer.`,
    );
  return groups.map((own) => {
    const defaults = own.flatMap((row) =>
      row.text(DEFAULT) ? universe.namesIn(row.text(DEFAULT)!, (sentences) => row.fault(sentences, DEFAULT)) : [],
    );
    return {
      label: labelOf(own[0]),
      moves: own
        .map((row) => readMove(row, universe))
        .filter(({ widen, shift, recovery }) => widen || shift || recovery),
      correlation: sum(
        own.map((row) =>
          readFraction(
            row,
            CORRELATION,
            (x) => Math.abs(x) <= 1,
            "Write what is added to correlations, such as 0.1 or 10%.",
          ),
        ),
      ),
      rate: sum(own.map((row) => readPoints(row, RATE))),
      defaults: [...new Set(defaults)].filter((name) => !universe.portfolio.names[name].defaulted),
    };
  });
}
