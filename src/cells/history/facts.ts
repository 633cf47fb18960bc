// What `show=inputs` says about a history.
import { formatDay } from "../../engine/market/calendar";
import { type Fact, PASSED_OVER, type Subject, tidy } from "../reading/notebook";
import type { Calendar } from "./calendars";
import { placeOfColumn } from "./frame";
import type { SeriesHeading } from "./headings";
import type { HistoryLayout } from "./layout";
import type { DataKind } from "./settings";

/** A history, and how it came out of its range. */
export interface HistoryReading {
  readonly kind: DataKind;
  readonly layout: HistoryLayout;
  readonly labels: readonly string[];
  /** Before they were joined. */
  readonly calendars: readonly Calendar[];
  /** How many dates all calendars have. */
  readonly shared: number;
  /** As written, in the complete rows. */
  readonly series: readonly Float64Array[];
  readonly dates: readonly number[] | undefined;
}

const KINDS: Record<DataKind, string> = {
  returns: "Used as they stand.",
  prices: "Turned into log returns.",
  spreads: "Turned into changes, with widening as the default tail.",
  spread_changes: "With the sign turned, so that widening is the default tail.",
  uniform: "Used in place of their ranks.",
};

function* rowFacts({ layout: { frame }, calendars, shared, series, dates }: HistoryReading): Iterable<Fact> {
  const [{ timeColumn }, rows] = [calendars[0], series[0].length];
  const order =
    timeColumn === undefined
      ? "They have no dates, so the first is taken as the oldest."
      : calendars.length > 1
        ? `The dates that all ${calendars.length} blocks have.`
        : `In the order of ${placeOfColumn(frame, timeColumn)}.`;
  yield { item: "Rows", value: rows, note: order };
  if (dates?.length) {
    yield { item: "First date", value: formatDay(dates[0]) };
    yield { item: "Last date", value: formatDay(dates.at(-1)!) };
  }
  const mended = calendars.reduce((total, calendar) => total + (calendar.mended ?? 0), 0);
  if (mended > 0) yield { item: "Mended", value: mended, unit: "dates", note: "Day and month were swapped back." };
  const unshared = calendars.length > 1 ? new Set(calendars.flatMap((own) => own.dates ?? [])).size - shared : 0;
  if (unshared > 0) yield { item: PASSED_OVER, value: unshared, unit: "dates", note: "Some block lacks them." };
  if (shared > rows) yield { item: PASSED_OVER, value: shared - rows, unit: "rows", note: "Some series has a gap." };
}

export const HISTORY: Subject<HistoryReading> = {
  *facts(reading) {
    const { kind, layout, labels, series } = reading;
    const { frame, sources, labelled, passedOver } = layout;
    const called = ({ text, column }: SeriesHeading): string => text || placeOfColumn(frame, column);
    yield {
      item: "Series",
      value: labels.length,
      note: labelled ? undefined : "They have no labels, so order counts.",
    };
    yield { item: "Read as", value: kind, note: KINDS[kind] };
    if (frame.isTurned) yield { item: "Layout", value: "On its side", note: "Each row is a series." };
    yield* rowFacts(reading);
    for (const { heading, reason } of passedOver)
      yield { item: PASSED_OVER, value: called(heading), note: `It ${reason}.` };
    for (const [j, name] of labels.entries()) {
      const { headings } = sources[j];
      const note = headings.length > 1 ? "Their mid." : undefined;
      yield { name, item: "From", value: headings.map(called).join(", "), note };
      if (series[j].length === 0) continue;
      yield { name, item: "First", value: tidy(series[j][0]) };
      yield { name, item: "Last", value: tidy(series[j].at(-1)!) };
    }
  },
};
