import type { Cell } from "../cell";
import { rememberText } from "../../engine/math/remember";
import { isMisspelling } from "../words";
import { FILLERS, type HeaderText, type HeaderUnit, NEUTRAL_WORDS, splitHeader } from "./header-text";

/** A kind of column that a table may have. */
export interface Field {
  /** The header that messages recommend. */
  readonly title: string;
  /** Other headers for it. Case, spaces, punctuation and units do not count. */
  readonly synonyms?: readonly string[];
  /** Headers that may or may not mean it, and so are an error where it is missing. */
  readonly lookalikes?: readonly string[];
  /** A `label` names the rows in messages. A row of headers is known by having an `essential` field. */
  readonly role?: "label" | "essential";
  /** It may have a column for each tenor (`Hazard 5Y`) or number (`Loading 2`). */
  readonly index?: "tenor" | "number";
  /** A tenor alone (`5Y`) is a header for it. */
  readonly bareTenors?: true;
  /** It may be quoted as a bid and an ask. Where it is `positive`, a side that is 0 is a blank. */
  readonly sides?: "positive" | "signed";
  /** `Bid`, `Ask` or `Mid` alone is a header for it. */
  readonly bareSides?: true;
  /** Its word is a common one, so a header with other words, as `Default Rate` beside `Default`, does not count. */
  readonly strict?: true;
  /** It seldom matters, so a near miss is no error, and of several columns the first is taken. */
  readonly incidental?: true;
}

/** How well a header fits its field: `Recovery`, `Assumed Recovery`, `Downturn Recovery`. The lowest wins. */
export const EXACT = 0;
export const NEUTRAL = 1;
/** The mid of a bid and an ask, which yields only to a stated one. */
export const MID = 1.5;
export const LOOSE = 2;

export interface Heading {
  readonly field: Field;
  readonly fit: number;
  /** The tenor in months, or the number, of an indexed field. */
  readonly index: number | undefined;
  readonly unit: HeaderUnit | undefined;
  /** A tenor or a side with no word for its field. */
  readonly bare: boolean;
  readonly side?: "bid" | "ask";
}

/** What a reader expects of its table. */
export interface TableLayout {
  /** The argument's name, which opens every message. */
  readonly argument: string;
  readonly fields: readonly Field[];
  /** Its rows may be all text, so none is taken for a note. */
  readonly keepsEveryRow?: boolean;
  recognise(header: Cell): Heading | undefined;
  /** The fields that an unrecognised header may have been meant for. */
  resembled(header: string): readonly Field[];
}

const MOST_WORDS = 7;
const SIDES = new Map<string, Heading["side"]>([
  ["bid", "bid"],
  ["ask", "ask"],
  ["offer", "ask"],
  ["ofr", "ask"],
]);

/** Neutral beside `Survival`, but `Probability 5Y` is no quote. */
const NO_QUOTE = /^(?:prob|cum|factor|amount|amt)/;

const keyOf = (header: string): string => splitHeader(header)?.words.join("") ?? "";
const isNumeral = (word: string): boolean => /^\d/.test(word);

/**
 * The run of words that names a field: the last, as English puts the noun last, and of those the longest.
 * Labels and strict fields yield to the others, as in `Spread of Entity` and `Recovery on Default`.
 */
function findPhrase(
  words: readonly string[],
  phrases: Map<string, Field>,
): { field: Field; rest: string[] } | undefined {
  let weak;
  for (let end = words.length; end > 0; end--) {
    for (let start = 0; start < end; start++) {
      const phrase = words.slice(start, end).join("");
      const field = phrases.get(phrase) ?? (phrase.length > 3 ? phrases.get(phrase.replace(/s$/, "")) : undefined);
      if (!field) continue;
      const found = { field, rest: [...words.slice(0, start), ...words.slice(end)] };
      if (field.role !== "label" && !field.strict) return found;
      weak ??= found;
    }
  }
  return weak;
}

