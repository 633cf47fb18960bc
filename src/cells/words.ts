import { closest } from "fastest-levenshtein";
import { DeskError } from "../engine/errors";
import { type Cell, quoteCell } from "./cell";

/** The known word that is nearest to a mistyped one. */
export function nearestWord(word: string, known: readonly string[]): string {
  return closest(word.toLowerCase(), known);
}

/** One of a few lower-case words, written in any case. */
export function readWord<Word extends string>(cell: Cell, where: string, words: readonly Word[]): Word {
  const word = words.find((candidate) => candidate === String(cell).trim().toLowerCase());
  if (word === undefined) throw new DeskError(`${where}: found ${quoteCell(cell)}. Write one of ${words.join(", ")}.`);
  return word;
}
