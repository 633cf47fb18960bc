import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { quoteCell, type Range, shorten, withCommas } from "../cell";
import { labelKey } from "../portfolio/labels";
import { findBlocks } from "./blocks";
import { whyNoSeries } from "./bystanders";
import { findFrame, type Frame, glanceAt, placeOfColumn } from "./frame";
import { type SeriesHeading, readHeadings } from "./headings";
import { mayBeVolume } from "./lookalikes";
import type { HistorySettings } from "./settings";
import { chooseSeries, type PassedOver, type SeriesSource } from "./securities";

/** Which columns of a range are the series of a history, and why the others are not. */
export interface HistoryLayout {
  readonly frame: Frame;
  readonly sources: readonly SeriesSource[];
  readonly labelled: boolean;
  readonly passedOver: readonly PassedOver[];
}

const MOST_SERIES = 500;
/** Room for a dozen fields of each. */
const MOST_COLUMNS = 12 * MOST_SERIES;
const MOST_CELLS = 2_000_000;

function checkLimits(series: number, rows: number, argument: string): void {
  const refuse = (message: string): never => {
    throw new DeskError(`${argument}: found ${message}`, { argument });
  };
  if (series === 0 || rows === 0) refuse("no numbers. Select one column for each series.");
  if (series > MOST_SERIES)
    refuse(`${withCommas(series)} series, and the limit is ${MOST_SERIES}. Select fewer columns.`);
  if (series * rows > MOST_CELLS)
    refuse(`${withCommas(series * rows)} cells, and the limit is ${withCommas(MOST_CELLS)}. Select fewer rows.`);
}

function checkLabels(frame: Frame, sources: readonly SeriesSource[], argument: string): void {
  const seen = new Set<string>();
  for (const { label, headings } of sources) {
    const [{ column }] = headings;
    if (label === "") {
      throw new DeskError(
        `${argument}: ${placeOfColumn(frame, column)} has values under ${quoteCell(frame.header?.[column] ?? null)}. ` +
          "Name the series, or leave it out.",
        { argument },
      );
    }
    if (seen.has(labelKey(label))) {
      throw new DeskError(`${argument}: two series are called ${shorten(label)}. Remove one, or name them apart.`, {
        argument,
        label,
      });
    }
    seen.add(labelKey(label));
  }
}

/** The names by which `ignore=` knows a column: its heading, its security and, under a row of names, its field. */
function namesOf({ text, security, isStacked }: SeriesHeading): string[] {
  return [text, security, isStacked ? text.slice(security.length) : text].map(labelKey);
}

/** A slip in `ignore=` would leave a column in the history unnoticed. */
function checkIgnored({ ignore, argument }: HistorySettings, known: readonly string[]): void {
  const unknown = ignore.find((name) => !known.includes(labelKey(name)));
  if (unknown === undefined) return;
  throw new DeskError(
    `option ignore: ${argument} has no column ${quoteCell(unknown)}. Write its header as it stands.`,
    {
      argument: "ignore",
    },
  );
}

export function* layOutHistory(range: Range, settings: HistorySettings): Steps<HistoryLayout> {
  const { kind, argument } = settings;
  const frame = yield* findFrame(range);
  if (frame.rows.length === 0 || frame.columns.length > MOST_COLUMNS)
    checkLimits(frame.columns.length, frame.rows.length, argument);

  const ignored = new Set(settings.ignore.map(labelKey));
  const headerOf = (column: number): string => labelKey(String(frame.header?.[column] ?? ""));
  const blocks = yield* findBlocks(frame, (column) => ignored.has(headerOf(column)), argument);
  const headings = yield* readHeadings(frame, blocks);
  if (ignored.size > 0) checkIgnored(settings, [...frame.columns.map(headerOf), ...headings.flatMap(namesOf)]);

  const passedOver: PassedOver[] = [];
  const candidates: SeriesHeading[] = [];
  for (const heading of headings) {
    const isIgnored = namesOf(heading).some((name) => ignored.has(name));
    const reason = isIgnored ? "is named in ignore=" : whyNoSeries(frame, heading, kind);
    if (reason) passedOver.push({ heading, reason });
    else if (heading.field === "vol" && mayBeVolume(glanceAt(frame, heading.column)))
      candidates.push({ ...heading, field: "volume" });
    else candidates.push(heading);
    yield;
  }
  const { sources, ...chosen } = chooseSeries(candidates, kind, argument);
  checkLimits(sources.length, frame.rows.length, argument);
  const labelled = frame.header !== undefined || sources.some(({ label }) => label !== "");
  if (labelled) checkLabels(frame, sources, argument);
  return { frame, sources, labelled, passedOver: [...passedOver, ...chosen.passedOver] };
}
