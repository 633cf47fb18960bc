import { ERROR_TYPE_SET, type BaseFunction, type ErrorType } from "@univerjs/engine-formula";
import { type Cell, type Range, isErrorCell } from "../../cells/cell";
import { COMPARISONS, compare, numberIn } from "./coercion";
import {
  DIVISION_BY_ZERO,
  Executor,
  type Variant,
  WRONG_VALUE,
  gridOf,
  isReference,
  overCells,
  sizeOf,
  variantOf,
} from "./executor";
import { matcher, orderOf } from "./matching";

type Test = (cell: Cell) => boolean;

function operandIn(text: string, caller: BaseFunction): Cell {
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text);
  if (ERROR_TYPE_SET.has(text.toUpperCase() as ErrorType)) return { error: text.toUpperCase() };
  return numberIn(text, caller) ?? text;
}

/** Reads a criterion such as `>=100`, `B*` or 3. */
function testOf(criterion: Cell, caller: BaseFunction): Test {
  const [, operator, text] = typeof criterion === "string" ? /^([<>]=|<>|[<>=])?(.*)$/s.exec(criterion)! : [];
  if (text === "" && operator === undefined) return (cell) => cell === null || cell === "";
  if (text === "" && (operator === "=" || operator === "<>")) return (cell) => (cell === null) === (operator === "=");
  const wanted = text === undefined ? (criterion ?? 0) : operandIn(text, caller);
  const isSame: Test =
    typeof wanted === "number"
      ? (cell) => typeof cell === "number" && compare(cell, wanted) === 0
      : matcher(wanted, true);
  if (operator === "<>") return (cell) => !isSame(cell);
  if (operator !== undefined && operator !== "=") return (cell) => COMPARISONS[operator](orderOf(cell, wanted) ?? NaN);
  // Text that reads as the number counts too, though only here.
  return (cell) =>
    isSame(cell) ||
    (typeof wanted === "number" && typeof cell === "string" && /\d/.test(cell) && numberIn(cell, caller) === wanted);
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

const SUMMARIES: Record<string, (numbers: number[]) => Cell> = {
  SUM: sum,
  AVERAGE: (numbers) => (numbers.length > 0 ? sum(numbers) / numbers.length : DIVISION_BY_ZERO),
  MAX: (numbers) => numbers.reduce((most, number) => Math.max(most, number), numbers[0] ?? 0),
  MIN: (numbers) => numbers.reduce((least, number) => Math.min(least, number), numbers[0] ?? 0),
};

/** COUNTIF, SUMIF and their kin. No sheet has a value below `usedRows()`, so `A:A` is not read to its end. */
export function criteriaFunctions(usedRows: () => number): Executor[] {
  /** `pairs` are ranges, each followed by its criterion. Without a `summary` the cells that meet them all are counted. */
  function select(pairs: readonly Variant[], caller: BaseFunction, summary?: string, source = pairs[0]): Variant {
    const [ranges, criteria] = [0, 1].map((side) => pairs.filter((_, i) => i % 2 === side));
    const failed = [source, ...ranges].find((range) => range.isError());
    if (failed) return failed;
    const [rows, columns] = sizeOf(ranges[0]);
    if (
      ranges.length !== criteria.length ||
      ranges.some((range) => String(sizeOf(range)) !== String([rows, columns]))
    ) {
      return variantOf(WRONG_VALUE);
    }
    const height = [source, ...ranges].every(isReference) ? Math.min(rows, usedRows()) : rows;
    // As in Excel, the cells that are summed take their shape from those that are tested.
    const read = (range: Variant): Range => {
      if (!isReference(range)) return gridOf(range);
      const { startRow, startColumn } = range.getRangePosition();
      const [endRow, endColumn] = [startRow + height - 1, startColumn + columns - 1];
      return gridOf(caller.createReferenceObject(range, { startRow, startColumn, endRow, endColumn }));
    };
    const [grids, values] = [ranges.map(read), read(source)];

    return overCells(criteria.map(gridOf), (cells) => {
      const tests = cells.map((criterion) => testOf(criterion, caller));
      const chosen: Cell[] = [];
      for (let row = 0; row < height; row++) {
        for (let column = 0; column < columns; column++) {
          if (tests.every((test, i) => test(grids[i][row][column]))) chosen.push(values[row]?.[column] ?? null);
        }
      }
      if (summary)
        return variantOf(
          chosen.find(isErrorCell) ?? SUMMARIES[summary](chosen.filter((cell) => typeof cell === "number")),
        );
      return variantOf(chosen.length + (tests.every((test) => test(null)) ? (rows - height) * columns : 0));
    });
  }

  return [
    new Executor("COUNTBLANK", ([range], caller) => select([range, variantOf("")], caller)),
    ...["COUNTIF", "COUNTIFS"].map((name) => new Executor(name, select)),
    ...["SUM", "AVERAGE"].map(
      (summary) =>
        new Executor(`${summary}IF`, ([range, criterion, source], caller) =>
          select([range, criterion], caller, summary, source),
        ),
    ),
    ...Object.keys(SUMMARIES).map(
      (summary) =>
        new Executor(`${summary}IFS`, ([source, ...pairs], caller) =>
          source.isError() || String(sizeOf(source)) === String(sizeOf(pairs[0]))
            ? select(pairs, caller, summary, source)
            : variantOf(WRONG_VALUE),
        ),
    ),
  ];
}
