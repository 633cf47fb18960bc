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

/** Whether a word is a known one mistyped, shortened or run on. Both are in lower case. */
function isNear(word: string, known: string): boolean {
  const shorter = Math.min(word.length, known.length);
  if (word === known || (shorter > 2 && known.startsWith(word)) || (shorter > 3 && word.startsWith(known))) return true;
  // Short words that differ in one letter are mostly other words, as date and rate are.
  if (shorter > 4) return isMisspelling(word, known);
  const isSlip = word[0] === known[0] && word.length + known.length > 4 && distance(word, known) === 1;
  return isSlip || (shorter > 2 && swapsTwoLetters(word, known));
}

/** The known word near to a mistyped one, if any is. */
export function nearWord(word: string, known: readonly string[]): string | undefined {
  const written = word.slice(0, LONGEST_WORD).trim().toLowerCase();
  const candidates = known.map((candidate) => candidate.trim().toLowerCase());
  const near = candidates.filter((candidate) => isNear(written, candidate));
  return near.length > 0 ? known[candidates.indexOf(closest(written, near))].trim() : undefined;
}

/** A sentence, after a space, that offers the near word. Nothing where none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const meant = nearWord(word, known);
  return meant === undefined ? "" : ` Did you mean ${meant}?`;
}

/** One of a few lower-case words, written in any case. */
export function readWord<Word extends string>(cell: Cell, where: string, words: readonly Word[]): Word {
  const written = String(cell).trim().toLowerCase();
  const word = words.find((candidate) => candidate === written);
  if (word === undefined) throw new DeskError(`${where}: found ${quoteCell(cell)}. Write one of ${words.join(", ")}.`);
  return word;
}
