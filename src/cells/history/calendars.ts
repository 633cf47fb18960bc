import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { isMissingOrZero } from "../cell";
import { cellsOf, type Frame, placeOfColumn, placeOfRow } from "./frame";
import { readTimeOrder } from "./order";
import { indicesWhere, mapWithPauses } from "./pauses";
import { type HistorySettings, isLevels } from "./settings";

/** The rows of the grid that one column of dates covers, oldest first. */
export interface Calendar {
  readonly timeColumn: number | undefined;
  readonly rows: readonly number[];
  readonly dates: readonly number[] | undefined;
  /** How many dates had their day and month swapped back. */
  readonly mended?: number;
}

/** `columns` are those that share these dates. A block that is shorter than its neighbours ends in blanks. */
export function* readCalendar(
  frame: Frame,
  timeColumn: number | undefined,
  columns: readonly number[],
  { argument, dateOrder, dateSystem }: HistorySettings,
): Steps<Calendar> {
  if (timeColumn === undefined) return { timeColumn, rows: frame.rows, dates: undefined };
  const isFilled = (i: number): boolean => {
    const line = frame.grid[frame.rows[i]];
    return !isMissingOrZero(line[timeColumn]) || columns.some((column) => !isMissingOrZero(line[column]));
  };
  const rows = yield* mapWithPauses(yield* indicesWhere(frame.rows.length, isFilled), (i) => frame.rows[i]);
  const cells = yield* cellsOf({ grid: frame.grid, rows }, timeColumn);
  const placeOf = (index: number): string => `${argument}, ${placeOfRow(frame, rows[index])}`;
  const { order, dates, mended } = yield* readTimeOrder(cells, dateOrder, dateSystem, placeOf);
  const ordered = yield* mapWithPauses(order, (i) => rows[i]);
  return { timeColumn, rows: ordered, dates: dates && (yield* mapWithPauses(order, (i) => dates[i])), mended };
}

function usualStep(dates: readonly number[]): number {
  const steps = Float64Array.from(dates.slice(1), (date, i) => date - dates[i]).sort();
  return steps[steps.length >> 1];
}

/** Each calendar, cut to the dates that all of them have. */
export function* joinCalendars(
  frame: Frame,
  calendars: readonly Calendar[],
  { argument, kind }: HistorySettings,
): Steps<readonly Calendar[]> {
  if (calendars.length === 1) return calendars;
  const refuse = ({ timeColumn }: Calendar, fault: string): never => {
    throw new DeskError(`${argument}: the dates in ${placeOfColumn(frame, timeColumn!)} ${fault}`, { argument });
  };
  const counts = new Map<number, number>();
  let firstStep: number | undefined;
  for (const calendar of calendars) {
    const dates =
      calendar.dates ??
      refuse(calendar, "cannot be matched with the others. Write them as 2024-03-20, or state date_order=.");
    const step = usualStep(dates);
    if (!isLevels(kind) && Math.max(step / (firstStep ??= step), firstStep / step) > 2)
      refuse(calendar, "have another frequency than the first, so their changes span other periods. Give levels.");
    for (const date of dates) counts.set(date, (counts.get(date) ?? 0) + 1);
    yield;
  }
  const joined: Calendar[] = [];
  for (const calendar of calendars) {
    const { rows, dates = [] } = calendar;
    const shared = yield* indicesWhere(dates.length, (i) => counts.get(dates[i]) === calendars.length);
    if (shared.length === 0)
      refuse(calendar, "have no day in common with all the others. Remove the series that lies apart.");
    joined.push({ ...calendar, rows: shared.map((i) => rows[i]), dates: shared.map((i) => dates[i]) });
    yield;
  }
  return joined;
}
