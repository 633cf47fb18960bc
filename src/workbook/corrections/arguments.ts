import type { BaseFunction, BaseValueObject, IFunctionService } from "@univerjs/engine-formula";
import { type Cell, isErrorCell } from "../../cells/cell";
import { arrayOf } from "../host/values";
import { toNumber, toText } from "./coercion";
import { type Variant, gridOf, isSingle, overCells, valuesOf, variantOf } from "./executor";

type Convert = (argument: Variant, index: number, caller: BaseFunction) => Variant;

/** Converts the values of an argument that need it, and leaves any other argument untouched, with its number format. */
function converting(argument: Variant, isWrong: (cell: Cell) => boolean, convert: (cell: Cell) => Cell): Variant {
  const grid = gridOf(argument);
  if (!grid.some((row) => row.some(isWrong))) return argument;
  return overCells([grid], ([cell]) => variantOf(isWrong(cell) ? convert(cell) : cell));
}

const isText = (cell: Cell): boolean => typeof cell === "string";

const asNumbers: Convert = (argument, _, caller) => converting(argument, isText, (cell) => toNumber(cell, caller));

const asTextAt =
  (...places: number[]): Convert =>
  (argument, index) =>
    places.length > 0 && !places.includes(index)
      ? argument
      : converting(
          argument,
          (cell) => typeof cell === "number" || typeof cell === "boolean",
          (cell) => toText(cell as number),
        );

/** A range as a row of only the values that count. A value that is written in the formula counts as it is. */
const keeping =
  (count: (cell: Cell) => Cell, from = 0): Convert =>
  (argument, index) => {
    if (index < from || !argument.isArray()) return argument;
    const kept = gridOf(argument)
      .flat()
      .map((cell) => (isErrorCell(cell) ? cell : count(cell)))
      .filter((cell) => cell !== null);
    return arrayOf(kept.length > 0 ? [kept.map(variantOf)] : [[]]);
  };

const numbersOnly = (cell: Cell): Cell => (typeof cell === "number" ? cell : null);

/** One cell as its value, where Univer would misread a range. */
const asValuesAt =
  (isValue: (index: number) => boolean): Convert =>
  (argument, index) =>
    !isValue(index) ? argument : isSingle(gridOf(argument)) ? variantOf(gridOf(argument)[0][0]) : valuesOf(argument);

const CONVERSIONS: readonly (readonly [string, Convert])[] = [
  [
    `PLUS MINUS MULTIPLY DIVIDED POWER ABS ACOS ACOSH ASIN ASINH ATAN ATAN2 ATANH COS COSH EXP LN LOG LOG10 MOD ROUND
    ROUNDDOWN ROUNDUP SIN SINH SQRT TAN TANH`,
    asNumbers,
  ],
  ["ASC CLEAN CONCAT EXACT LOWER PROPER TRIM UPPER", asTextAt()],
  ["LEFT MID REPT RIGHT", asTextAt(0)],
  ["FIND SEARCH TEXTAFTER TEXTBEFORE", asTextAt(0, 1)],
  ["REPLACE", asTextAt(0, 3)],
  ["SUBSTITUTE", asTextAt(0, 1, 2)],
  ["TEXTJOIN", (argument, index, caller) => (index === 1 ? argument : asTextAt()(argument, index, caller))],
  ["DEVSQ GEOMEAN HARMEAN KURT SKEW SKEW.P AVEDEV", keeping(numbersOnly)],
  ["NPV", keeping(numbersOnly, 1)],
  [
    "AVERAGEA MAXA MINA STDEVA STDEVPA VARA VARPA",
    keeping((cell) => (cell === null ? null : isText(cell) ? 0 : Number(cell))),
  ],
  ["OFFSET", asValuesAt((index) => index > 0)],
  ["WORKDAY.INTL NETWORKDAYS.INTL", asValuesAt((index) => index < 3)],
];

/** Has some of Univer's functions take their arguments as Excel's do: text as numbers, numbers as fifteen digits. */
export function correctArguments(functions: IFunctionService): void {
  for (const [names, convert] of CONVERSIONS) {
    for (const name of names.split(/\s+/)) {
      const executor = functions.getExecutor(name)!;
      const calculate = executor.calculate.bind(executor);
      executor.calculate = (...args) =>
        calculate(...args.map((argument, index) => convert(argument, index, executor) as BaseValueObject));
    }
  }
}
