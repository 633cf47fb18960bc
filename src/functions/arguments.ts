import { isOmitted, type Range, toRange } from "../cells/cell";
import { keyOf } from "../cells/option-pairs";
import { DeskError } from "../engine/errors";
import type { Declaration } from "./declaration";
import { signatureOf } from "./signature";

/** `key=` at the very start. A copula such as `t(nu=4)` opens its bracket first. */
const OPTIONS_TEXT = /^\s*[a-z][\w ]*=/i;

function rangeOf(argument: unknown, name: string): Range {
  try {
    return toRange(argument);
  } catch (error) {
    throw error instanceof DeskError ? new DeskError(`${name}: ${error.message}`) : error;
  }
}

function holdsOptions(range: Range, { options }: Declaration): boolean {
  const first = range.find(([cell]) => cell !== null)?.[0];
  if (typeof first !== "string") return false;
  return OPTIONS_TEXT.test(first) || (range.flat().length > 1 && options.some(({ key }) => key === keyOf(first)));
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

  const ranges = parameters.map(({ name, optional }, position) => {
    const range = rangeOf(args[position], name);
    if (!optional && isOmitted(range))
      throw new DeskError(`${name}: missing or blank. Write ${signatureOf(declared)}.`);
    return range;
  });
  ranges.push(rangeOf(args[parameters.length], "options"));

  let last = parameters.length;
  while (last > 0 && isOmitted(ranges[last])) last--;
  if (parameters[last]?.optional && holdsOptions(ranges[last], declared)) {
    [ranges[last], ranges[parameters.length]] = [ranges[parameters.length], ranges[last]];
  }
  return ranges;
}
