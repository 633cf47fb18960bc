// A table with its tenors down the side, rewritten with a row for each name.
import { type Cell, isBlankOrZero, quoteCell, type Range } from "../cell";
import { dateOrderOf, isDate, parseDate } from "../dates";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { passOver } from "../reading/notebook";
import { leaveOut, tableFault } from "../table/faults";
import { LOOSE } from "../table/layout";
import { holdsNumber } from "../table/locate";
import { isFilled } from "../table/summaries";
import { isLadder, parseTenor } from "../tenors";
import { HAZARD, NAME, NOTIONAL, PD, PORTFOLIO, TENOR, WEIGHT } from "./fields";
import { labelKey } from "./labels";
import { readSideColumns, refuseDoubtfulNames, type SideColumn } from "./side-columns";
import { type Axis, findAxis, isSorted, isTenorLike, numberIn, spellTenors } from "./tenor-axis";

const WHY = {
  time: "Beside the tenors, it holds times or dates, and no quotes.",
  rate: "It holds interest rates or discount factors, which only the rate argument takes.",
  unrelated: "Its header is a quantity that no curve needs, and no name.",
  text: "It holds text, and no quotes.",
  counter: "It numbers the rows or repeats their tenors.",
};

const fieldOf = ({ quantity }: SideColumn): typeof NAME | undefined =>
  quantity?.kind === "field" ? quantity.field : undefined;
const isQuoted = (column: SideColumn): boolean => !column.quantity || fieldOf(column)?.role === "essential";
const headsNames = (cell: Cell): boolean => {
  const heading = PORTFOLIO.recognise(cell);
  return heading?.field === NAME && heading.fit < LOOSE;
};
const varies = ({ cells }: SideColumn): boolean => new Set(cells.filter(isFilled)).size > 1;

/** The rows that have a tenor. A 0 is today in the first of them, and elsewhere a blank. */
function tenorRows({ grid, top, left }: Axis): number[] {
  const rows: number[] = [];
  for (let row = top + 1; row < grid.length; row++) {
    const cell = grid[row][left];
    const isToday = rows.length === 0 && parseQuantity(cell)?.value === 0 && holdsNumber(grid[row]);
    if (isToday || isTenorLike(cell) || isDate(cell)) rows.push(row);
  }
  return rows;
}

/** Whether the rows may as well be names, each with its own maturity. The plain reader then weighs that. */
function mayListNames(axis: Axis, columns: readonly SideColumn[], lengths: readonly number[]): boolean {
  const own = columns.filter((column) => isQuoted(column) && column.name === undefined).map(fieldOf);
  if (own.length === 0) return false;
  const isLoanTerm =
    /matur|term/i.test(String(axis.grid[axis.top][axis.left])) &&
    own.every((field) => field === PD || field === HAZARD);
  if (isLoanTerm && !(isLadder(lengths) && columns.every(({ position }) => position > axis.left))) return true;
  return columns.some((column) => {
    if (column.name !== undefined) return !isSorted(lengths);
    return varies(column) && (column.quantity?.kind === "text" || [NOTIONAL, WEIGHT].includes(fieldOf(column)!));
  });
}

/** Another table may stand beyond a blank column. If it has tenors and quotes of its own, it cannot just be dropped. */
function ownColumns(
  { grid, left }: Axis,
  rows: readonly number[],
  columns: readonly SideColumn[],
): readonly SideColumn[] {
  const isBlankBefore = (at: number): boolean =>
    columns[at].position > Math.max(left, columns[at - 1]?.position ?? 0) + 1;
  const end = columns.findIndex((column, at) => {
    if (!isBlankBefore(at) || !columns.slice(0, at).some(isQuoted)) return false;
    if (column.quantity?.kind !== "time")
      return columns.slice(0, at).every(({ name }) => name === undefined) && !fieldOf(column);
    return rows.some((row) => grid[row][column.position] !== grid[row][left]);
  });
  if (end < 0) return columns;
  const quoted = columns[end].quantity?.kind === "time" && columns.slice(end).find(isQuoted);
  if (!quoted) return columns.slice(0, end);
  throw tableFault(
    "portfolio",
    `${quoteCell(quoted.header)} has tenors of its own. Give all names one column of tenors, or select one table.`,
  );
}

/** The one value that a column such as Recovery gives at every tenor. */
function onlyValue({ header, cells }: SideColumn): Cell {
  const [first = null, other] = new Set(cells.filter(isFilled));
  if (other === undefined) return first;
  throw tableFault(
    "portfolio",
    `${quoteCell(header)} is ${quoteCell(first)} at one tenor and ${quoteCell(other)} at another, but a name has only one. Make them agree, or ${leaveOut(header)}.`,
  );
}

/** Rows such as `Recovery`, under the tenors or above them, which have a value for each name. */
function termRows({ grid, top, left }: Axis, rows: readonly number[], columns: readonly SideColumn[]): number[] {
  const tenors = new Set(rows);
  return grid.flatMap((cells, row) => {
    if (row === top || tenors.has(row)) return [];
    const heading = PORTFOLIO.recognise(cells[left]);
    if (row < top) return heading && heading.fit < LOOSE && !heading.field.role && holdsNumber(cells) ? row : [];
    if (!isBlankOrZero(cells[left]))
      return heading?.field === TENOR || (row < rows[0] && !holdsNumber(cells) && !heading) ? [] : row;
    const stray = columns.find((column) => isQuoted(column) && numberIn(cells[column.position]) !== undefined);
    if (!stray) return [];
    throw tableFault(
      "portfolio",
      `found ${quoteCell(cells[stray.position])} under ${quoteCell(stray.header)}, with no tenor. Write one beside it, or leave the row out.`,
    );
  });
}

