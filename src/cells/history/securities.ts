import { DeskError } from "../../engine/errors";
import { shorten } from "../cell";
import { labelKey } from "../portfolio/labels";
import { type PriceField, isLevel } from "./fields";
import type { SeriesHeading } from "./headings";
import { type DataKind, isLevels } from "./settings";

/** A series, and the column that holds it: or its bid and ask, whose mid it is. */
export interface SeriesSource {
  readonly label: string;
  readonly headings: readonly SeriesHeading[];
}

export interface PassedOver {
  readonly heading: SeriesHeading;
  /** In words that follow its name. */
  readonly reason: string;
}

const BAR: readonly PriceField[] = ["open", "high", "low"];
const QUOTES: readonly (readonly PriceField[])[] = [
  ["adjusted"],
  ["close"],
  ["last"],
  ["price"],
  ["mid"],
  ["bid", "ask"],
  ["spread"],
];

const has = (group: readonly SeriesHeading[], field: PriceField): boolean =>
  group.some((heading) => heading.field === field);
const listed = (group: readonly SeriesHeading[]): string => shorten(group.map(({ text }) => text).join(", "));

function groupBySecurity(headings: readonly SeriesHeading[]): SeriesHeading[][] {
  const groups = new Map<string, SeriesHeading[]>();
  for (const heading of headings) {
    const key = heading.text === "" ? `\n${heading.column}` : labelKey(heading.security);
    groups.set(key, [...(groups.get(key) ?? []), heading]);
  }
  return [...groups.values()];
}

/** The fields that may stand for a security, the best first. Changes win where changes are asked for. */
function preferences(group: readonly SeriesHeading[], kind: DataKind): readonly (readonly PriceField[])[] {
  // Beside a bid and an ask, a spread may be the gap between them.
  const spread: PriceField[][] = has(group, "bid") ? [] : [["spread"]];
  if (kind === "prices") return QUOTES;
  if (kind === "spreads") return [...spread, ...QUOTES];
  return kind === "spread_changes" ? [["change"], ["return"], ...spread, ...QUOTES] : [["return"], ...QUOTES];
}

/**
 * Whether columns that share a name are surely one security's. `NET` and `MID` are tickers, `Small High` and
 * `Small Mid` two indices, and the changes in `Aster Price` and `Aster Spread` may be meant as two series.
 */
function isOneSecurity(group: readonly SeriesHeading[], kind: DataKind): boolean {
  const hasAny = (...fields: PriceField[]): boolean => fields.some((field) => has(group, field));
  if (group[0].isStacked) return true;
  if (group.length === 2 && has(group, "spread") && !isLevels(kind))
    return kind === "spread_changes" && hasAny("change");
  if (has(group, "bid") && has(group, "ask")) return true;
  if (group.some(({ field }) => field === undefined))
    return hasAny("adjusted", "open", "return", "change") || (has(group, "high") && has(group, "low"));
  return hasAny("adjusted", "close", "last", "price", "spread");
}

/** The columns that stand for a security. Undefined where none does, or where they are no one security's. */
function chooseColumns(group: readonly SeriesHeading[], kind: DataKind): SeriesHeading[] | undefined {
  if (!isOneSecurity(group, kind)) return undefined;
  const fields = preferences(group, kind).find((wanted) => wanted.every((field) => has(group, field)));
  const best = fields && group.filter(({ field }) => field && fields.includes(field));
  const bare = group.filter(({ field, isStacked }) => field === undefined && !isStacked);
  return bare.length === 0 || (fields && ["return", "change", "adjusted"].includes(fields[0])) ? best : bare;
}

function checkUnrelated(group: readonly SeriesHeading[], kind: DataKind, argument: string): void {
  const [{ security, isStacked }] = group;
  const isBar =
    has(group, "high") && has(group, "low") && (has(group, "open") || (security === "" && kind === "prices"));
  if (!isBar && !isStacked) return;
  throw new DeskError(
    `${argument}: ${listed(group)} are fields of one security, and none is its close. ` +
      "Add the close, or name all but one of them in ignore=.",
    { argument, label: security },
  );
}

/** Beside a whole bar with no name, a header that is no known field has two readings. */
function checkStrangers(groups: readonly (readonly SeriesHeading[])[], argument: string): void {
  const bar = groups.find((group) => group[0].security === "" && BAR.every((field) => has(group, field)));
  const strangers = groups.filter((group) => group.length === 1 && group !== bar).flat();
  if (!bar || strangers.length === 0) return;
  throw new DeskError(
    `${argument}: ${listed(strangers)} may be another series, or one more field of the security whose Open, High and ` +
      "Low are there. If it is a series, put that security's name before each of its fields. If not, name it in ignore=.",
    { argument, label: strangers[0].text },
  );
}

/** `Aster RSI` beside Aster's open, high and low. */
function isFieldOf({ text }: SeriesHeading, group: readonly SeriesHeading[]): boolean {
  const [name, own] = [labelKey(group[0].security), labelKey(text)];
  return name !== "" && own.startsWith(name) && /^[ _.]/.test(own.slice(name.length));
}

/** One series for each security. Volumes are no assets, though a table of nothing else is taken as it is. */
export function chooseSeries(
  headings: readonly SeriesHeading[],
  kind: DataKind,
  argument: string,
): { sources: SeriesSource[]; passedOver: PassedOver[] } {
  const isVolume = ({ field, security, text }: SeriesHeading): boolean =>
    field === "volume" &&
    (security === "" ||
      !labelKey(text).endsWith(labelKey(security)) ||
      headings.some((other) => other.field !== "volume" && labelKey(other.security) === labelKey(security)));
  const volumes = headings.every(isVolume) ? [] : headings.filter(isVolume);
  const passedOver = volumes.map((heading): PassedOver => ({ heading, reason: "is a volume" }));
  const all = groupBySecurity(headings.filter((heading) => !volumes.includes(heading)));
  const bars = all.filter((group) => BAR.every((field) => has(group, field)));
  const groups = all.filter((group) => {
    const owner = group.length === 1 && !isLevel(group[0].field) && bars.find((bar) => isFieldOf(group[0], bar));
    if (owner) passedOver.push({ heading: group[0], reason: `is another field of ${owner[0].security}` });
    return !owner;
  });
  checkStrangers(groups, argument);

  const chosen = groups.map((group) => (group.length > 1 ? chooseColumns(group, kind) : undefined));
  // Where each security has one column, its whole header is its label.
  const usesNames = volumes.length > 0 || chosen.some(Boolean);
  const sources = groups.flatMap((group, k): SeriesSource[] => {
    const [{ security }, own] = [group[0], chosen[k]];
    if (!own) {
      if (group.length > 1) checkUnrelated(group, kind, argument);
      const labelOf = ({ text, field, isStacked }: SeriesHeading): string =>
        isStacked || (usesNames && isLevel(field) && text.startsWith(security)) ? security || text : text;
      return group.map((heading) => ({ label: labelOf(heading), headings: [heading] }));
    }
    const label = security || own[0].text;
    for (const heading of group.filter((each) => !own.includes(each)))
      passedOver.push({ heading, reason: `is another field of the security in ${listed(own)}` });
    const isMid = own.length === 2 && own[0].field !== own[1].field;
    return isMid ? [{ label: security || "Mid", headings: own }] : own.map((each) => ({ label, headings: [each] }));
  });
  return { sources: sources.sort((a, b) => a.headings[0].column - b.headings[0].column), passedOver };
}
