import { isErrorCell, isOmitted, quoteCell, type Range, toRange } from "../../cells/cell";
import { isOptionKey } from "../../cells/options";
import { DeskError } from "../../engine/errors";
import type { Declaration } from "../declaration";
import { isConverted } from "./large-arguments";
import { signatureOf } from "../signature";

/** `key=` at the very start. A copula such as `t(nu=4)` opens its bracket first. */
const OPTIONS_TEXT = /^\s*[a-z][\w ]*=/i;

function rangeOf(argument: unknown, name: string): Range {
  try {
    return isConverted(argument) ? argument : toRange(argument);
  } catch (error) {
    throw error instanceof DeskError ? new DeskError(`${name}: ${error.message}`) : error;
  }
}

function holdsOptions(range: Range, { options }: Declaration): boolean {
  const first = range.find(([cell]) => cell !== null)?.[0];
  if (typeof first !== "string") return false;
  return OPTIONS_TEXT.test(first) || (range.flat().length > 1 && isOptionKey(first, options));
}

/** An error in place of a whole argument, as from a nested call or a spill that failed, is nothing to write over. */
function refusePassedError(range: Range, argument: string): void {
  const [[first]] = range;
  if (!isErrorCell(first) || range.some((cells, row) => cells.some((cell, at) => cell !== null && row + at > 0)))
    return;
  const cure =
    first.error === "#NAME?"
      ? 'Check its spelling, and put text such as "5Y" in double quotes.'
      : "Look there for the cause.";
  throw new DeskError(
    `${argument}: found ${quoteCell(first)}, which comes from the cell or formula given for it. ${cure}`,
    { argument },
  );
}

/** Whichever argument is left out, the last place is the empty one. So this shows where each of the others fell. */
function tooFew(declared: Declaration, given: readonly Range[], needed: number): DeskError {
  const readings = given.map((range, position) => {
    const found =
      range.length * range[0].length > 1 ? `${range.length} × ${range[0].length} cells` : quoteCell(range[0][0]);
    return `${declared.parameters[position].name} ${found}`;
  });
  return new DeskError(
    `An argument is left out: found ${given.length} of the ${needed} in ${signatureOf(declared)}. ` +
      `They were read as ${readings.join(", ")}.`,
  );
}

/** How many arguments come before the options or the end, where a blank cell counts and an omitted argument does not. */
function countGiven(declared: Declaration, args: readonly unknown[], ranges: readonly Range[]): number {
  const last = args.slice(0, ranges.length).findLastIndex((argument) => argument !== null && argument !== undefined);
  const text = ranges[last]?.[0][0];
  const isOptions =
    typeof text === "string" && OPTIONS_TEXT.test(text) && isOptionKey(text.split("=")[0], declared.options);
  return isOptions && ranges[last].length * ranges[last][0].length === 1 ? last : last + 1;
}

/** A copy of the caller's arguments: one range for each parameter, and then the options. */
export function arrangeArguments(declared: Declaration, args: readonly unknown[]): Range[] {
  const { parameters } = declared;
  let given = args.length;
  while (given > 0 && (args[given - 1] ?? "") === "") given--;
  if (given > parameters.length + 1) {
    throw new DeskError(
      `Found ${given} arguments, but ${signatureOf(declared)} takes at most ${parameters.length + 1}. ` +
        'Write all options as one argument, such as "key=value; key=value".',
    );
  }

  const names = [...parameters.map(({ name }) => name), "options"];
  const ranges = names.map((name, position) => rangeOf(args[position], name));
  ranges.forEach((range, position) => refusePassedError(range, names[position]));

  const needed = parameters.findLastIndex(({ optional }) => !optional) + 1;
  const blank = parameters.findIndex(({ optional }, position) => !optional && isOmitted(ranges[position]));
  const count = countGiven(declared, args, ranges);
  if (count > 0 && count < needed && (blank < 0 || blank >= count))
    throw tooFew(declared, ranges.slice(0, count), needed);
  if (blank >= 0) {
    throw new DeskError(`${names[blank]}: missing or blank. Write ${signatureOf(declared)}.`, {
      argument: names[blank],
    });
  }

  let last = parameters.length;
  while (last > 0 && isOmitted(ranges[last])) last--;
  if (parameters[last]?.optional && holdsOptions(ranges[last], declared)) {
    [ranges[last], ranges[parameters.length]] = [ranges[parameters.length], ranges[last]];
  }
  return ranges;
}