function byName(axis: Axis, columns: readonly SideColumn[], tenors: readonly Cell[], terms: readonly number[]): Range {
  const { grid, left } = axis;
  const groups = new Map<unknown, SideColumn[]>();
  for (const column of columns) {
    const key = column.name && column.quantity ? labelKey(column.name) : column.name === undefined ? undefined : column;
    const plain = columns.find((other) => !other.quantity && other.name && labelKey(other.name) === key);
    groups.set(plain ?? key, [...(groups.get(plain ?? key) ?? []), column]);
  }
  const shared = groups.size > 1 ? (groups.get(undefined) ?? []) : [];
  if (groups.size > 1) groups.delete(undefined);
  const headers = new Map<string, Cell>([["name", NAME.title]]);
  const names = [...groups.values()].map((own) => {
    const cells = new Map<string, Cell>([["name", own[0].name || null]]);
    const put = (header: Cell, cell: Cell): void => {
      const key = labelKey(String(header));
      if (cells.has(key))
        throw tableFault(
          "portfolio",
          `one name has ${quoteCell(header)} twice. Head each name's columns by that name.`,
        );
      if (!headers.has(key)) headers.set(key, header);
      cells.set(key, cell);
    };
    for (const column of [...own, ...shared]) {
      const kind = column.quantity?.kind === "field" ? column.quantity.header : "";
      if (isQuoted(column)) tenors.forEach((tenor, i) => put(`${kind} ${String(tenor)}`.trim(), column.cells[i]));
      else put(kind, onlyValue(column));
    }
    for (const row of terms) {
      const values = groups.size > 1 ? own.map(({ position }) => grid[row][position]) : grid[row].slice(left + 1);
      put(grid[row][left], values.find((cell) => !isBlankOrZero(cell)) ?? values[0]);
    }
    return cells;
  });
  return [[...headers.values()], ...names.map((cells) => [...headers.keys()].map((key) => cells.get(key) ?? null))];
}

/** Undefined where the range is no such table, or where every column is plainly a name and the plain reader will do. */
export function withRowForEachName(range: Range, options: Options): Range | undefined {
  const axis = findAxis(range);
  if (!axis) return undefined;
  const { grid, top, left, corner, isTurned } = axis;
  const hasLabels = grid[top].some((cell, at) => at !== left && headsNames(cell));
  if (hasLabels || grid.some((cells, row) => row > top && headsNames(cells[left]))) return undefined;
  const rows = tenorRows(axis);
  const written = rows.map((row) => grid[row][left]);
  if (rows.length === 0 || new Set(written).size < rows.length) return undefined;
  const order = dateOrderOf(written);
  const lengths = written.map(
    (cell) => (parseTenor(cell) ?? 12 * (parseQuantity(cell)?.value ?? parseDate(cell, order) ?? NaN)) / 12,
  );
  const all = ownColumns(
    axis,
    rows,
    readSideColumns(
      axis,
      rows,
      lengths.map((years) => 12 * years),
    ),
  );
  if (mayListNames(axis, all, lengths)) return undefined;
  const columns = all.filter((column) => !column.quantity || fieldOf(column));
  const spellsAll =
    corner === "other" || (corner === "tenor" && isTenorLike(grid[top + 1][left]) && !written.some(isDate));
  if (!columns.some(isQuoted)) {
    if (all.length === 0 || corner !== "tenor") return undefined;
    throw tableFault(
      "portfolio",
      `beside the tenors is ${quoteCell(all[0].header)}, and no quote. Select a table of credit quotes, such as Tenor beside Spread, and check the order of the arguments.`,
    );
  }
  if (corner !== "other" || !isTurned) refuseDoubtfulNames(columns);
  if (spellsAll && all.every(({ quantity }) => !quantity)) return undefined;
  for (const { header, quantity } of all) {
    if (quantity && quantity.kind !== "field") passOver(range, header || "A column with no header", WHY[quantity.kind]);
  }
  const tenors = spellTenors(written, String(grid[top][left]), options).map((cell) =>
    parseQuantity(cell) ? "0M" : cell,
  );
  const terms = termRows(axis, rows, columns);
  const isTitle = (row: number): boolean =>
    isTurned
      ? !all.some(({ position }) => position === row)
      : !terms.includes(row) &&
        !(row === top - 1 && columns.some(({ name, header }) => name && !header.includes(name)));
  const titles = range.slice(0, isTurned ? left : top).filter((_, row) => isTitle(row));
  const table = byName(axis, columns, tenors, terms);
  const width = Math.max(table[0].length, range[0].length);
  const padded = (cells: readonly Cell[]): Cell[] => [...cells, ...new Array<Cell>(width - cells.length).fill(null)];
  return [...titles.map((cells) => cells.filter((cell) => !isBlankOrZero(cell))), ...table].map(padded);
}
