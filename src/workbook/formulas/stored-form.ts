import { type Token, isReference } from "@borgar/fx/xlsx";
import { CATALOGUE } from "../../functions/catalogue";
import { functionId } from "../../functions/signature";
import { prefixOf } from "./prefixes";
import { nodesOf, parseFormula, textOf, tokensOf, variablesOf } from "./syntax";

const IDS = new Map(CATALOGUE.map((declared) => [declared.name, functionId(declared)]));
const NAMES = new Map([...IDS].flatMap(([name, id]) => [[name, name] as const, [id, name] as const]));

const EXCEL_PREFIXES = /^(?:_xl(?:fn|ws|pm|eta)\.)+/i;
const ADD_IN_PREFIXES = /^(?:_xl(?:fn|udf|l)\.)*(?:_xldudf_)?/i;

export const isOurs = (name: string): boolean => IDS.has(name);

/** The index of the bracket that closes the one at `open`, or of the last token if none does. */
function closing(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    if (tokens[at].value === "(" || tokens[at].value === "{") depth++;
    else if ((tokens[at].value === ")" || tokens[at].value === "}") && --depth === 0) return at;
  }
  return tokens.length - 1;
}

/** The index of the last token of the reference, call or bracket that starts at `start`. */
function operandEnd(tokens: readonly Token[], start: number): number {
  const first = tokens[start];
  if (!first) return tokens.length - 1;
  if (first.type === "whitespace") return operandEnd(tokens, start + 1);
  let end = first.type === "func" || first.value === "(" || first.value === "{" ? closing(tokens, start) : start;
  if (tokens[end + 1]?.value === "#") end++;
  return tokens[end + 1]?.value === ":" ? operandEnd(tokens, end + 2) : end;
}

function typedTokens(tokens: readonly Token[]): string {
  const pieces: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { type, value } = tokens[at];
    const ours = type === "func" && NAMES.get(value.replace(ADD_IN_PREFIXES, "").toUpperCase());
    const word = type === "func" || type === "range_named" ? value.replace(EXCEL_PREFIXES, "") : value;
    const operator = type === "func" && word.toUpperCase();
    if (ours) {
      // Saved without the add-in, a call is taken for one into another file: `[2]!` or `Name.xla!`.
      if (pieces.at(-1) === "!") pieces.splice(-2);
      pieces.push(ours);
    } else if (operator === "ANCHORARRAY" || operator === "SINGLE") {
      const inner = typedTokens(tokens.slice(at + 2, (at = closing(tokens, at))));
      const innerTokens = tokensOf(inner);
      const operand = operandEnd(innerTokens, 0) === innerTokens.length - 1 ? inner : `(${inner})`;
      pieces.push(operator === "SINGLE" ? `@${operand}` : `${operand}#`);
    } else if (tokens[at + 2]?.value === "#REF!" && tokens[at + 1].value === "!") at++;
    else pieces.push(isReference(tokens[at]) ? word.replace(/^\[0\]!/, "") : word);
  }
  return pieces.join("");
}

/** A formula of a file as its user would type it: `BASKET.SPREAD(A1#)`. Neither form has the `=`. */
export function typedForm(stored: string): string {
  return typedTokens(tokensOf(stored.replace(/^\s*=/, "")));
}

function storedTokens(tokens: readonly Token[], isVariable: (token: Token) => boolean): string {
  let text = "";
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const name = token.value.toUpperCase();
    const word = isVariable(token) ? `_xlpm.${token.value}` : token.value;
    if (name === "@") {
      text += `_xlfn.SINGLE(${storedTokens(tokens.slice(at + 1, (at = operandEnd(tokens, at + 1)) + 1), isVariable)})`;
    } else if (isReference(token) && tokens[at + 1]?.value === "#") {
      text += `_xlfn.ANCHORARRAY(${word})`;
      at++;
    } else if (token.type !== "func" || word !== token.value) text += word;
    else if (isOurs(name)) text += `_xldudf_${IDS.get(name)}`;
    else text += prefixOf(name) ? prefixOf(name) + name : word;
  }
  return text;
}

/** The reverse of `typedForm`. Undefined for a formula that is not well formed, for which Excel would refuse the file. */
export function storedForm(typed: string): string | undefined {
  const tokens = tokensOf(typed);
  const root = parseFormula(textOf(tokens));
  if (!root) return undefined;
  const scopes = [...nodesOf(root)].filter((node) => variablesOf(node).length > 0);
  const isVariable = ({ type, value, loc }: Token): boolean =>
    (type === "range_named" || type === "func") &&
    scopes.some(
      (scope) => scope.loc![0] < loc![0] && loc![0] < scope.loc![1] && variablesOf(scope).includes(value.toUpperCase()),
    );
  return storedTokens(tokens, isVariable);
}
