import fc from "fast-check";
import { anyCell, anyTable } from "../../cells/arbitrary";

/** The argument with one of its cells replaced. */
function withAnyCell(argument) {
  if (!Array.isArray(argument)) return anyCell;
  return fc
    .tuple(fc.nat(argument.length - 1), fc.nat(argument[0].length - 1), anyCell)
    .map(([row, column, cell]) => argument.with(row, argument[row].with(column, cell)));
}

/** The arguments of a function's example, with anything at all in one argument, one cell or one option. */
export function spoiltArguments({ parameters, options, example }) {
  const usual = [...parameters, "options"].map((_, position) => example[position]);
  const spoilArgument = fc
    .nat(parameters.length)
    .chain((position) => fc.oneof(anyTable, withAnyCell(usual[position])).map((any) => usual.with(position, any)));
  if (options.length === 0) return spoilArgument;
  const spoilOption = fc.tuple(fc.constantFrom(...options), anyCell).map(([{ key }, cell]) => {
    const others = usual.at(-1)?.split("; ") ?? [];
    const pairs = others.map((setting) => setting.split("=")).filter(([other]) => other !== key);
    return usual.with(-1, [...pairs, [key, cell]]);
  });
  return fc.oneof(spoilArgument, spoilArgument, spoilOption);
}
