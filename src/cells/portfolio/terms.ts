import { type Cell } from "../cell";
import { applyUnit } from "../numbers";
import { passOver } from "../reading/notebook";
import { LOOSE } from "../table/layout";
import { badCell, readColumnNumbers, readFractions } from "../table/numbers";
import { type Column, findColumn, type Table } from "../table/read";
import { CURRENCY, refuseTwoCurrencies } from "./currencies";
import { LOADING, NOTIONAL, WEIGHT } from "./fields";
import { rowFault, tableFault } from "../table/faults";

const MULTIPLE = /(\d) ?(k|m|mm|mn|mio|bn) ?$/i;
const LARGEST_NOTIONAL = 1e18;
/** Weights are often rounded to a few digits. */
const PROPORTION = 0.02;
/** Loadings that were scaled to unit length may pass it by a rounding error. */
const ROUNDING = 1e-9;

function multipleOf(cell: Cell): number {
  const suffix = typeof cell === "string" && MULTIPLE.exec(cell)?.[2][0].toLowerCase();
  return !suffix ? 1 : suffix === "k" ? 1e3 : suffix === "m" ? 1e6 : 1e9;
}

/** Amounts, which as text may have a currency and a multiple: `$10m`. */
export function readAmounts(table: Table, column: Column): readonly number[] {
  const cells = column.cells.map((cell) =>
    typeof cell === "string" ? cell.replace(CURRENCY, "").replace(MULTIPLE, "$1").trim() || cell : cell,
  );
  const { values, units } = readColumnNumbers(table, { ...column, cells });
  if (column.cells.some((cell) => multipleOf(cell) > 1)) {
    const plain = values.findIndex((value, row) => value < 1000 && multipleOf(column.cells[row]) === 1);
    if (plain >= 0)
      throw badCell(table, plain, column, "Others have a multiple, as 10m does. Write all of them alike.");
  }
  // Beside the text 20%, a plain 20 under "Weight (%)" is the same weight.
  const plainUnit = units && column.unit === "%" ? "%" : undefined;
  return values.map((value, row) => applyUnit(value, units?.[row] ?? plainUnit) * multipleOf(column.cells[row]));
}

function refuseDisproportion(table: Table, notionals: readonly number[], weight: Column): void {
  const weights = readAmounts(table, weight);
  const ratio = weights[0] / notionals[0];
  const row = weights.findIndex((value, i) => Math.abs(value / notionals[i] / ratio - 1) > PROPORTION);
  if (row >= 0)
    throw badCell(
      table,
      row,
      weight,
      "The weights are not in proportion to the notionals. Keep one of the two columns.",
    );
}

/** Undefined where the names are equal. */
export function readNotionals(table: Table): readonly number[] | undefined {
  const [stated, weight] = [findColumn(table, NOTIONAL), findColumn(table, WEIGHT)];
  const column = stated && weight && stated.fit === LOOSE && weight.fit < LOOSE ? weight : (stated ?? weight);
  if (!column) return undefined;
  refuseTwoCurrencies(table, column);
  const notionals = readAmounts(table, column);
  const row = notionals.findIndex((notional) => !(notional > 0 && notional <= LARGEST_NOTIONAL));
  if (row >= 0) throw badCell(table, row, column, "Write a notional above 0 and up to 1e18, or take the name out.");
  if (weight && column !== weight && weight.fit < LOOSE) refuseDisproportion(table, notionals, weight);
  for (const other of [stated, weight])
    if (other && other !== column) passOver(table.source, other.header, `${column.header} is read in its place.`);
  return notionals;
}

/** A row for each name and a column for each factor. */
export function readLoadings(table: Table, defaulted: readonly boolean[] | undefined): number[][] | undefined {
  if (!findColumn(table, LOADING)) return undefined;
  const columns = table.columns
    .filter(({ field }) => field === LOADING)
    .sort((a, b) => (a.index ?? 1) - (b.index ?? 1));
  if (columns.length > 1 && (columns[0].index ?? 1) === (columns[1].index ?? 1)) {
    throw tableFault("portfolio", "there is both a Loading and a Loading 1 column. Number each factor once.");
  }
  const factors = readFractions(table, columns);
  if (factors.every((values) => values.every(Number.isNaN))) return undefined;
  return Array.from({ length: table.size }, (_, row) => {
    // Among several factors, a blank is one that the name does not load on.
    const isBlank = factors.every((values) => Number.isNaN(values[row]));
    if (isBlank && !defaulted?.[row]) throw badCell(table, row, columns[0], "Write a loading from -1 to 1.");
    const loadings = factors.map((values) => values[row] || 0);
    const large = loadings.findIndex((loading) => Math.abs(loading) > 1);
    if (large >= 0) throw badCell(table, row, columns[large], "Write a loading from -1 to 1, such as 0.55 or 55%.");
    const explained = loadings.reduce((sum, loading) => sum + loading * loading, 0);
    if (explained > 1 + ROUNDING) {
      throw rowFault(
        table,
        row,
        `the squares of its loadings add up to ${explained.toPrecision(6)}. Lower them so that the sum is at most 1.`,
      );
    }
    return loadings;
  });
}
