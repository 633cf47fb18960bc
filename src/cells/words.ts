import { closest, distance } from "fastest-levenshtein";
import { DeskError } from "../engine/errors";
import { type Cell, quoteCell } from "./cell";

const LONGEST_WORD = 64;

function swapsTwoLetters(word: string, known: string): boolean {
  let i = 0;
  while (i < word.length && word[i] === known[i]) i++;
  return word.slice(0, i) + word[i + 1] + word[i] + word.slice(i + 2) === known;
}

/** Whether a word is a slip of the fingers away from a known one. Both are in lower case. */
export function isMisspelling(word: string, known: string): boolean {
  if (word === known || word.length < 3 || known.length < 4) return false;
  return swapsTwoLetters(word, known) || distance(word, known) <= (known.length < 8 ? 1 : 2);
}

/** The known word that is nearest to a mistyped or shortened one. */
export function nearestWord(word: string, known: readonly string[]): string {
  const written = word.slice(0, LONGEST_WORD).toLowerCase();
  const candidates = known.map((candidate) => candidate.toLowerCase());
  const likely = candidates.filter(
    (candidate) => isMisspelling(written, candidate) || (written.length > 2 && candidate.startsWith(written)),
  );
  return known[candidates.indexOf(closest(written, likely.length > 0 ? likely : candidates))];
}

/** One of a few lower-case words, written in any case. */
export function readWord<Word extends string>(cell: Cell, where: string, words: readonly Word[]): Word {
  const written = String(cell).trim().toLowerCase();
  const word = words.find((candidate) => candidate === written);
  if (word === undefined) throw new DeskError(`${where}: found ${quoteCell(cell)}. Write one of ${words.join(", ")}.`);
  return word;
}
