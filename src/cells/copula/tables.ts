import type { MixtureState } from "../../engine/copulas/copula";
import { type Cell, type Range, isBlankOrZero } from "../cell";
import { LOADING, NAME } from "../portfolio/fields";
import { labelKey } from "../portfolio/labels";
import { type Field, defineTable } from "../table/layout";
import { badCell, readFullColumn } from "../table/numbers";
import { type Table, findColumn, readTable, requireColumn } from "../table/read";
import { readDistinctLabels, readLabel } from "./block";
import { type ByName, copulaError } from "./stated";

// Strict, so that names such as Sigma Foods among the labels of a matrix are not taken for headers.
const ESSENTIAL = { role: "essential", strict: true } as const;
const WEIGHT: Field = { title: "Weight", synonyms: ["Probability"], ...ESSENTIAL };
const MEAN: Field = { title: "Mean" };
const SIGMA: Field = { title: "Sigma", synonyms: ["StDev"], ...ESSENTIAL };

const LOADINGS = defineTable("copula", [NAME, { ...LOADING, synonyms: ["Factor Loading"], ...ESSENTIAL }]);
const STATES = defineTable("copula", [NAME, WEIGHT, MEAN, SIGMA]);

/** Weights typed as thirds to six places still add up to one. */
const WEIGHT_ROUNDING = 1e-5;

/** Whether a row of a list is the headers of loadings or of states. */
export function isTableHeader(row: readonly Cell[]): boolean {
  return row.some((cell) => [LOADINGS, STATES].some((layout) => layout.recognise(cell)?.field.role === "essential"));
}

function labelCells(table: Table): readonly Cell[] | undefined {
  const cells = findColumn(table, NAME)?.cells;
  return cells?.every(isBlankOrZero) ? undefined : cells;
}

export function readChecked(
  table: Table,
  field: Field,
  allows: (value: number) => boolean,
  cure: string,
): readonly number[] {
  const column = requireColumn(table, field);
  const values = readFullColumn(table, column);
  const bad = values.findIndex((value) => !allows(value));
  if (bad >= 0) throw badCell(table, bad, column, cure);
  return values;
}

/** A table `Name, Loading`, or `Name, Loading 1, Loading 2, …`, if the range is one. */
export function readLoadings(range: Range): ByName<readonly number[]> | undefined {
  const table = readTable(range, LOADINGS);
  if (!table) return undefined;
  const names = labelCells(table);
  const columns = table.columns.filter(({ field }) => field !== NAME).map((column) => readFullColumn(table, column));
  return {
    labels: names && readDistinctLabels(names, table.argument),
    entries: columns[0].map((_, row) => columns.map((column) => column[row])),
  };
}

function normalised(states: readonly MixtureState[], label: string): MixtureState[] {
  const total = states.reduce((sum, { weight }) => sum + weight, 0);
  if (Math.abs(total - 1) <= WEIGHT_ROUNDING)
    return states.map((state) => ({ ...state, weight: state.weight / total }));
  throw copulaError(
    "copula",
    `the weights${label && ` of ${label}`} add up to ${Number(total.toPrecision(8))}. Write weights that add up to 1.`,
  );
}

/** A table `Weight, Mean, Sigma`, optionally with a `Name` column, if the range is one. */
export function readStates(range: Range): ByName<readonly MixtureState[]> | undefined {
  const table = readTable(range, STATES);
  if (!table) return undefined;
  const weights = readChecked(table, WEIGHT, (x) => x >= 0 && x <= 1, "Write a probability from 0 to 1.");
  const means = readChecked(table, MEAN, (x) => Math.abs(x) <= 1e6, "Write a number within a million of 0.");
  const sigmas = readChecked(table, SIGMA, (x) => x >= 1e-6 && x <= 1e6, "Write a number from 0.000001 to a million.");
  const names = labelCells(table);
  const byName = new Map<string, { label: string; states: MixtureState[] }>();
  weights.forEach((weight, row) => {
    const label = names ? readLabel(names[row], `copula, row ${row + 1}`) : "";
    const name = byName.get(labelKey(label)) ?? { label, states: [] };
    name.states.push({ weight, mean: means[row], sigma: sigmas[row] });
    byName.set(labelKey(label), name);
  });

  const labels = [...byName.values()].map(({ label }) => label);
  const entries = [...byName.values()].map(({ label, states }) => normalised(states, label));
  const [first] = entries;
  const odd = entries.findIndex(
    (states) =>
      states.length !== first.length || states.some(({ weight }, k) => Math.abs(weight - first[k].weight) > 1e-9),
  );
  if (odd < 0) return { labels: names && labels, entries };
  throw copulaError(
    "copula",
    `the weights of ${labels[odd]} differ from those of ${labels[0]}. ` +
      "All names share the states, so give each the same weights in the same order.",
  );
}
