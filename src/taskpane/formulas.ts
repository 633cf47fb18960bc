import { CATALOGUE } from "../functions/catalogue";
import { functionId } from "../functions/signature";

/** Quoted text or a quoted sheet name, which is skipped, or else a name that is called. */
const CALL = /"[^"]*"|'[^']*'|[\w.]+(?=\()/g;

/** Where the add-in is missing, Excel shows a function by its stored id. */
const NAMES = new Map(
  CATALOGUE.flatMap((declared) => [
    [declared.name, declared.name],
    [`_XLDUDF_${functionId(declared)}`, declared.name],
  ]),
);

/** The functions of this add-in that a formula calls. */
export function functionsIn(formula: string): string[] {
  return (formula.match(CALL) ?? []).flatMap((word) => NAMES.get(word.toUpperCase()) ?? []);
}

/** The formula with stored ids turned back into names. */
export function withFunctionNames(formula: string): string {
  return formula.replace(CALL, (word) => NAMES.get(word.toUpperCase()) ?? word);
}
