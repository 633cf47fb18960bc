import { DeskError } from "../../engine/errors";
import { type Day, dayOf, formatDay, partsOf } from "../../engine/market/calendar";
import type { Steps } from "../../engine/steps";
import { type Cell, quoteCell } from "../cell";
import type { DateSystem } from "../date-system";
import { type DateOrder, isLocalDate, readDate, readingsOf } from "../dates";
import { type SeriesLine, neverTurnsBack } from "./evidence";
import { indicesWhere, mapWithPauses } from "./pauses";

export interface TimeOrder {
  /** The places of the cells, oldest first. */
  readonly order: readonly number[];
  /** Each cell's Excel serial, where the cells are dates and can be read in one way only. */
  readonly dates: readonly number[] | undefined;
  /** How many dates had their day and month swapped back. */
  readonly mended?: number;
}

/** Opens a message about one of the cells. */
type PlaceOf = (index: number) => string;

/** Fewer dates than this may fall into order by chance when their days and months are swapped. */
const FEWEST_TO_JUDGE = 8;

function* orderOf(times: readonly number[]): Steps<number[]> {
  const places = yield* mapWithPauses(times, (_, i) => i);
  places.sort((a, b) => times[a] - times[b]);
  yield;
  return places;
}

/** The date with its day for its month, where there is one. */
function swapped(date: Day): Day | undefined {
  const [year, month, day] = partsOf(date);
  return day <= 12 ? dayOf(year, day, month) : undefined;
}

/**
 * A sheet in another locale turns 9/12/2011 into 9 December, and leaves 9/13/2011 as text. Gives the dates as they
 * were, if the cells are that mixture, or if only the swap puts them in order.
 */
function* datesBeforeSwap(cells: SeriesLine, dates: readonly Day[]): Steps<Day[] | undefined> {
  if (neverTurnsBack(dates)) return undefined;
  const isText = yield* mapWithPauses(cells, isLocalDate);
  const swaps = yield* mapWithPauses(dates, swapped);
  const before = dates.map((date, i) => (isText[i] ? date : (swaps[i] ?? date)));
  if (before.every((date, i) => date === dates[i])) return undefined;
  const isMixture = isText.includes(true) && isText.every((text, i) => text === (swaps[i] === undefined));
  return isMixture || (dates.length >= FEWEST_TO_JUDGE && neverTurnsBack(before)) ? before : undefined;
}

function halfConverted(
  dates: readonly Day[],
  before: readonly Day[],
  order: DateOrder | undefined,
  placeOf: PlaceOf,
): DeskError {
  const index = dates.findIndex((date, i) => date !== before[i]);
  const setting = order ? `date_order=${order === "day-first" ? "dmy" : "mdy"}` : "date_order=dmy or date_order=mdy";
  return new DeskError(
    `${placeOf(index)}: the date ${formatDay(dates[index])} seems to be ${formatDay(before[index])} with day and month ` +
      "swapped, as a sheet in another locale does to days up to 12. Import the dates again in their own order, " +
      `or write ${setting} to swap them back.`,
  );
}

/** Whether all can be read day first, and some are another date if they are not. */
function* isAmbiguous(readings: readonly ReturnType<typeof readingsOf>[]): Steps<boolean> {
  const differing = yield* indicesWhere(readings.length, (i) => readings[i][0] !== readings[i][1]);
  return differing.length > 0 && readings.every((both) => both[0]);
}

function* readDates(
  cells: SeriesLine,
  stated: DateOrder | undefined,
  system: DateSystem,
  placeOf: PlaceOf,
): Steps<TimeOrder> {
  const readings = yield* mapWithPauses(cells, (cell) => readingsOf(cell, system));
  if (cells.every((cell, i) => typeof cell === "number" && readings[i][0] === undefined))
    return { order: yield* orderOf(cells as readonly number[]), dates: undefined };

  const [dayProof = -1] = yield* indicesWhere(cells.length, (i) => Boolean(readings[i][0]) && !readings[i][1]);
  const [monthProof = -1] = yield* indicesWhere(cells.length, (i) => Boolean(readings[i][1]) && !readings[i][0]);
  const proved = dayProof < 0 === monthProof < 0 ? undefined : dayProof < 0 ? "month-first" : "day-first";
  const against = stated === undefined ? -1 : stated === "day-first" ? monthProof : dayProof;
  if (against >= 0) {
    throw new DeskError(
      `${placeOf(against)}: found ${quoteCell(cells[against])}, which is no date in the order of date_order=. Correct one of them.`,
    );
  }
  const dateOrder = stated ?? proved;
  if (!dateOrder && dayProof < 0 && (yield* isAmbiguous(readings))) {
    // Where no day is above 12, both readings may still put the rows in the same order.
    const byDay = yield* orderOf(readings.map((both) => both[0]!));
    const byMonth = yield* orderOf(readings.map((both) => both[1]!));
    if (byDay.every((place, i) => place === byMonth[i])) return { order: byDay, dates: undefined };
  }
  const dates = yield* mapWithPauses(readings, ([dayFirst, monthFirst], i) => {
    const date = dateOrder === "day-first" || dayFirst === monthFirst ? dayFirst : dateOrder && monthFirst;
    return date ?? readDate(cells[i], placeOf(i), dateOrder, system);
  });

  const before = yield* datesBeforeSwap(cells, dates);
  if (!before) return { order: yield* orderOf(dates), dates };
  if (!stated) throw halfConverted(dates, before, proved, placeOf);
  return { order: yield* orderOf(before), dates: before, mended: before.filter((date, i) => date !== dates[i]).length };
}

/** The order of a column of dates, or of years or other counts. */
export function* readTimeOrder(
  cells: SeriesLine,
  stated: DateOrder | undefined,
  system: DateSystem,
  placeOf: PlaceOf,
): Steps<TimeOrder> {
  const read = yield* readDates(cells, stated, system, placeOf);
  const { order } = read;
  const times: readonly Cell[] = read.dates ?? cells;
  const [repeat] = yield* indicesWhere(order.length, (i) => i > 0 && times[order[i]] === times[order[i - 1]]);
  if (repeat === undefined) return read;
  throw new DeskError(
    `${placeOf(order[repeat])}: the date ${quoteCell(cells[order[repeat]])} is there twice. A history has one row for ` +
      "each date and one column for each series: pivot a table that has a row for each date and name.",
  );
}
