import { valuesAt } from "../../engine/copulas/density-points";
import { DeskError } from "../../engine/errors";
import { type Cell, isErrorCell, isMissing, quoteCell, type Range, shorten } from "../cell";
import { numberedLabels } from "../copula/write";
import { applyUnit, BASIS_POINT, decimalMarkOf, notANumber, parseQuantity } from "../numbers";
import { isWord, layOutHistory } from "./layout";
import { readTimeOrder } from "./order";

/** Series as they were written, oldest first, without the rows that have a gap. */
export interface History {
  /** The headers, or `Name 1`, `Name 2`, … where there are none. */
  readonly labels: readonly string[];
  readonly labelled: boolean;
  readonly series: readonly Float64Array[];
  /** Each row's Excel serial, where the range has dates. */
  readonly dates: readonly number[] | undefined;
}

export const DATA_KINDS = ["returns", "prices", "spreads", "uniform"] as const;
export type DataKind = (typeof DATA_KINDS)[number];
/** The spreads that intensities come from. Each row is a step of time, so a 0 is an error rather than a gap. */
type SeriesKind = DataKind | "intensity-spreads";

/** With fewer complete rows than this, the gaps are the likelier fault. */
const FEW_ROWS = 10;
/** A level below this is a zero in all but name, and a ratio to it could overflow. */
const LEAST_LEVEL = 1e-250;

const isAllowed = (value: number, kind: SeriesKind): boolean =>
  kind === "returns" || (kind === "uniform" ? value > 0 && value < 1 : value > LEAST_LEVEL);

function readValue(
  cell: Cell,
  quantity: ReturnType<typeof parseQuantity>,
  kind: SeriesKind,
  place: () => string,
): number {
  if (!quantity) {
    if (isMissing(cell)) return NaN;
    if (!isErrorCell(cell)) throw notANumber(cell, place());
    throw new DeskError(`${place()}: found ${quoteCell(cell)}. Mend that cell, or blank it to leave its row out.`);
  }
  const value =
    applyUnit(quantity.value, quantity.unit) / (kind.endsWith("spreads") && quantity.unit ? BASIS_POINT : 1);
  if (isAllowed(value, kind)) return value;
  if (kind === "intensity-spreads") {
    throw new DeskError(
      `${place()}: found ${quoteCell(cell)}, and a spread must be positive. Write one above 0, or n/a to leave its row out.`,
    );
  }
  if (value === 0) return NaN;
  const cure = kind === "uniform" ? "Uniforms lie between 0 and 1" : `Its logarithm is taken, so ${kind} lie above 0`;
  throw new DeskError(`${place()}: found ${quoteCell(cell)}. ${cure}: correct it, or check data=.`);
}

/** NaN marks a gap. Only a return can be a true 0: elsewhere it is a blank, as Excel may pass it. */
function readSeries(cells: readonly Cell[], kind: SeriesKind, placeOf: (index: number) => string): Float64Array {
  const mark = decimalMarkOf(cells);
  if (cells.length > 1 && cells.every(isWord)) {
    throw new DeskError(
      `${placeOf(0)}: found ${quoteCell(cells[0])} and more text below. Select only a column of dates, then one column of numbers for each series.`,
    );
  }
  const values = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    const isPlain = typeof cell === "number" && isAllowed(cell, kind);
    values[i] = isPlain ? cell : readValue(cell, parseQuantity(cell, mark), kind, () => placeOf(i));
  }
  return values;
}

function tooManyGaps(
  series: readonly Float64Array[],
  labels: readonly string[],
  kept: number,
  argument: string,
): DeskError {
  const gaps = series.map((values) => values.filter(Number.isNaN).length);
  const worst = gaps.indexOf(Math.max(...gaps));
  return new DeskError(
    `${argument}: too few rows are complete, ${kept} of ${series[0].length}, as a row with a gap is left out. ` +
      `${shorten(labels[worst])} has ${gaps[worst]} gaps: fill them, or remove that series.`,
  );
}

/**
 * One column a series, with or without a header and a leading column of dates, which put the rows in order.
 * Spreads stay in basis points. `argument` opens every message.
 */
export function readHistory(range: Range, kind: SeriesKind, argument: string): History {
  const { grid, timeColumn, seriesColumns, ...layout } = layOutHistory(range, argument);
  const labels = layout.labels ?? numberedLabels(seriesColumns.length);
  const isBlank = (row: number): boolean =>
    timeColumn !== undefined && grid[row].every((cell) => cell === 0 || isMissing(cell));
  const rows = layout.rows.filter((row) => !isBlank(row));
  const lines = rows.map((row) => grid[row]);
  const cellsOf = (column: number): Cell[] => lines.map((line) => line[column]);
  const placeOf = (index: number): string => `${argument}, row ${rows[index] + 1}`;

  const times = timeColumn === undefined ? undefined : readTimeOrder(cellsOf(timeColumn), placeOf);
  const written = seriesColumns.map((column, j) =>
    readSeries(cellsOf(column), kind, (index) => `${placeOf(index)}, ${shorten(labels[j])}`),
  );
  const hasGap = new Uint8Array(rows.length);
  for (const values of written) for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) hasGap[i] = 1;
  const kept = (times?.order ?? rows.map((_, index) => index)).filter((index) => !hasGap[index]);
  if (kept.length < FEW_ROWS && 2 * kept.length < rows.length)
    throw tooManyGaps(written, labels, kept.length, argument);

  const dates = times?.dates;
  return {
    labels,
    labelled: layout.labels !== undefined,
    series: written.map((values) => valuesAt(kept, values)),
    dates: dates && kept.map((index) => dates[index]),
  };
}
