import { DateSystem } from "@univerjs/core";
import type { BaseFunction } from "@univerjs/engine-formula";
import { type Cell, type ErrorCell, isErrorCell } from "../../cells/cell";
import { dayZeroOf } from "../../cells/date-system";
import { type Day, addMonths, dayOf, partsOf } from "../../engine/market/calendar";
import { normalCdf, normalDensity, normalQuantile } from "../../engine/math/special";
import { COMPARISONS, compare, fifteenDigits, toNumber, toText } from "./coercion";
import { Executor, WRONG_NUMBER, gridOf, overCells, variantOf } from "./executor";

type Value = Exclude<Cell, ErrorCell>;

/** A function of single values, which is applied to each place of an array. The first error passes on. */
const ofValues = (name: string, compute: (values: Value[], caller: BaseFunction) => Cell): Executor =>
  new Executor(name, (args, caller) =>
    overCells(args.map(gridOf), (cells) => variantOf(cells.find(isErrorCell) ?? compute(cells as Value[], caller))),
  );

const ofNumbers = (name: string, compute: (numbers: number[], caller: BaseFunction) => Cell): Executor =>
  ofValues(name, (values, caller) => {
    const numbers = values.map((value) => toNumber(value, caller));
    return numbers.find(isErrorCell) ?? compute(numbers as number[], caller);
  });

/** Univer compares only twelve digits, and takes `*` in text for a wildcard. */
function comparison(): Executor {
  let holds = COMPARISONS["="];
  const executor = ofValues("COMPARE", ([one, other]) => holds(compare(one, other)));
  return Object.assign(executor, { setCompareType: (operator: string) => (holds = COMPARISONS[operator]) });
}

function thirtyDayMonths(first: Day, last: Day, isEuropean: boolean): number {
  const [[fromYear, fromMonth, fromDate], [toYear, toMonth, toDate]] = [partsOf(first), partsOf(last)];
  const endsFebruary = (day: Day, year: number): boolean => !isEuropean && day === dayOf(year, 3, 0);
  const isEndCut =
    (toDate === 31 && (isEuropean || fromDate >= 30)) || (endsFebruary(first, fromYear) && endsFebruary(last, toYear));
  const days = (isEndCut ? 30 : toDate) - (endsFebruary(first, fromYear) ? 30 : Math.min(fromDate, 30));
  return (360 * (toYear - fromYear) + 30 * (toMonth - fromMonth) + days) / 360;
}

/** The length of a year in Excel's actual/actual count. */
function actualYear(first: Day, last: Day): number {
  const [[fromYear], [toYear]] = [partsOf(first), partsOf(last)];
  const isMean = toYear === fromYear || last > addMonths(first, 12);
  if (isMean) return (dayOf(toYear + 1, 1, 1) - dayOf(fromYear, 1, 1)) / (toYear - fromYear + 1);
  const leapDays = [fromYear, toYear].map((year) => dayOf(year, 2, 29)).filter((day) => partsOf(day)[1] === 2);
  return leapDays.some((day) => first <= day && day <= last) ? 366 : 365;
}

function yearFraction(first: Day, last: Day, basis: number): Cell {
  if (basis === 0 || basis === 4) return thirtyDayMonths(first, last, basis === 4);
  const year = [actualYear(first, last), 360, 365][basis - 1];
  return year ? (last - first) / year : WRONG_NUMBER;
}

/** Univer's normal distribution loses its digits in the tails, where credit lives. */
function normalFunctions(): Executor[] {
  const distribution = ([x, mean = 0, deviation = 1, isCumulative = 1]: number[]): Cell => {
    if (deviation <= 0) return WRONG_NUMBER;
    const score = (x - mean) / deviation;
    return isCumulative ? normalCdf(score) : normalDensity(score) / deviation;
  };
  const inverse = ([p, mean = 0, deviation = 1]: number[]): Cell =>
    p <= 0 || p >= 1 || deviation <= 0 ? WRONG_NUMBER : mean + deviation * normalQuantile(p);
  return [
    ...["NORMDIST", "NORM.DIST", "NORMSDIST"].map((name) => ofNumbers(name, distribution)),
    ofNumbers("NORM.S.DIST", ([x, isCumulative]) => distribution([x, 0, 1, isCumulative])),
    ...["NORMINV", "NORM.INV", "NORMSINV", "NORM.S.INV"].map((name) => ofNumbers(name, inverse)),
  ];
}

export const scalarFunctions = (): Executor[] => [
  comparison(),
  ofValues("CONCATENATE", (values) => values.map(toText).join("")),
  ofValues("LEN", ([value]) => toText(value).length),
  ofNumbers("INT", ([number]) => Math.floor(fifteenDigits(number))),
  ofNumbers("TRUNC", ([number, digits = 0]) => {
    const scale = 10 ** Math.trunc(digits);
    return Math.trunc(fifteenDigits(number * scale)) / scale;
  }),
  ofNumbers("YEARFRAC", ([one, other, basis = 0], caller) => {
    if (one < 0 || other < 0) return WRONG_NUMBER;
    const zero = dayZeroOf(caller.getDateSystem() === DateSystem.Date1904 ? 1904 : 1900);
    const [first, last] = [Math.min(one, other), Math.max(one, other)].map((serial) => Math.floor(serial) + zero);
    return yearFraction(first, last, Math.trunc(basis));
  }),
  ...normalFunctions(),
];
