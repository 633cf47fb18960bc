import { DeskError } from "../../engine/errors";
import type { MarketQuotes } from "../../engine/market/quotes";
import { type Cell, isBlankOrZero, quoteCell, type Range } from "../cell";
import type { DateSystem } from "../date-system";
import { NAME } from "../portfolio/fields";
import { labelKey } from "../portfolio/labels";
import type { StatedPortfolio } from "../portfolio/stated";
import { note, type Subject } from "../reading/notebook";
import { defineTable, type Field } from "../table/layout";
import { noTable, readTable, requireColumn } from "../table/read";
import { isDate } from "../dates";
import { didYouMean } from "../words";
import { parseYears, readMoment } from "./times";

const TIME: Field = { title: "Time", synonyms: ["Default Time", "Date", "Default Date", "Years"], role: "essential" };
const DEFAULTS = defineTable("defaults", [NAME, TIME]);

type DefaultRow = readonly [name: Cell, time: Cell];

const isMoment = (cell: Cell): boolean => parseYears(cell) !== undefined || isDate(cell);

/** Headers with no rows under them are a scenario in which nobody has defaulted. */
function rowsOf(range: Range): DefaultRow[] {
  const used = range.filter((row) => !row.every(isBlankOrZero));
  const isTimeHeader = (cell: Cell): boolean => DEFAULTS.recognise(cell)?.field === TIME;
  if (used.length === 0 || (used.length === 1 && used[0].some(isTimeHeader) && !isMoment(used[0][1] ?? null)))
    return [];
  const isBare = used[0].length === 2 && isMoment(used[0][1]) && !used.some(([, second]) => isTimeHeader(second));
  if (isBare) return used.map(([name, time]) => [name, time]);
  const table = readTable(range, DEFAULTS);
  if (!table) throw noTable(range, DEFAULTS, "Name, Time");
  const times = requireColumn(table, TIME).cells;
  return requireColumn(table, NAME).cells.map((name, row) => [name, times[row]]);
}

/** By its label, or by its number in a portfolio that has none. */
function positionOf(cell: Cell, { names, labelled }: StatedPortfolio): number {
  const labels = names.map(({ label }) => label);
  const key = labelKey(!labelled && typeof cell === "number" ? `Name ${cell}` : String(cell ?? ""));
  const position = labels.findIndex((label) => labelKey(label) === key);
  if (position >= 0) return position;
  throw new DeskError(`defaults: ${quoteCell(cell)} is not in the portfolio.${didYouMean(key, labels)}`);
}

const DEFAULT_TIMES: Subject<{ portfolio: StatedPortfolio; times: (number | undefined)[] }> = {
  facts: ({ portfolio, times }) =>
    times.flatMap((value, i) => (value ? { name: portfolio.names[i].label, item: "Time", value, unit: "years" } : [])),
};

/** The `defaults` argument: for each of the portfolio's names, when it defaulted, or undefined. */
export function readDefaultTimes(
  range: Range,
  portfolio: StatedPortfolio,
  { convention }: MarketQuotes,
  now: number,
  system: DateSystem,
): (number | undefined)[] {
  const times = portfolio.names.map((): number | undefined => undefined);
  for (const [name, cell] of rowsOf(range)) {
    const position = positionOf(name, portfolio);
    const { label, defaulted } = portfolio.names[position];
    if (times[position] !== undefined) throw new DeskError(`defaults: ${label} is there twice. Keep one row a name.`);
    if (defaulted) {
      throw new DeskError(
        `defaults: the portfolio marks ${label} as Defaulted, which means before today. Remove it from one of the two.`,
      );
    }
    const where = `defaults, ${label}, Time`;
    const time = (times[position] = readMoment(cell, convention, where, system));
    if (time === 0) {
      throw new DeskError(
        `${where}: found ${quoteCell(cell)}. Write a time after today, or mark the name as Defaulted in the portfolio.`,
      );
    }
    if (time > now) {
      throw new DeskError(
        `${where}: found ${quoteCell(cell)}, which is after the time of ${Number(now.toPrecision(6))} years. ` +
          "List only the defaults up to then, or write a later time.",
      );
    }
  }
  return note(range, DEFAULT_TIMES, { portfolio, times }).times;
}
