import { DeskError } from "../../engine/errors";
import { type Cell, quoteCell } from "../cell";
import { dateOrderOf, isDate, parseDate, readDate } from "../dates";

export interface TimeOrder {
  /** The places of the cells, oldest first. */
  readonly order: readonly number[];
  /** Each cell's Excel serial, where the cells are dates and can be read in one way only. */
  readonly dates: readonly number[] | undefined;
}

const orderOf = (times: readonly number[]): number[] => [...times.keys()].sort((a, b) => times[a] - times[b]);

/** Where no day is above 12, both readings may still put the rows in the same order. */
function orderOfBothReadings(cells: readonly Cell[]): number[] | undefined {
  const readings = (["day-first", "month-first"] as const).map((order) =>
    cells.map((cell) => parseDate(cell, order) ?? NaN),
  );
  if (readings[0].some(Number.isNaN) || readings[0].every((day, i) => day === readings[1][i])) return undefined;
  const [dayFirst, monthFirst] = readings.map(orderOf);
  return dayFirst.every((place, i) => place === monthFirst[i]) ? dayFirst : undefined;
}

function readOrder(cells: readonly Cell[], placeOf: (index: number) => string): TimeOrder {
  const isCount = cells.every((cell) => typeof cell === "number") && !cells.some(isDate);
  if (isCount) return { order: orderOf(cells), dates: undefined };
  const dateOrder = dateOrderOf(cells);
  const undated = dateOrder === undefined && cells.some((cell) => parseDate(cell) === undefined);
  const order = undated && !hasBothOrders(cells) && orderOfBothReadings(cells);
  if (order) return { order, dates: undefined };
  const dates = cells.map((cell, i) => parseDate(cell, dateOrder) ?? readDate(cell, placeOf(i), dateOrder));
  return { order: orderOf(dates), dates };
}

/** Whether some date can be read in one order only, which `dateOrderOf` passes over if others prove the opposite. */
function hasBothOrders(cells: readonly Cell[]): boolean {
  return cells.some((cell) => dateOrderOf([cell]) !== undefined);
}

/** The order of a column of dates, or of years or other counts. `placeOf` opens a message about one of them. */
export function readTimeOrder(cells: readonly Cell[], placeOf: (index: number) => string): TimeOrder {
  const { order, dates } = readOrder(cells, placeOf);
  const times = dates ?? cells;
  const repeat = order.find((place, i) => i > 0 && times[place] === times[order[i - 1]]);
  if (repeat === undefined) return { order, dates };
  throw new DeskError(
    `${placeOf(repeat)}: the date ${quoteCell(cells[repeat])} is there twice. A history has one row for each date ` +
      "and one column for each series: pivot a table that has a row for each date and name.",
  );
}
