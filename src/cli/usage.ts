import { SHOW_INPUTS_HELP } from "../cells/options";
import { CATALOGUE } from "../functions/catalogue";
import { type Declaration, isStreaming } from "../functions/declaration";
import { signatureOf } from "../functions/signature";

/** A command that is not written as `usage()` says. */
export class UsageError extends Error {}

function twoColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join("\n");
}

export function usage(): string {
  return `Prices basket default swaps and CDO tranches with copulas.

Usage:
  copula-desk call NAME [argument ...] [--encoding NAME]  Evaluate a function, and print CSV
  copula-desk call NAME --help                            Show a function's arguments and options
  copula-desk recalc BOOK.xlsx --out COPY.xlsx            Calculate every formula, and write a copy
  copula-desk recalc BOOK.xlsx --check                    List the saved values that differ; status 1 if any
  copula-desk serve [--excel] [--port 3000]               Serve the playground, or the add-in over HTTPS
  copula-desk --version

An argument is a number or text as in a cell, or one of these:
  '{80;120;95}'       An array: semicolons between rows, commas between columns
  @names.csv          A CSV file, or @- for standard input. --encoding names its code page
  '@book.xlsx!Sheet'  A sheet of a workbook

recalc takes --set "Market!B2=0.04", once for each cell to change first.
MARKET.FEED gives one snapshot, and contacts only the origins that each --allow-origin ORIGIN names.

Example:
  copula-desk call BASKET.SPREAD '{80;120;95}' 1 5Y 3% 't(rho=0.3, nu=4)'

Functions:
${twoColumns(CATALOGUE.map(({ name, summary }) => [name, summary]))}
`;
}

export function functionUsage(declared: Declaration): string {
  const parameters = twoColumns(declared.parameters.map(({ name, help }) => [name, help]));
  const options = twoColumns(declared.options.map(({ key, help }) => [key, help]));
  const optionsSection = options && `\nOptions, as one argument 'key=value; key=value':\n${options}\n`;
  return `${signatureOf(declared)}\n\n${declared.summary}\n\nArguments:\n${parameters}\n${optionsSection}${isStreaming(declared) ? "" : `\n${SHOW_INPUTS_HELP}\n`}`;
}
