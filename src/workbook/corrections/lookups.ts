import type { BaseFunction } from "@univerjs/engine-formula";
import { type Cell, type Range, isErrorCell, transpose } from "../../cells/cell";
import { arrayOf } from "../host/values";
import { compare, toBoolean, toNumber } from "./coercion";
import {
  Executor,
  NOT_AVAILABLE,
  type Variant,
  WRONG_REFERENCE,
  WRONG_VALUE,
  gridOf,
  isReference,
  overCells,
  sizeOf,
  variantOf,
} from "./executor";
import { matcher, orderOf } from "./matching";

type Line = readonly Cell[];

const firstColumns = new WeakMap<Range, Line>();

function firstColumn(grid: Range): Line {
  return (
    firstColumns.get(grid) ??
    firstColumns
      .set(
        grid,
        grid.map(([cell]) => cell),
      )
      .get(grid)!
  );
}

/** The cells of one row or one column. */
function lineOf(grid: Range): Line | undefined {
  return grid.length === 1 ? grid[0] : grid[0].length === 1 ? firstColumn(grid) : undefined;
}

/** The last cell that is not past `wanted`, by halving as Excel does, which steps over cells of other types. */
function lastUpTo(line: Line, wanted: Cell, direction: number): number {
  let [low, high, found] = [0, line.length - 1, -1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    let at = middle;
    while (at <= high && orderOf(line[at], wanted) === undefined) at++;
    const order = at > high ? 1 : direction * orderOf(line[at], wanted)!;
    if (order > 0) high = middle - 1;
    else if (order < 0) [found, low] = [at, at + 1];
    else {
      while (at < high && orderOf(line[at + 1], wanted) === 0) at++;
      return at;
    }
  }
  return found;
}

/** As MATCH counts `kind`. -1 where there is none. */
const position = (line: Line, wanted: Cell, kind: number): number =>
  kind === 0 ? line.findIndex(matcher(wanted, true)) : lastUpTo(line, wanted ?? 0, Math.sign(kind));

/** As XMATCH counts its modes. On sorted cells, which its halving needs, a search in order finds the same. */
function modernPosition(line: Line, wanted: Cell, mode: number, direction: number): number {
  const isExact = wanted === null ? (cell: Cell): boolean => cell === null : matcher(wanted, mode === 2);
  const exact = direction === -1 ? line.findLastIndex(isExact) : line.findIndex(isExact);
  if (exact >= 0 || Math.abs(mode) !== 1 || isErrorCell(wanted)) return exact;
  let [best, bestCell]: [number, Cell] = [-1, null];
  for (const [at, cell] of line.entries()) {
    if (cell === null || isErrorCell(cell) || mode * compare(cell, wanted) < 0) continue;
    const order = best < 0 ? -1 : mode * compare(cell, bestCell as typeof cell);
    if (order < 0 || (order === 0 && direction === -1)) [best, bestCell] = [at, cell];
  }
  return best;
}

/** Looks up each of the wanted values, with each of the numbers that set the search. Errors in them pass on. */
function forEachWanted(
  [wanted, ...settings]: readonly Variant[],
  caller: BaseFunction,
  look: (wanted: Cell, ...settings: number[]) => Variant,
): Variant {
  return overCells([wanted, ...settings].map(gridOf), ([cell, ...written]) => {
    const numbers = written.map((one) =>
      toNumber(typeof one === "string" && /^[a-z]/i.test(one) ? toBoolean(one) : one, caller),
    );
    const error = [cell, ...numbers].find(isErrorCell);
    return error ? variantOf(error) : look(cell, ...(numbers as number[]));
  });
}

const ONE = variantOf(1);
const orDefault = (given: Variant | undefined, usual: number): Variant =>
  given === undefined || (!isReference(given) && given.isNull()) ? variantOf(usual) : given;
const counted = (at: number): Variant => variantOf(at < 0 ? NOT_AVAILABLE : at + 1);

