import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose } from "../cell";
import { parseQuantity } from "../numbers";
import { type Heading, LOOSE } from "../table/layout";
import { parseTenor } from "../tenors";
import { NAME, PORTFOLIO, TENOR } from "./fields";

const MOST_ROWS_ABOVE = 50;
const MOST_COLUMNS_BEFORE = 4;
const LONGEST_CURVE_IN_YEARS = 30;

const numberIn = (cell: Cell): number | undefined => parseQuantity(cell)?.value || undefined;
const isTenorLike = (cell: Cell | undefined): boolean =>
  cell !== undefined && (numberIn(cell) !== undefined || parseTenor(cell) !== undefined);

export function noNameBeside(tenorHeader: string): DeskError {
  return new DeskError(`portfolio: there is a ${quoteCell(tenorHeader)} column and no Name. Add a Name to each row.`);
}

/** Tenors written as bare numbers, in the unit that their corner states. Unstated, they are years if not like months. */
export function spellTenors(cells: readonly Cell[], corner: string, unit: Heading["unit"]): Cell[] {
  const numbers = cells.flatMap((cell) => numberIn(cell) ?? []);
  const isStated = unit === "years" || unit === "months";
  const mayBeMonths = numbers.every((number) => number % 3 === 0) && numbers.some((number) => number >= 6);
  if (!isStated && (mayBeMonths || numbers.some((number) => number > LONGEST_CURVE_IN_YEARS))) {
    throw new DeskError(
      `portfolio: the tenors ${numbers.slice(0, 4).join(", ")} at ${quoteCell(corner)} have no unit. Write them as 6M and 5Y.`,
    );
  }
  return cells.map((cell) =>
    numberIn(cell) === undefined ? cell : `${numberIn(cell)}${unit === "months" ? "M" : "Y"}`,
  );
}

/** `grid` has its tenors across the row of the corner cell, and a row under them for each name. */
function headByTenor(grid: Range, top: number, left: number, corner: Heading): Range {
  const written = grid[top][left] as string;
  let headers = spellTenors(grid[top].slice(left + 1), written, corner.unit);
  const labels = grid.slice(top + 1).flatMap((row) => (isBlankOrZero(row[left]) ? [] : [row[left]]));
  const kind = labels.find((label) => {
    const heading = PORTFOLIO.recognise(label);
    return heading?.field.role === "essential" && heading.fit < LOOSE && !heading.bare;
  });
  if (kind !== undefined && corner.field === TENOR) {
    const hasOtherColumns = grid.slice(0, top).some((row) => row.filter((cell) => !isBlankOrZero(cell)).length > 2);
    if (labels.length > 1 || hasOtherColumns) throw noNameBeside(written);
    headers = headers.map((cell) => (parseTenor(cell) === undefined ? cell : `${kind as string} ${cell as string}`));
    grid = grid.map((row) => (row[left] === kind ? row.map((cell) => (cell === kind ? null : cell)) : row));
  }
  return grid.map((row, i) => (i === top ? [...row.slice(0, left), NAME.title, ...headers] : row));
}

/**
 * A table of curves whose corner says `Tenor`, or whose tenors are bare numbers, with the usual headers in their place.
 * Undefined where the range is no such table.
 */
export function withTenorHeaders(range: Range): Range | undefined {
  for (let row = 0; row < Math.min(range.length, MOST_ROWS_ABOVE); row++) {
    for (let column = 0; column < Math.min(range[0].length, MOST_COLUMNS_BEFORE); column++) {
      const corner = PORTFOLIO.recognise(range[row][column]);
      if (corner?.field === TENOR) {
        if (isTenorLike(range[row][column + 1])) return headByTenor(range, row, column, corner);
        if (isTenorLike(range[row + 1]?.[column])) return headByTenor(transpose(range), column, row, corner);
      } else if (corner?.field === NAME) {
        // 1, 2, 3 beside Name may as well number the names of a table on its side.
        const numbers = range[row].flatMap((cell) => numberIn(cell) ?? []);
        if (numbers.some((number, i) => number !== i + 1)) return headByTenor(range, row, column, corner);
      }
    }
  }
  return undefined;
}
