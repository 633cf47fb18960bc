// The words with which vendors head the columns of one security.

/** What a column tells about its security. The levels come first, the one that is preferred ahead of the others. */
export const LEVELS = ["adjusted", "close", "last", "price", "mid", "spread"] as const;
export type PriceField =
  (typeof LEVELS)[number] | "bid" | "ask" | "open" | "high" | "low" | "return" | "change" | "vol" | "volume" | "other";

const WORDS: Readonly<Record<PriceField, string>> = {
  adjusted:
    "adj(?:usted)?(?: ?(?:close|price|closing price))?|close adj(?:usted)?|total return index|tot return index.*",
  close: "(?:official )?clos(?:e|ing)(?: ?price| last)?|settle(?:ment)?(?: price)?|schluss(?:kurs)?|zamkniecie|cierre",
  last: "last(?: ?price| trade)?|trdprc 1|dernier|zuletzt|último",
  price: "price",
  spread: "(?:par |cds )?spread",
  mid: "mid(?: price| spread)?",
  bid: "bid(?: price| spread)?",
  ask: "(?:ask|offer)(?: price| spread)?",
  open: "(?:adj ?)?open(?:ing)?(?: price| prc)?|eröffnung|erster|otwarcie|apertura|ouverture",
  high: "(?:adj ?)?high(?: price| 1)?|hoch|najwyzszy|máximo|plus haut",
  low: "(?:adj ?)?low(?: price| 1)?|tief|najnizszy|mínimo|plus bas",
  return:
    "(?:log |daily )?ret(?:urns?)?|% (?:chg|change)|(?:chg|change) (?:%|pct)(?: 1d)?|(?:pct|percent) change|var %",
  change: "(?:net )?(?:chg|change)(?: net 1d)?|net",
  // A volume or a volatility, and VO is a ticker too.
  vol: "vol?",
  volume:
    "turnover(?: by volume| [a-z]{3})?|(?:adj ?|total |trading |trade )?volumes?|volumen|wolumen|acvol uns|shares traded|no of shares",
  other:
    "open ?int(?:erest)?|(?:ex )?dividends?|div cash|(?:stock )?splits?|split (?:ratio|factor|coefficient)|" +
    "capital gains|(?:cur )?(?:market|mkt) cap|vwap|prev(?:ious)? close|(?:no of )?trades|count|time|per",
};

const PATTERNS = Object.entries(WORDS).map(
  ([field, words]) => [field as PriceField, new RegExp(`^(?:px |tr )?(?:${words})$`)] as const,
);

/** No field has more words. */
const LONGEST_FIELD = 4;
const LONGEST_HEADER = 200;
const UNIT = /\s*[([](?:bps?|[a-z]{3}|[$€£¥]|[km]|m[mn]|bn|'?000s?|(?:in )?(?:shares|thousands|millions))[)\]]$/i;
/** A capital begins a word, as in `AdjClose`. */
const WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\p{N}+|%/gu;
const EDGES = /^[\s_.,:;|/<>()[\]'"*-]+|[\s_.,:;|/<>()[\]'"*-]+$/g;

function fieldOfWords(words: readonly RegExpMatchArray[]): PriceField | undefined {
  const text = words.join(" ").toLowerCase();
  return PATTERNS.find(([, pattern]) => pattern.test(text))?.[0];
}

export interface SplitHeader {
  readonly field: PriceField | undefined;
  /** What is left of the header. */
  readonly security: string;
}

function splitAt(side: "start" | "end", header: string): SplitHeader | undefined {
  if (header.length > LONGEST_HEADER) return undefined;
  const text = header.replace(UNIT, "");
  const words = [...text.matchAll(WORD)];
  for (let size = Math.min(words.length, LONGEST_FIELD); size > 0; size--) {
    const field = fieldOfWords(side === "end" ? words.slice(-size) : words.slice(0, size));
    if (!field) continue;
    const rest = side === "end" ? text.slice(0, words.at(-size)!.index) : text.slice(words[size]?.index ?? Infinity);
    return { field, security: rest.replace(EDGES, "") };
  }
  return undefined;
}

/**
 * Headers such as `Adj Close`, `Aster Volume`, `Close_AST` or `AST.Open`. A split alone proves little, since LOW is
 * a ticker and Close Brothers a bank. So the field is sought first on the side that leaves the fewest securities.
 */
export function splitHeaders(headers: readonly string[]): SplitHeader[] {
  const [ends, starts] = (["end", "start"] as const).map((side) => headers.map((header) => splitAt(side, header)));
  const [byEnd, byStart] = [ends, starts].map((own) =>
    headers.map((security, k) => own[k] ?? ends[k] ?? starts[k] ?? { field: undefined, security }),
  );
  const securitiesOf = (splits: readonly SplitHeader[]): Set<string> => new Set(splits.map(({ security }) => security));
  const splits = securitiesOf(byStart).size < securitiesOf(byEnd).size ? byStart : byEnd;
  const securities = securitiesOf(splits);
  return headers.map((security, k) => (securities.has(security) ? { field: undefined, security } : splits[k]));
}

/** The field that a header names, with no security in it. */
export function fieldAlone(header: string): PriceField | undefined {
  const split = splitAt("end", header);
  return split?.security === "" ? split.field : undefined;
}

export const isLevel = (field: PriceField | undefined): boolean => LEVELS.some((level) => level === field);
