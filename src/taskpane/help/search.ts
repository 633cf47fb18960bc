import MiniSearch, { type SearchOptions } from "minisearch";
import { stemmer } from "stemmer";
import { TOPICS, type Topic } from "./topics";

const STOP_WORDS = new Set("a an and at by do for how i in is my of on or the to with".split(" "));
const FIELD_WEIGHTS = { title: 4, keywords: 4, summary: 2, details: 0.5 };
const KIND_WEIGHTS: Record<Topic["kind"], number> = { Function: 1.5, Copula: 1.5, Option: 1, "Example sheet": 1 };
/** A query that is a whole name or keyword beats one whose words are only scattered about. */
const PHRASE_WEIGHTS = { title: 16, keyword: 4 };

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
const termsOf = (text: string): string[] =>
  wordsOf(text).flatMap((word) => (STOP_WORDS.has(word) ? [] : stemmer(word)));

/** From the strictest to the loosest. The first that finds anything is the answer. */
const ATTEMPTS: readonly SearchOptions[] = [
  { combineWith: "AND" },
  { combineWith: "AND", prefix: true },
  { combineWith: "AND", prefix: true, fuzzy: (term) => term.length > 3 && 0.25 },
  { combineWith: "OR" },
];

let index: MiniSearch<number> | undefined;

function buildIndex(): MiniSearch<number> {
  const built = new MiniSearch<number>({
    fields: Object.keys(FIELD_WEIGHTS),
    extractField: (id, field) => (field === "id" ? id : String(TOPICS[id][field as keyof typeof FIELD_WEIGHTS])),
    tokenize: termsOf,
    searchOptions: { boost: FIELD_WEIGHTS },
  });
  built.addAll([...TOPICS.keys()]);
  return built;
}

function weightOf({ kind, title, keywords }: Topic, phrase: string): number {
  const is = (text: string): boolean => termsOf(text).join(" ") === phrase;
  return KIND_WEIGHTS[kind] * (is(title) ? PHRASE_WEIGHTS.title : keywords.some(is) ? PHRASE_WEIGHTS.keyword : 1);
}

/** The best match first. */
export function searchHelp(query: string): Topic[] {
  index ??= buildIndex();
  const phrase = termsOf(query).join(" ");
  for (const attempt of ATTEMPTS) {
    const found = index
      .search(query, attempt)
      .map(({ id, score }) => ({ topic: TOPICS[id], score: score * weightOf(TOPICS[id], phrase) }));
    if (found.length > 0) return found.sort((one, other) => other.score - one.score).map(({ topic }) => topic);
  }
  return [];
}
