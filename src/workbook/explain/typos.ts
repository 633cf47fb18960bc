import { type Token, isLiteral, parseA1Ref } from "@borgar/fx/xlsx";
import { shorten } from "../../cells/cell";
import { nearWord } from "../../cells/words";
import { tokensOf } from "../formulas/syntax";

/** The words that a workbook's formulas can use. Letter case does not count. */
export interface Vocabulary {
  readonly functions: readonly string[];
  readonly names: readonly string[];
  readonly sheets: readonly string[];
}

const QUOTED = /"(?:[^"]|"")*"/g;
const CLOSED_TEXT = /^"(?:[^"]|"")*"$/;
const CURLY_QUOTE = /[“”„]/;
/** An argument in single quotes, which only a sheet's name may have. */
const SINGLE_QUOTED = /[(,]\s*['‘]([^'‘’]*)['’]\s*(?:[,)]|$)/;
/** A whole argument that begins as a number and goes on in letters: `5Y`, `1Y6M`, `80 bp`. */
const NUMBER_WITH_UNIT = /[(,{;=]\s*(\d[\d.]* ?(?!e[-+]?\d)[a-z]\w*)\s*(?=[,;)}]|$)/i;
/** Such as `t(rho=0.3)`, which reads as a call, and Excel even has a function T. */
const COPULA = /^\w+\(\s*(?:rho|nu|theta|tau)\w*\s*=/i;
/** Where the add-in is missing, Excel shows a function by its stored id. */
const STORED_ID = /^_xldudf_/i;

const has = (words: readonly string[], word: string): boolean =>
  words.some((one) => one.toLowerCase() === word.toLowerCase());

const count = (tokens: readonly Token[], mark: string): number => tokens.filter(({ value }) => value === mark).length;

function quoteFault(formula: string, tokens: readonly Token[]): string | undefined {
  if (tokens.some(({ type, value }) => type === "string" && !CLOSED_TEXT.test(value))) {
    return 'A quote mark is missing. Text needs one at each end, as in "5Y".';
  }
  const bare = formula.replace(QUOTED, '""');
  if (CURLY_QUOTE.test(bare)) return 'Found curly quote marks. Type straight ones, as in "5Y".';
  const single = SINGLE_QUOTED.exec(bare)?.[1];
  if (single !== undefined) return `Text takes double quotes. Write "${shorten(single)}".`;
  const unquoted = NUMBER_WITH_UNIT.exec(bare.replace(/'[^']*'!/g, "x!"))?.[1];
  return unquoted && `${shorten(unquoted)} is text, so it needs double quotes. Write "${shorten(unquoted)}".`;
}

/** A space may join two ranges, but never a number or text to its neighbour. */
function lacksComma(before: Token | undefined, after: Token | undefined): boolean {
  if (!before || !after || before.type === "fx_prefix" || after.type === "operator") return false;
  const endsValue = isLiteral(before) || before.value === "%" || before.value === "}";
  return endsValue || (isLiteral(after) && (before.type !== "operator" || before.value === ")"));
}

function punctuationFault(tokens: readonly Token[]): string | undefined {
  let braces = 0;
  for (const { value } of tokens) {
    braces += Number(value === "{") - Number(value === "}");
    if (value === ";" && braces === 0) {
      return "Found ; between arguments. Separate them with commas, and write decimals with a point, as in 0.3.";
    }
  }
  const gap = tokens.findIndex(({ type }, at) => type === "whitespace" && lacksComma(tokens[at - 1], tokens[at + 1]));
  if (gap > 0) return `A comma or an operator is missing before ${shorten(tokens[gap + 1].value)}.`;
  for (const [open, close] of ["{}", "()"]) {
    const unclosed = count(tokens, open) - count(tokens, close);
    if (unclosed !== 0)
      return unclosed > 0 ? `A ${open} has no ${close} to close it.` : `A ${close} closes no ${open}.`;
  }
  return undefined;
}

/** A slip that keeps the formula from being read at all. */
export function syntaxFault(formula: string): string | undefined {
  const tokens = tokensOf(formula);
  return quoteFault(formula, tokens) ?? punctuationFault(tokens);
}

/** Undefined for a function that exists. `call` is the call as it was written. */
export function unknownFunction(name: string, call: string, { functions }: Vocabulary): string | undefined {
  if (COPULA.test(call) && (!has(functions, name) || /^t$/i.test(name))) {
    return `A copula is text, so it needs double quotes. Write "${shorten(call.toLowerCase())}".`;
  }
  if (has(functions, name)) return undefined;
  const dotted = name.replace(STORED_ID, "").replace("_", ".");
  const meant = has(functions, dotted) ? dotted.toUpperCase() : nearWord(dotted, functions);
  return `There is no function ${shorten(name)}.${meant ? ` Did you mean ${meant}?` : ""}`;
}

/** Undefined for a reference whose sheet or name exists. */
export function unknownReference(written: string, { names, sheets }: Vocabulary): string | undefined {
  const reference = parseA1Ref(written);
  const sheet = reference?.sheetName || undefined;
  if (sheet !== undefined && !has(sheets, sheet)) {
    const meant = nearWord(sheet, sheets);
    return `There is no sheet ${shorten(sheet)}.${meant ? ` Did you mean ${meant}?` : ""}`;
  }
  if (!reference || !("name" in reference) || has(names, reference.name)) return undefined;
  const name = shorten(reference.name);
  const meant = nearWord(reference.name, names);
  return `No range is named ${name}. ${meant ? `Did you mean ${meant}?` : `If it is text, write "${name}".`}`;
}
