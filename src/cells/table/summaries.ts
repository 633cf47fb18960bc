import { type Cell, isMissing, quoteCell, type Range } from "../cell";
import { parseQuantity } from "../numbers";
import type { PlacedHeading } from "./headers";
import { tableFault } from "./faults";

type Row = readonly Cell[];

const LONGEST_SUMMARY = 50;
const SUMMARY = new RegExp(
  "^(?:(?:grand|sub|portfolio|basket|index|weighted|wtd\\.?|simple)[\\s-]*)?" +
    "(?:totals?|sum|averages?|avg\\.?|mean|median|min(?:imum)?|max(?:imum)?|count|portfolio|basket|index)" +
    "(?:\\s*(?:/|or|and|&)\\s*(?:average|avg\\.?|mean)| (?:notional|spreads?|portfolio|basket))?\\s*(?:\\(.*\\))?[\\s:]*$",
  "i",
);
/** The first letters of a summary's label, in lower case. Looking at these first spares most names the pattern. */
const OPENINGS = new Set(
  "gra sub por bas ind wei wtd sim tot sum ave avg mea med min max cou".split(" ").map((text) => openingOf(text)),
);
/** Total is also an oil company, and the others are tickers. */
const ALSO_A_COMPANY = /^(?:total|sum|max|min|avg)$/i;
/** These may be priced as one name. */
const ALSO_A_POOL = /^(?:index|portfolio|basket)$/i;
/** A total may have been typed in from its rounded display. */
const ROUNDING = 0.002;

function openingOf(text: string): number {
  return ((text.charCodeAt(0) | 32) << 14) + ((text.charCodeAt(1) | 32) << 7) + (text.charCodeAt(2) | 32);
}

/** Whether a row's label is a word such as `Total` or `Weighted average`. */
export function isSummaryLabel(cell: Cell): cell is string {
  if (typeof cell !== "string") return false;
  const label = cell.trim();
  return OPENINGS.has(openingOf(label)) && label.length <= LONGEST_SUMMARY && SUMMARY.test(label);
}

export const isFilled = (cell: Cell): boolean => cell !== 0 && !isMissing(cell);

/** Whether a cell is the sum of its column in the other rows, or the mean of a column that varies. */
function addsUp(row: Row, others: Range, position: number): boolean {
  const stated = parseQuantity(row[position])?.value;
  const values = others.flatMap((other) => parseQuantity(other[position])?.value || []);
  if (!stated || values.length < 2) return false;
  const sum = values.reduce((a, b) => a + b);
  const isNear = (value: number): boolean => Math.abs(stated - value) <= ROUNDING * Math.abs(value);
  return isNear(sum) || (values.some((value) => value !== values[0]) && isNear(sum / values.length));
}

/** What a row's numbers say about its being a summary of the others. */
export function weighSummary(
  row: Row,
  others: Range,
  placed: readonly PlacedHeading[],
): { quoted: boolean; quotesAddUp: boolean; termsAddUp: boolean; lacksTerms: boolean } {
  const quotes = placed.filter(
    ({ heading, position }) => heading.field.role === "essential" && isFilled(row[position]),
  );
  const terms = placed.filter(({ heading }) => heading.field.role === undefined);
  return {
    quoted: quotes.length > 0,
    quotesAddUp: quotes.length > 0 && quotes.every(({ position }) => addsUp(row, others, position)),
    termsAddUp: terms.some(({ position }) => addsUp(row, others, position)),
    lacksTerms: terms.some(
      ({ position }) => !isFilled(row[position]) && others.every((other) => isFilled(other[position])),
    ),
  };
}

/** A row whose label passes `isSummaryLabel`, among the rows of data. */
export interface Suspect {
  readonly label: string;
  readonly row: Row;
  /** The rows that it would sum up: those above it or, at the top of a table, all of them. */
  readonly others: Range;
  readonly place: "first" | "inner" | "last";
}

/** Whether the row sums others up, or is a name. Where its numbers do not tell, it is an error. */
export function isSummary(
  { label, row, others, place }: Suspect,
  placed: readonly PlacedHeading[],
  argument: string,
): boolean {
  // No summary is flagged, as a defaulted name is.
  if (others.length === 0 || placed.some(({ position }) => /^(?:true|yes|y)$/i.test(String(row[position]))))
    return false;
  const isCompany = ALSO_A_COMPANY.test(label.trim());
  if (!isCompany && !ALSO_A_POOL.test(label.trim())) return true;
  const { quoted, quotesAddUp, termsAddUp, lacksTerms } = weighSummary(row, others, placed);
  if (quotesAddUp) return true;
  if (!quoted) return place !== "inner" || termsAddUp;
  if (place === "last" && (termsAddUp || lacksTerms)) return true;
  if (place !== "last" && isCompany && !termsAddUp) return false;
  throw tableFault(
    argument,
    `the row ${quoteCell(label)} may be a summary or a name. Leave it out of the range, or write the name in full.`,
  );
}