function bareFieldOf({ words, months }: HeaderText, fields: readonly Field[]): Field | undefined {
  if (months !== undefined) return fields.find((field) => field.bareTenors);
  return words.some((word) => SIDES.has(word) || word === "mid") ? fields.find((field) => field.bareSides) : undefined;
}

function matchHeader(text: HeaderText, phrases: Map<string, Field>, fields: readonly Field[]): Heading | null {
  if (text.words.length > MOST_WORDS) return null;
  const phrase = findPhrase(text.words, phrases);
  const field = phrase?.field ?? bareFieldOf(text, fields);
  if (!field) return null;
  let rest = phrase?.rest ?? text.words;
  let index = field.index === "tenor" ? text.months : undefined;
  if (field.index === "number" && rest.filter(isNumeral).length === 1) {
    index = Number(rest.find(isNumeral));
    rest = rest.filter((word) => !isNumeral(word));
  }
  const unknown = rest.filter(
    (word) => !NEUTRAL_WORDS.has(word) && phrases.get(word) !== field && phrases.get(word)?.role !== "label",
  );
  // `Sector Loading` is still a factor, which must not be passed over.
  if (field.index !== "number" && unknown.length > 0 && text.meansOther) return null;
  if (field.strict && !rest.every((word) => FILLERS.has(word) || phrases.get(word) === field)) return null;
  if (!phrase && (!unknown.every((word) => SIDES.has(word)) || rest.some((word) => NO_QUOTE.test(word)))) return null;
  const isExact = rest.length === 0 && (text.months === undefined || field.index === "tenor");
  const sides = new Set(unknown.flatMap((word) => SIDES.get(word) ?? []));
  // `Bid-Ask Spread` is the width of the market.
  if (sides.size > 1) return null;
  const isLoose = unknown.length > 0 || (!phrase && text.months === undefined);
  const side = field.sides && unknown.length === 1 ? SIDES.get(unknown[0]) : undefined;
  return { field, fit: isExact ? EXACT : isLoose ? LOOSE : NEUTRAL, index, unit: text.unit, bare: !phrase, side };
}

function resembles(text: HeaderText, field: Field): boolean {
  if (field.incidental) return false;
  if (text.words.length > MOST_WORDS || text.meansOther) return false;
  const letters = text.words.filter((word) => !isNumeral(word));
  const telling = letters.filter((word) => !NEUTRAL_WORDS.has(word));
  if (field.lookalikes?.some((lookalike) => keyOf(lookalike) === letters.join(""))) return true;
  if (field.bareTenors && text.months !== undefined) return true;
  if (field.bareTenors && text.words.length === 2 && isNumeral(text.words[0])) {
    if (["year", "years", "month", "months"].some((unit) => isMisspelling(text.words[1], unit))) return true;
  }
  // Only the title of a label is looked for: `Issue` and `Ticket` are not slips for `Issuer` and `Ticker`.
  const keys = [field.title, ...(field.role === "label" ? [] : (field.synonyms ?? []))].map(keyOf);
  const isNear = (word: string, key: string): boolean =>
    isMisspelling(word, key) || (word.length > 3 && key === keys[0] && key.startsWith(word));
  return (
    telling.length > 0 &&
    [letters.join(""), ...(field.strict ? [] : telling)].some((word) => keys.some((key) => isNear(word, key)))
  );
}

/** Declare a layout once, at the top of a module: it remembers the headers that it has seen. */
export function defineTable(argument: string, fields: readonly Field[]): TableLayout {
  const phrases = new Map<string, Field>();
  for (const field of fields) {
    for (const header of [field.title, ...(field.synonyms ?? [])]) phrases.set(keyOf(header), field);
  }
  const recognise = rememberText((header) => {
    const text = splitHeader(header);
    return text ? matchHeader(text, phrases, fields) : null;
  });
  const resembled = rememberText((header) => {
    const text = splitHeader(header);
    return text ? fields.filter((field) => resembles(text, field)) : null;
  });
  return {
    argument,
    fields,
    recognise: (header) => (typeof header === "string" ? (recognise(header) ?? undefined) : undefined),
    resembled: (header) => resembled(header) ?? [],
  };
}
