import { valuesAt } from "../../engine/copulas/points";
import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { type Range, shorten } from "../cell";
import { numberedLabels } from "../copula/write";
import { note } from "../reading/notebook";
import { type Calendar, joinCalendars, readCalendar } from "./calendars";
import { HISTORY } from "./facts";
import { placeOfRow } from "./frame";
import type { SeriesHeading } from "./headings";
import { type HistoryLayout, layOutHistory } from "./layout";
import { refuseLookalikes } from "./lookalikes";
import { indicesWhere, mapWithPauses } from "./pauses";
import type { HistorySettings } from "./settings";
import { readValues } from "./values";

/** Series as they were written, oldest first, without the rows that have a gap. */
export interface History {
  /** The headers, or `Name 1`, `Name 2`, … where there are none. */
  readonly labels: readonly string[];
  readonly labelled: boolean;
  readonly series: readonly Float64Array[];
  /** Each row's Excel serial, where the range has dates. */
  readonly dates: readonly number[] | undefined;
}

/** With fewer complete rows than this, the gaps are the likelier fault. */
const FEW_ROWS = 10;

function tooManyGaps(
  series: readonly Float64Array[],
  labels: readonly string[],
  kept: number,
  argument: string,
): DeskError {
  const gaps = series.map((values) => values.filter(Number.isNaN).length);
  const worst = gaps.indexOf(Math.max(...gaps));
  return new DeskError(
    `${argument}: too few rows are complete, ${kept} of ${series[0].length}, as a row with a gap is left out. ` +
      `${shorten(labels[worst])} has ${gaps[worst]} gaps: fill them, or remove that series.`,
    { argument, label: labels[worst] },
  );
}

function* readCalendars({ frame, sources }: HistoryLayout, settings: HistorySettings): Steps<Calendar[]> {
  const headings = sources.flatMap((source) => source.headings);
  const calendars: Calendar[] = [];
  for (const timeColumn of new Set(headings.map(({ block }) => block.timeColumn))) {
    const columns = headings.filter(({ block }) => block.timeColumn === timeColumn).map(({ column }) => column);
    calendars.push(yield* readCalendar(frame, timeColumn, columns, settings));
    yield;
  }
  return calendars;
}

/** One series for each security, on the dates that all have. Spreads stay in basis points. */
export function* readHistory(range: Range, settings: HistorySettings): Steps<History> {
  const { argument } = settings;
  const layout = yield* layOutHistory(range, settings);
  const { frame, sources, labelled } = layout;
  const labels = labelled ? sources.map(({ label }) => label) : numberedLabels(sources.length);
  const calendars = yield* readCalendars(layout, settings);
  const joined = yield* joinCalendars(frame, calendars, settings);
  const [{ rows, dates }] = joined;

  const valuesOf = ({ column, block }: SeriesHeading, label: string): Steps<Float64Array> =>
    readValues(
      { grid: frame.grid, rows: joined.find(({ timeColumn }) => timeColumn === block.timeColumn)!.rows, column },
      settings,
      (row) => `${argument}, ${placeOfRow(frame, row)}, ${shorten(label)}`,
    );
  const written: Float64Array[] = [];
  const hasGap = new Uint8Array(rows.length);
  for (const [j, { headings }] of sources.entries()) {
    const values = yield* valuesOf(headings[0], labels[j]);
    const asks = headings.length > 1 ? yield* valuesOf(headings[1], labels[j]) : undefined;
    for (let i = 0; i < values.length; i++) {
      if (asks) values[i] = (values[i] + asks[i]) / 2;
      if (Number.isNaN(values[i])) hasGap[i] = 1;
    }
    written.push(values);
    yield;
  }
  const kept = yield* indicesWhere(rows.length, (i) => !hasGap[i]);
  if (kept.length < FEW_ROWS && 2 * kept.length < rows.length)
    throw tooManyGaps(written, labels, kept.length, argument);

  const series: Float64Array[] = [];
  for (const values of written) {
    series.push(kept.length < rows.length ? valuesAt(kept, values) : values);
    yield;
  }
  yield* refuseLookalikes(series, labels, argument);
  const history = { labels, labelled, series, dates: dates && (yield* mapWithPauses(kept, (i) => dates[i])) };
  note(range, HISTORY, { ...history, kind: settings.kind, layout, calendars, shared: rows.length });
  return history;
}
