import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, isMissing, numberIn, quoteCell, type Range } from "../cell";
import { parseQuantity, readNumber } from "../numbers";
import { labelKey } from "../portfolio/labels";
import type { Subject } from "../reading/notebook";
import { isWord, readDistinctLabels } from "./block";
import { squash } from "./keys";
import type { ByName } from "./stated";

const MOST_NAMES = 2000;
/** The corner of a matrix that is enough to see how it was read. */
const MOST_SHOWN = 10;
const ROUNDING = 1e-8;

/** Whether the cells count from 0 or from 1. */
export function isNumbering(cells: readonly Cell[]): boolean {
  const numbers = cells.map((cell) => parseQuantity(cell)?.value);
  return [0, 1].some((first) => numbers.every((value, i) => value === first + i));
}

const hasHeading = (block: Range): boolean => block[0].slice(1).some(isWord);

/** Without a first column that only numbers the rows. One under numbered columns stays, as they may be names. */
function withoutRowNumbers(block: Range): Range {
  const [[corner, ...top], ...below] = block;
  const isHeaded = hasHeading(block) && (isWord(corner) || isBlankOrZero(corner));
  const side = (isHeaded ? below : block).map(([first]) => first);
  const hasSpareColumn = side.length > 1 && top.length >= side.length && (isHeaded || top.length === side.length);
  const areLabels = isHeaded && side.some((cell) => top.some((label) => String(label) === String(cell)));
  return hasSpareColumn && !areLabels && isNumbering(side) ? block.map((row) => row.slice(1)) : block;
}

/** Takes the labels off: above, to the left, both or neither. Rows are put in the order of the columns. */
function withoutLabels(written: Range, where: string): { labels: string[] | undefined; body: Range } {
  const block = withoutRowNumbers(written);
  const [height, width] = [block.length, block[0].length];
  const [top, ...below] = block;
  const side = block.map((row) => row[0]);
  const hasBoth = [top, side].every((line) => line.slice(1).some((cell) => isWord(cell) && !isMissing(cell)));
  if (height === width + 1 && top.some(isWord) && !hasBoth) {
    return { labels: readDistinctLabels(top, where), body: below };
  }
  if (width === height + 1 && side.some(isWord) && !hasBoth) {
    return { labels: readDistinctLabels(side, where), body: block.map((row) => row.slice(1)) };
  }
  if (height !== width) {
    throw new DeskError(
      `${where}: found ${height} rows by ${width} columns, but a correlation matrix is square. Select all of it, and no totals or other columns.`,
    );
  }
  if (height === 1 || !(isWord(top[0]) || isBlankOrZero(top[0]))) return { labels: undefined, body: block };

  if (isNumbering(top.slice(1)) && side.slice(1).every(isWord)) {
    return { labels: readDistinctLabels(side.slice(1), where), body: below.map((row) => row.slice(1)) };
  }
  const labels = readDistinctLabels(top.slice(1), where);
  const rows = new Map(readDistinctLabels(side.slice(1), where).map((label, i) => [labelKey(label), below[i]]));
  const body = labels.map((label) => {
    const row = rows.get(labelKey(label));
    if (row) return row.slice(1);
    throw new DeskError(`${where}: the matrix has a column ${label} but no such row. Label both sides alike.`);
  });
  return { labels, body };
}

/** A square matrix of numbers, labelled or not. One triangle left blank is mirrored from the other. */
function readSquareMatrix(block: Range, where: string): ByName<readonly number[]> {
  if (block.length > MOST_NAMES + 1) {
    throw new DeskError(`${where}: the matrix has ${block.length} rows. The limit is 2,000 names.`);
  }
  if (["tau", "spearman"].includes(squash(block[0][0]))) {
    throw new DeskError(
      `${where}: found a matrix of rank correlations, which are not a copula's. Use COPULA.FIT with method=kendall.`,
    );
  }
  const { labels, body } = withoutLabels(block, where);
  const isUpperBlank = body.every((row, i) => row.every((cell, j) => j <= i || isBlankOrZero(cell)));
  const isLowerBlank = body.every((row, i) => row.every((cell, j) => j >= i || isBlankOrZero(cell)));
  const entries = body.map((row, i) =>
    row.map((written, j) => {
      const cell = (j > i ? isUpperBlank : isLowerBlank) && !isBlankOrZero(body[j][i]) ? body[j][i] : written;
      if (typeof cell === "number") return numberIn(cell);
      if (cell === null && body[j][i] === 0) return 0;
      return readNumber(cell, `${where}: ${pairName(labels, i, j)} of the matrix`);
    }),
  );
  const isPercent = entries.every((row, i) => row[i] === 100);
  return { labels, entries: isPercent ? entries.map((row) => row.map((x) => x / 100)) : entries };
}

function pairName(labels: readonly string[] | undefined, row: number, column: number): string {
  return labels ? `row ${labels[row]}, column ${labels[column]}` : `row ${row + 1}, column ${column + 1}`;
}

export const ROUGH_MATRIX: Subject<ByName<readonly number[]>> = {
  *facts({ labels, entries }) {
    yield { item: "Matrix", value: entries.length, unit: "names", note: labels ? undefined : "It has no labels." };
    const nameOf = (place: number): string => labels?.[place] ?? `Name ${place + 1}`;
    const size = Math.min(entries.length, MOST_SHOWN);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) yield { name: nameOf(i), item: nameOf(j), value: entries[i][j] };
  },
};

/** A matrix to be repaired, which may break every rule but must still be recognisable as correlations. */
export function readRoughCorrelations(block: Range, where: string): ByName<readonly number[]> {
  const matrix = readSquareMatrix(block, where);
  matrix.entries.forEach((row, i) => {
    const j = row.findIndex((value, column) => (column === i ? Math.abs(value - 1) > 0.5 : Math.abs(value) > 2));
    if (j < 0) return;
    throw new DeskError(
      `${where}: ${pairName(matrix.labels, i, j)} is ${row[j]}, which is far from any correlation matrix. ` +
        "Give correlations as fractions with 1 on the diagonal, not covariances.",
    );
  });
  return matrix;
}

/** Symmetric, with a unit diagonal and entries from −1 to 1. Definiteness waits until it is cut to the names. */
export function readCorrelationMatrix(block: Range, where: string): ByName<readonly number[]> {
  const { labels, entries } = readSquareMatrix(block, where);
  const fault = (i: number, j: number, why: string): DeskError =>
    new DeskError(
      `${where}: ${pairName(labels, i, j)} of the matrix is ${quoteCell(entries[i][j])}, but ${why}. ` +
        "Correct it, or repair the matrix with COPULA.NEAREST.",
    );
  const exact = entries.map((row, i) =>
    row.map((value, j) => {
      if (i === j && Math.abs(value - 1) > ROUNDING) throw fault(i, j, "a correlation matrix has 1 on its diagonal");
      if (Math.abs(value) > 1 + ROUNDING) throw fault(i, j, "a correlation lies from -1 to 1");
      if (Math.abs(value - entries[j][i]) > ROUNDING) {
        throw fault(i, j, `its mirror image is ${entries[j][i]}, and a correlation matrix is symmetric`);
      }
      return i === j ? 1 : Math.max(-1, Math.min(1, (value + entries[j][i]) / 2));
    }),
  );
  return { labels, entries: exact };
}
