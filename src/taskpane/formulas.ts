import { CATALOGUE } from "../functions/catalogue";
import { functionId } from "../functions/signature";

/** Quoted text or a quoted sheet name, which is skipped, or else a bracket, and the name that it calls. */
const TOKEN = /"[^"]*"|'[^']*'|([\w.]*)\(|\)/g;

/** Where the add-in is missing, Excel shows a function by its stored id. */
const NAMES = new Map(
  CATALOGUE.flatMap((declared) => [
    [declared.name, declared.name],
    [`_XLDUDF_${functionId(declared)}`, declared.name],
  ]),
);

/** The functions of this add-in that a formula calls. */
export function functionsIn(formula: string): string[] {
  return callsIn(formula).map(({ name }) => name);
}

/** The same, each with the functions that enclose it, the outermost first. */
export function callsIn(formula: string): { name: string; around: string[] }[] {
  const open: string[] = [];
  const calls = [];
  for (const [token, word] of formula.matchAll(TOKEN)) {
    if (token === ")") open.pop();
    if (word === undefined) continue;
    const name = NAMES.get(word.toUpperCase());
    if (name) calls.push({ name, around: open.filter(Boolean) });
    open.push(word.toUpperCase());
  }
  return calls;
}

/** The formula with stored ids turned back into names. */
export function withFunctionNames(formula: string): string {
  return formula.replace(TOKEN, (token, word?: string) => (word ? `${NAMES.get(word.toUpperCase()) ?? word}(` : token));
}
