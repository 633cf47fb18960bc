import { SMALLEST_TAIL } from "../../engine/copulas/points";
import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range, withCommas } from "../cell";
import { isWord, readDistinctLabels } from "../copula/block";
import type { CopulaNames } from "../copula/stated";
import { numberedLabels } from "../copula/write";
import { readNumber } from "../numbers";
import { note, type Subject } from "../reading/notebook";
import { MOST_RESULT_CELLS } from "../shape";

const MOST_DIMENSIONS = 2000;

/** The `points` argument, whose columns are the names that a copula joins. */
export interface UnitPoints extends CopulaNames {
  readonly columns: readonly Float64Array[];
}

const POINTS: Subject<UnitPoints> = {
  *facts({ columns, labels, labelled }) {
    yield { item: "Points", value: columns[0].length };
    yield { item: "Names", value: labels.length, note: labelled ? undefined : "They have no labels, so order counts." };
    for (const [j, name] of labels.entries()) yield { name, item: "First", value: columns[j][0] };
  },
};

/** Where points may lie. */
interface Region {
  /** In words that follow "a number". */
  readonly allowed: string;
  allows(u: number): boolean;
  isBlank(cell: Cell): boolean;
}

const INTERIOR: Region = {
  allowed: `from ${SMALLEST_TAIL} to below 1`,
  allows: (u) => u >= SMALLEST_TAIL && u < 1,
  isBlank: isBlankOrZero,
};
const CUBE: Region = { allowed: "from 0 to 1", allows: (u) => u >= 0 && u <= 1, isBlank: (cell) => cell === null };

export const readInteriorPoints = (range: Range): UnitPoints => readPoints(range, INTERIOR);
export const readCubePoints = (range: Range): UnitPoints => readPoints(range, CUBE);

/** One point a row, under an optional header. A single column is one point. */
function readPoints(range: Range, { allowed, allows, isBlank }: Region): UnitPoints {
  const block = range[0].length === 1 ? [range.flat().filter((cell) => !isBlank(cell))] : range;
  const width = block.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => !isBlank(cell)) + 1), 0);
  const header = width > 0 && block[0].slice(0, width).every(isWord) ? block[0].slice(0, width) : undefined;
  const first = header ? 1 : 0;
  const rows = block.slice(first, block.findLastIndex((row) => !row.every(isBlank)) + 1);
  if (width < 2 || rows.length === 0) {
    throw new DeskError(`points: found no point. Give a row of two or more numbers ${allowed}.`);
  }
  if (rows.length > MOST_RESULT_CELLS || width > MOST_DIMENSIONS) {
    throw new DeskError(
      `points: the limit is ${withCommas(MOST_RESULT_CELLS)} rows of ${withCommas(MOST_DIMENSIONS)} columns. Select fewer.`,
    );
  }
  const columns = Array.from({ length: width }, (_, j) =>
    Float64Array.from(rows, (row, i) => {
      const cell = row[j];
      const place = (): string => `points, row ${first + i + 1}, column ${j + 1}`;
      const u = typeof cell === "number" ? cell : readNumber(cell, place());
      if (allows(u)) return u;
      throw new DeskError(`${place()}: found ${quoteCell(cell)}. Write a number ${allowed}.`);
    }),
  );
  const labels = header ? readDistinctLabels(header, "points") : numberedLabels(width);
  return note(range, POINTS, { columns, labels, labelled: header !== undefined, argument: "range of points" });
}
