import { parseTenor } from "../tenors";

/** The unit that a header, or a row of units under it, states for its column. */
export type HeaderUnit = "%" | "bp" | "fraction" | "years" | "months" | "days";

/** A header taken apart: `Spread_10Y (bp)` is the word `spread`, 120 months and the unit `bp`. */
export interface HeaderText {
  readonly words: readonly string[];
  readonly months: number | undefined;
  readonly unit: HeaderUnit | undefined;
  /** Outside brackets, it has a word that makes it something else: `Spread Duration`, `Recovery Date`. */
  readonly meansOther: boolean;
}

/** Longer text is a title or a note. */
const LONGEST_HEADER = 80;

const YEARS_OR_MONTHS = "\\d+(?:[.,]\\d+)?[\\s_-]*(?:years?|yrs?|y|months?|mths?|mons?|mos?|m)(?![a-z])";
const TENOR = new RegExp(`${YEARS_OR_MONTHS}(?: ?${YEARS_OR_MONTHS})?`);
const TENOR_WITH_UNIT_FIRST = /(?:^|[^a-z])(years?|yrs?|y|months?)[\s_]*(\d{1,3})(?!\d)/;

const SCALES: readonly (readonly [RegExp, HeaderUnit])[] = [
  [/(?:^|[^a-z])(?:bps?|b\.p\.?|basis[\s_]*(?:points?|pts?))(?![a-z])/, "bp"],
  [/%|(?:^|[^a-z])(?:pct|per ?cent(?:age)?)(?![a-z])/, "%"],
  [/(?:^|[^a-z])(?:fractions?|decimals?)(?![a-z])/, "fraction"],
];
const TIME_UNITS: readonly (readonly [RegExp, HeaderUnit])[] = [
  [/^(?:y|yrs?|years?)$/, "years"],
  [/^(?:m|mos?|mths?|months?)$/, "months"],
  [/^(?:d|days?)$/, "days"],
];

const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(" "));

const FILLER_WORDS = "in is has flag y yr yrs year years m mo mos month months d day days";

/** Words that add nothing to any header: `Is Defaulted`, `Tenor in years`. */
export const FILLERS = wordSet(FILLER_WORDS);

/** Words that leave a header's meaning as it is: `Par Spread`, `Notional Amount (USD)`. */
export const NEUTRAL_WORDS = wordSet(
  `${FILLER_WORDS} of to by at the per p a pa point usd eur gbp jpy chf mm mn k million millions ` +
    "cds par mid rate rates level levels quote quotes quoted market mkt last px close closing credit curve curves flat " +
    "assumed assumption implied annual annualised annualized cumulative cum probability probabilities prob amount amt " +
    "value factor portfolio basket index single short long full legal bbg bloomberg reference ref senior snr conventional",
);

const OTHER_MEANINGS = wordSet(
  "change changes chg chng delta diff difference move return returns duration dur dv cs pv rpv vol volatility stdev " +
    "std sd error ratio score rank ranking percentile high low min max limit prev previous prior old date time source " +
    "type currency ccy sector industry rating country region risk shock bump sensitivity correlation corr count " +
    "comment comments note notes ytd mtd depth contribution",
);

export function splitHeader(header: string): HeaderText | undefined {
  if (header.length > LONGEST_HEADER) return undefined;
  let text = header
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/risk[\s_-]*neutral/, " ");
  const tenor = TENOR.exec(text) ?? TENOR_WITH_UNIT_FIRST.exec(text);
  const months = tenor ? parseTenor(tenor.length > 1 ? tenor[2] + tenor[1] : tenor[0]) : undefined;
  if (tenor && months !== undefined) text = text.replace(tenor[0], " ");
  // Only an upfront is quoted in points.
  if (/up.?front/.test(text) && !text.includes("basis")) text = text.replace(/points|pts/, "%");
  const scale = SCALES.find(([pattern]) => pattern.test(text));
  if (scale) text = text.replace(scale[0], " ");
  const words = text.match(/\p{L}+|\d+/gu) ?? [];
  const unit = scale ?? TIME_UNITS.find(([pattern]) => words.some((word) => pattern.test(word)));
  const unbracketed = text.replace(/[([].*/s, "").match(/\p{L}+/gu) ?? [];
  return { words, months, unit: unit?.[1], meansOther: unbracketed.some((word) => OTHER_MEANINGS.has(word)) };
}

/** Whether a cell holds a unit and nothing else, as `bp`, `(%)` and `USD m` do. */
export function isUnitOnly(text: HeaderText): boolean {
  const isUnitWord = (word: string): boolean =>
    /^(?:in|p|a|pa|usd|eur|gbp|jpy|chf|mm|mn|k|millions?|units?|text)$/.test(word) ||
    TIME_UNITS.some(([pattern]) => pattern.test(word));
  return text.months === undefined && text.words.every(isUnitWord);
}