function tableLookup(name: "VLOOKUP" | "HLOOKUP"): Executor {
  return new Executor(name, ([wanted, table, index, isSorted = ONE], caller) => {
    if (table.isError()) return table;
    const grid = gridOf(table);
    const [keys, depth] = name === "VLOOKUP" ? [firstColumn(grid), grid[0].length] : [grid[0], grid.length];
    return forEachWanted([wanted, index, isSorted], caller, (cell, number, sorted) => {
      const across = Math.trunc(number) - 1;
      const at = position(keys, cell, sorted === 0 ? 0 : 1);
      if (at < 0) return variantOf(NOT_AVAILABLE);
      if (across < 0 || across >= depth) return variantOf(across < 0 ? WRONG_VALUE : WRONG_REFERENCE);
      return variantOf(name === "VLOOKUP" ? grid[at][across] : grid[across][at]);
    });
  });
}

function lookup([wanted, source, results]: Variant[], caller: BaseFunction): Variant {
  const failed = [source, results].find((one) => one?.isError());
  if (failed) return failed;
  const grid = gridOf(source);
  const lines = grid[0].length > grid.length ? grid : transpose(grid);
  const answers = results ? lineOf(gridOf(results)) : lines.at(-1);
  return forEachWanted([wanted], caller, (cell) => {
    const answer = answers?.[position(lines[0], cell, 1)];
    return variantOf(answer === undefined ? NOT_AVAILABLE : answer);
  });
}

/** A row or a column of a range is a range still. */
function sliceOf(source: Variant, at: number, isRow: boolean, caller: BaseFunction): Variant {
  if (!isReference(source)) {
    const cells = isRow ? [gridOf(source)[at]] : gridOf(source).map((row) => [row[at]]);
    return arrayOf(cells.map((row) => row.map(variantOf)));
  }
  const range = source.getRangePosition();
  const [row, column] = [range.startRow + at, range.startColumn + at];
  return caller.createReferenceObject(source, {
    ...range,
    rangeType: undefined,
    ...(isRow ? { startRow: row, endRow: row } : { startColumn: column, endColumn: column }),
  });
}

function modernLookup([wanted, source, results, otherwise, mode, direction]: Variant[], caller: BaseFunction): Variant {
  const failed = [source, results].find((one) => one.isError());
  if (failed) return failed;
  const grid = gridOf(source);
  const line = lineOf(grid);
  const isDown = grid[0].length === 1 && sizeOf(results)[0] === grid.length;
  if (!line || (!isDown && (grid.length > 1 || sizeOf(results)[1] !== line.length))) return variantOf(WRONG_VALUE);
  const isOmitted = !otherwise || (!isReference(otherwise) && otherwise.isNull());
  return forEachWanted([wanted, orDefault(mode, 0), orDefault(direction, 1)], caller, (cell, how, way) => {
    if (![-1, 0, 1, 2].includes(how)) return variantOf(WRONG_VALUE);
    const at = modernPosition(line, cell, how, way);
    if (at >= 0) return sliceOf(results, at, isDown, caller);
    return isOmitted ? variantOf(NOT_AVAILABLE) : otherwise;
  });
}

/** Univer's own take `*` for a wildcard where Excel does not, find blanks, and stop at the first of equal keys. */
export const lookupFunctions = (): Executor[] => [
  tableLookup("VLOOKUP"),
  tableLookup("HLOOKUP"),
  new Executor("LOOKUP", lookup),
  new Executor("XLOOKUP", modernLookup),
  new Executor("MATCH", ([wanted, source, kind = ONE], caller) => {
    if (source.isError()) return source;
    const line = lineOf(gridOf(source)) ?? [];
    return forEachWanted([wanted, kind], caller, (cell, how) => counted(position(line, cell, how)));
  }),
  new Executor("XMATCH", ([wanted, source, mode, direction], caller) => {
    if (source.isError()) return source;
    const line = lineOf(gridOf(source));
    return forEachWanted([wanted, orDefault(mode, 0), orDefault(direction, 1)], caller, (cell, how, way) =>
      line && [-1, 0, 1, 2].includes(how) ? counted(modernPosition(line, cell, how, way)) : variantOf(WRONG_VALUE),
    );
  }),
];
