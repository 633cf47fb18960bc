// The two passes over all points that each step of a full matrix's fit makes, by the kernels.
import type { Distances } from "../../copulas/elliptical/density";
import type { Address } from "../../kernels/exports";
import { openWorkspace } from "../../kernels/load";
import type { Workspace } from "../../kernels/workspace";
import { addMultiple, type Matrix, symmetricOf } from "../../math/matrix";
import type { Steps } from "../../steps";

/** The kernels take points in groups of this many. */
const GROUP = 8;
/** A batch has at most this many points, and otherwise about this many values, which stay in the processor's cache. */
const MOST_POINTS = 2048;
const VALUES_PER_BATCH = 32_768;

const wholeGroups = (points: number): number => GROUP * Math.ceil(points / GROUP);
const batchSize = (series: number): number => wholeGroups(Math.min(MOST_POINTS, VALUES_PER_BATCH / series));
const rowStart = (row: number): number => (row * (row + 1)) / 2;

/** `count` points from `start` of each column, filled up to whole groups with zeros. */
function storePoints(workspace: Workspace, columns: readonly Float64Array[], start: number, count: number): Address {
  const width = wholeGroups(count);
  const address = workspace.reserve(columns.length * width);
  const { doubles } = workspace;
  columns.forEach((column, j) => {
    const at = address / 8 + j * width;
    doubles.set(column.subarray(start, start + count), at);
    doubles.fill(0, at + count, at + width);
  });
  return address;
}

/** For the matrix L Lᵀ. */
export function* distancesUnder(columns: readonly Float64Array[], lower: Matrix): Steps<Distances> {
  const [size, rows, batch] = [columns.length, columns[0].length, batchSize(columns.length)];
  const packed = new Float64Array(rowStart(size));
  let logDeterminant = 0;
  lower.forEach((row, i) => {
    for (let j = 0; j < i; j++) packed[rowStart(i) + j] = row[j];
    packed[rowStart(i) + i] = 1 / row[i];
    logDeterminant += 2 * Math.log(row[i]);
  });
  const squares = new Float64Array(rows);
  for (let start = 0; start < rows; start += batch) {
    if (start > 0) yield;
    const [workspace, count] = [openWorkspace(), Math.min(batch, rows - start)];
    const [series, out] = [storePoints(workspace, columns, start, count), workspace.reserve(wholeGroups(count))];
    workspace.kernels.sumWhitenedSquares(series, size, wholeGroups(count), workspace.store(packed), out);
    squares.set(workspace.view(out, count), start);
  }
  return { squares, logDeterminant };
}

/** The mean of w x xᵀ over the points. */
export function* scatterOf(columns: readonly Float64Array[], weights: Float64Array): Steps<Matrix> {
  const [size, rows, batch] = [columns.length, columns[0].length, batchSize(columns.length)];
  const packed = new Float64Array(rowStart(size));
  for (let start = 0; start < rows; start += batch) {
    if (start > 0) yield;
    const [workspace, count] = [openWorkspace(), Math.min(batch, rows - start)];
    const [series, own] = [columns, [weights]].map((values) => storePoints(workspace, values, start, count));
    const [work, out] = [workspace.reserve(wholeGroups(count)), workspace.reserve(packed.length)];
    workspace.kernels.sumScatter(series, size, wholeGroups(count), own, work, out);
    addMultiple(packed, 1 / rows, workspace.view(out, packed.length));
  }
  return symmetricOf(size, (i, j) => packed[rowStart(Math.max(i, j)) + Math.min(i, j)]);
}
