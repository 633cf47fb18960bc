// Desktop Excel passes a blank cell as 0. Only the workbook can tell the two apart.
import { TYPED_ZERO } from "../cells/cell";
import { type Area, areaAt, bandsOf, localAddress, moved, parseAddress, withBothEnds } from "../taskpane/area";
import { ask } from "./questions";

type Matrix = unknown[][];

/** Up to this many cells are asked about as they are. Of more, most may lie beyond the sheet's used area. */
const FEW_CELLS = 2000;

/** A 0 in a cell with a number format may arrive as an object. */
const isZero = (cell: unknown): boolean =>
  cell === 0 || (typeof cell === "object" && (cell as { basicValue?: unknown } | null)?.basicValue === 0);

function holdsZero(argument: unknown): argument is Matrix {
  return Array.isArray(argument) && argument.some((row) => Array.isArray(row) && row.some(isZero));
}

const workbookOf = (address: string): string | undefined => /^'?[^[!]*\[(.*)\]/.exec(address)?.[1];

/** Where the matrix lies. Undefined if it is no plain reference within the workbook of the calling cell. */
function areaOf(matrix: Matrix, address: string, caller: string): Area | undefined {
  if (workbookOf(address) !== undefined && workbookOf(address) !== workbookOf(caller)) return undefined;
  const area = parseAddress(withBothEnds(address), parseAddress(caller)?.sheet);
  return area?.sheet && area.rows === matrix.length && area.columns === matrix[0].length ? area : undefined;
}

/** The smallest part of `area` that holds the zeros of `matrix` which lie in `within`. */
function areaOfZeros(matrix: Matrix, area: Area, within: Area): Area | undefined {
  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  const lastRow = Math.min(area.rows, within.row + within.rows - area.row);
  const lastColumn = Math.min(area.columns, within.column + within.columns - area.column);
  for (let row = Math.max(0, within.row - area.row); row < lastRow; row++) {
    for (let column = Math.max(0, within.column - area.column); column < lastColumn; column++) {
      if (!isZero(matrix[row][column])) continue;
      [top, left, bottom, right] = [Math.min(top, row), Math.min(left, column), row, Math.max(right, column)];
    }
  }
  return bottom < 0 ? undefined : areaAt(moved(area, top, left), bottom - top + 1, right - left + 1);
}

function askUsedArea(sheet: string): Promise<Area | undefined> {
  return ask(({ worksheets }) => {
    const used = worksheets.getItem(sheet).getUsedRange(true).load("address");
    return () => parseAddress(used.address);
  });
}

/** What a 0 from each cell stands for. A formula's stays in doubt, since `=A1` also gives 0 for a blank. */
function askMeanings(area: Area): Promise<(number | null)[][] | undefined> {
  return ask(({ worksheets }) => {
    const range = worksheets.getItem(area.sheet).getRange(localAddress(area)).load(["valueTypes", "formulas"]);
    return () =>
      range.valueTypes.map((types, row) =>
        types.map((type, column) => (type === "Empty" ? null : range.formulas[row][column] === 0 ? TYPED_ZERO : 0)),
      );
  }, area.rows * area.columns);
}

async function withBlanksIn(matrix: Matrix, area: Area): Promise<Matrix> {
  const used = area.rows * area.columns > FEW_CELLS ? await askUsedArea(area.sheet) : area;
  if (!used) return matrix;
  const zeros = areaOfZeros(matrix, area, used);
  const bands = await Promise.all((zeros ? bandsOf(zeros) : []).map(askMeanings));
  if (bands.includes(undefined)) return matrix;
  const meanings = bands.flatMap((band) => band!);
  const [top, left] = zeros ? [zeros.row - area.row, zeros.column - area.column] : [0, 0];
  return matrix.map((cells, row) =>
    cells.map((cell, column) => (isZero(cell) ? (meanings[row - top]?.[column - left] ?? null) : cell)),
  );
}

/** Whether there is anything for `withBlanks` to ask. */
export function mayHoldBlanks(args: readonly unknown[], { parameterAddresses }: CustomFunctions.Invocation): boolean {
  return args.some((argument, position) => parameterAddresses?.[position] && holdsZero(argument));
}

/** The arguments with null for each blank, and `TYPED_ZERO` for each 0 that was typed, as far as Excel can tell. */
export function withBlanks(args: readonly unknown[], invocation: CustomFunctions.Invocation): Promise<unknown[]> {
  const { address: caller = "", parameterAddresses = [] } = invocation;
  return Promise.all(
    args.map((argument, position) => {
      const address = parameterAddresses[position];
      const area = address && holdsZero(argument) && areaOf(argument, address, caller);
      return area ? withBlanksIn(argument as Matrix, area) : argument;
    }),
  );
}
