import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { type Cell, isErrorCell, isMissing, numberIn, quoteCell, type Range } from "../cell";
import { applyUnit, BASIS_POINT, type DecimalMark, decimalMarkOf, notANumber, parseQuantity } from "../numbers";
import { GLANCE, isWord, withoutCurrency } from "./evidence";
import { forEachWithPauses } from "./pauses";
import { type DataKind, type HistorySettings, isLevels } from "./settings";

/** A level below this is a zero in all but name, and a ratio to it could overflow. */
const LEAST_LEVEL = 1e-250;

const isAllowed = (value: number, kind: DataKind): boolean =>
  isLevels(kind) ? value > LEAST_LEVEL : kind !== "uniform" || (value > 0 && value < 1);

/** NaN marks a gap. Only a change can be a true 0: elsewhere it is a blank, as Excel may pass it. */
function readValue(
  cell: Cell,
  mark: DecimalMark,
  { kind, needsEveryRow }: HistorySettings,
  place: () => string,
): number {
  const quantity = parseQuantity(withoutCurrency(cell), mark);
  if (!quantity) {
    if (isMissing(cell)) return NaN;
    if (!isErrorCell(cell)) throw notANumber(withoutCurrency(cell), place());
    throw new DeskError(`${place()}: found ${quoteCell(cell)}. Mend that cell, or write n/a to leave its row out.`);
  }
  const value =
    applyUnit(quantity.value, quantity.unit) / (kind.startsWith("spread") && quantity.unit ? BASIS_POINT : 1);
  if (isAllowed(value, kind)) return value;
  if (needsEveryRow) {
    throw new DeskError(
      `${place()}: found ${quoteCell(cell)}, and a spread must be positive. Write one above 0, or n/a to leave its row out.`,
    );
  }
  if (value === 0) return NaN;
  const cure = kind === "uniform" ? "Uniforms lie between 0 and 1" : `Its logarithm is taken, so ${kind} lie above 0`;
  throw new DeskError(`${place()}: found ${quoteCell(cell)}. ${cure}: correct it, or check data=.`);
}

/** The numbers of one column, in these rows. `placeOf` opens a message about one of the rows. */
export function* readValues(
  { grid, rows, column }: { grid: Range; rows: readonly number[]; column: number },
  settings: HistorySettings,
  placeOf: (row: number) => string,
): Steps<Float64Array> {
  if (rows.length > 1 && rows.slice(0, GLANCE).every((row) => isWord(grid[row][column]))) {
    throw new DeskError(
      `${placeOf(rows[0])}: found ${quoteCell(grid[rows[0]][column])} and more text below. ` +
        "A series is a column of numbers, and dates are written as 2024-03-20.",
    );
  }
  const values = new Float64Array(rows.length);
  const unread: number[] = [];
  let mark: DecimalMark;
  yield* forEachWithPauses(rows.length, (i) => {
    const cell = grid[rows[i]][column];
    if (typeof cell === "number" && isAllowed(cell, settings.kind)) values[i] = numberIn(cell);
    else {
      const own = decimalMarkOf([withoutCurrency(cell)]);
      if (own) mark = mark === undefined || mark === own ? own : "mixed";
      unread.push(i);
    }
  });
  yield* forEachWithPauses(unread.length, (k) => {
    const row = rows[unread[k]];
    values[unread[k]] = readValue(grid[row][column], mark, settings, () => placeOf(row));
  });
  return values;
}
