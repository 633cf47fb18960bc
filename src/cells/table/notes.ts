import { type Cell, isBlankOrZero } from "../cell";
import { isDate } from "../dates";

export const NOTE_OPENING =
  /^(?:(?:source|note)s? ?(?:[:–\d-]|$)|(?:as of|as at|last updated|updated|copyright|disclaimer)\b)/i;
/** A footnote's mark, a colon, or three words in lower case: none is found in a company's name. */
export const PROSE = /^[*†(©]|: |(?: [a-z]+){3}/;
export const RULE = /^[\s=_—–-]+$/;

/** It may state a setting, as `survival: true` does. */
const MAY_SET = /[=:\d]/;

/** A row beside a list or a matrix that cannot be part of it: a sentence alone, or `As of` and a date. */
export function isRemark(row: readonly Cell[]): boolean {
  const first = row.find((cell) => !isBlankOrZero(cell));
  if (typeof first !== "string") return false;
  const text = first.trim();
  const opensNote = NOTE_OPENING.test(text);
  if (!opensNote && !RULE.test(text) && (!PROSE.test(text) || MAY_SET.test(text))) return false;
  const others = row.filter((cell) => !isBlankOrZero(cell)).slice(1);
  return others.length === 0 || (opensNote && others.length === 1 && isDate(others[0]));
}
