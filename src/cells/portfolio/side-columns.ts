// What each column is, beside tenors that run down the side.
import { type Cell, isBlankOrZero, isMissing, quoteCell } from "../cell";
import { isDate } from "../dates";
import { parseQuantity } from "../numbers";
import { leaveOut, tableFault } from "../table/faults";
import { isUnitOnly, splitHeader } from "../table/header-text";
import { holdsNumber } from "../table/locate";
import { parseTenor } from "../tenors";
import { NAME, PORTFOLIO, SPREAD } from "./fields";
import { labelKey } from "./labels";
import { mayBeTicker, type HeadedQuantity, quantityOf, splitName } from "./quantities";
import { type Axis, isAscending, numberIn } from "./tenor-axis";

export interface SideColumn {
  readonly position: number;
  /** Empty where it has none. */
  readonly header: string;
  /** One for each tenor. */
  readonly cells: readonly Cell[];
  /** Without a quantity it holds this name's spreads. Without a name its quantity is that of every name. */
  readonly name?: string;
  readonly quantity?: HeadedQuantity | { readonly kind: "text" | "counter" };
}

/** Discount factors, recoveries and probabilities lie below this, and whole curves of spreads do not. */
const LARGEST_FRACTION = 1.5;
const ORDINARY_SPREAD = 10;

const numbersOf = ({ cells }: SideColumn): number[] => cells.flatMap((cell) => numberIn(cell) ?? []);
const hasUnits = ({ cells }: SideColumn): boolean => cells.some((cell) => parseQuantity(cell)?.unit);
const largestOf = (column: SideColumn): number => numbersOf(column).reduce((a, b) => Math.max(a, b), -Infinity);
const textOf = (cell: Cell): string => (isBlankOrZero(cell) || typeof cell === "object" ? "" : String(cell).trim());

function looksLikeSpreads(column: SideColumn): boolean {
  return (hasUnits(column) || largestOf(column) > LARGEST_FRACTION) && new Set(column.cells).size > 1;
}

/** It numbers the rows, or repeats their tenors in years or months. */
function isCounter({ cells, header }: SideColumn, months: readonly number[]): boolean {
  const follows = (expected: (row: number) => number): boolean =>
    cells.every((cell, row) => typeof cell === "number" && Math.abs(cell - expected(row)) <= 0.02 * expected(row));
  if (cells.length < (header === "" ? 2 : 3)) return false;
  return [
    (row: number) => row,
    (row: number) => row + 1,
    (row: number) => months[row] / 12,
    (row: number) => months[row],
  ].some(follows);
}

function classify(
  column: SideColumn,
  months: readonly number[],
  isTicker: (column: SideColumn) => boolean,
): SideColumn {
  const { header, cells } = column;
  const quantity = isTicker(column) ? undefined : quantityOf(header);
  if (quantity) return { ...column, quantity };
  if (isCounter(column, months)) return { ...column, quantity: { kind: "counter" } };
  const filled = cells.filter((cell) => cell !== 0 && !isMissing(cell));
  const isText = filled.length > 0 && filled.every((cell) => typeof cell === "string" && !parseQuantity(cell, "."));
  if (!isText) return { ...column, name: header };
  return {
    ...column,
    quantity: { kind: filled.every((cell) => isDate(cell) || parseTenor(cell) !== undefined) ? "time" : "text" },
  };
}

/** `Aster Bid` is a name and a quantity if other headers bear that out. Alone among names, it is a name. */
function withSplitNames(columns: readonly SideColumn[]): SideColumn[] {
  const splits = columns.map(({ name }) => (name ? splitName(name) : undefined));
  const names = columns.flatMap(({ name }, i) => (name === undefined ? [] : labelKey(splits[i]?.name ?? name)));
  const isEveryName = splits.filter((split) => split?.quantity.kind === "field").length === names.length;
  return columns.map((column, i) => {
    const split = splits[i];
    const isBorneOut = split && (isEveryName || names.filter((name) => name === labelKey(split.name)).length > 1);
    if (isBorneOut) return { ...column, ...split };
    const unit = column.name && splitHeader(column.name)?.unit;
    const isScaled = unit === "%" || unit === "fraction";
    return isScaled ? { ...column, quantity: { kind: "field", field: SPREAD, header: `Spread (${unit})` } } : column;
  });
}

/** A quantity that is there twice takes its names from the row above, as in `Aster` over `Bid, Ask`. */
function withNamesAbove(columns: SideColumn[], { grid, top, left }: Axis): SideColumn[] {
  const headers = columns.flatMap(({ quantity, name }) => (quantity?.kind === "field" && !name ? quantity.header : []));
  if (top === 0 || new Set(headers).size === headers.length) return columns;
  return columns.map((column) => {
    const above = grid[top - 1].slice(left, column.position + 1).findLast((cell) => textOf(cell) !== "") ?? null;
    const isNamed = column.quantity?.kind === "field" && above !== null && PORTFOLIO.recognise(above)?.field !== NAME;
    return isNamed ? { ...column, name: textOf(above) } : column;
  });
}

/** The headers, each with the unit under it where a row holds only those. */
function headersOf({ grid, top }: Axis): string[] {
  const units = grid[top + 1].map(textOf);
  const isUnits =
    !holdsNumber(grid[top + 1]) &&
    units.every((unit) =>
      isUnitOnly(splitHeader(unit) ?? { words: ["?"], months: undefined, unit: undefined, meansOther: false }),
    );
  return grid[top].map((cell, at) => {
    const isScale = isUnits && /%|frac|dec|pct|cent/i.test(units[at]);
    return isScale ? `${textOf(cell)} (${units[at]})` : textOf(cell);
  });
}

/** `rows` are those of the tenors, and `months` their lengths. */
export function readSideColumns(axis: Axis, rows: readonly number[], months: readonly number[]): SideColumn[] {
  const { grid, left, corner } = axis;
  const all = headersOf(axis).flatMap((header, position): SideColumn[] => {
    const cells = rows.map((row) => grid[row][position]);
    const isUsed = !cells.every(isBlankOrZero) || (header !== "" && position > left);
    return isUsed && position !== left ? [{ position, header, cells }] : [];
  });
  const hasSides = ["bid", "ask"].every((side) => all.some(({ header }) => PORTFOLIO.recognise(header)?.side === side));
  const isTicker = (column: SideColumn): boolean =>
    mayBeTicker(column.header) &&
    !(hasSides && /^(?:BID|ASK|OFR|MID|LOW)$/.test(column.header)) &&
    (all.length > 1 || corner === "other") &&
    (looksLikeSpreads(column) || (corner === "other" && largestOf(column) > LARGEST_FRACTION));
  const columns = all
    .map((column) => classify(column, months, isTicker))
    // Before the tenors stand titles and dates, and no names.
    .filter(({ position, name, cells }) => position > left || (name === undefined && !cells.includes(null)));
  return withNamesAbove(withSplitNames(columns), axis);
}

/** A name needs numbers that could be its spreads. */
export function refuseDoubtfulNames(columns: readonly SideColumn[]): void {
  const names = columns.filter(({ quantity }) => !quantity);
  const own = columns.find(
    ({ name, quantity }) => !name && quantity?.kind === "field" && quantity.field.role === "essential",
  );
  const other = columns.find(({ name }) => name !== undefined);
  if (own && other) {
    throw tableFault(
      "portfolio",
      `with tenors down the side, ${quoteCell(own.header)} makes this one name's curve, but ${quoteCell(other.header)} may be another name. Head each name's quotes by that name, or leave one of the two out with ignore=.`,
    );
  }
  const hasOrdinary = names.some((column) => largestOf(column) >= ORDINARY_SPREAD);
  for (const column of names) {
    const numbers = numbersOf(column);
    if (numbers.length < 2 || hasUnits(column) || splitHeader(column.header)?.unit === "bp") continue;
    const isDates = numbers.every(isDate) && isAscending(numbers);
    if (!isDates && !(hasOrdinary && largestOf(column) <= LARGEST_FRACTION)) continue;
    throw tableFault(
      "portfolio",
      `${quoteCell(column.header)} may be a name, or a column of ${isDates ? "dates" : "discount factors or rates"}. Add (bp) to its header if it is a name's spreads, or ${leaveOut(column.header)}.`,
    );
  }
}
