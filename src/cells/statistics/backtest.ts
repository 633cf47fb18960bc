import { DeskError } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { Coverage } from "../../engine/statistics/market-risk/coverage";
import type { TailRisk } from "../../engine/statistics/market-risk/loss-tail";
import type { HistoryWindow } from "../../engine/statistics/model";
import { quoteCell, type Range, type Spill, withCommas } from "../cell";
import type { ResultColumn } from "../columns";
import { onlyCell } from "../market/maturity";
import { parseQuantity, readWholeNumber } from "../numbers";
import type { Option, Options } from "../options";

const MOST_ROWS = 1e6;

export const BACKTEST_WINDOW: Option<"growing" | "moving" | number> = {
  key: "window",
  help: "What each fit sees: growing (all earlier periods, the default), moving (as many as the first fit), or a number of periods.",
  read(cell, where) {
    if (parseQuantity(cell)) return readWholeNumber(cell, where, FEWEST_ROWS, MOST_ROWS);
    const word = String(cell).trim().toLowerCase();
    if (word === "growing" || word === "moving") return word;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write growing, moving or a number of periods.`);
  },
};

/** For each of the last `periods` of `rows`, the window before it. So a window's `end` is the period that it forecasts. */
export function readBacktestWindows(range: Range, rows: number, options: Options): HistoryWindow[] {
  const periods = readWholeNumber(onlyCell(range, "periods"), "periods", 1, MOST_ROWS);
  const window = options.get(BACKTEST_WINDOW) ?? "growing";
  const needed = typeof window === "number" ? window : FEWEST_ROWS;
  const first = rows - periods;
  if (first < needed) {
    const cure = rows > needed ? `Write at most ${withCommas(rows - needed)}, or add rows.` : "Add rows.";
    throw new DeskError(
      `periods: found ${withCommas(periods)}, but data has ${withCommas(rows)}, and the first fit needs ` +
        `${withCommas(needed)} of them for its window. ${cure}`,
    );
  }
  const length = window === "growing" ? rows : window === "moving" ? first : window;
  return Array.from({ length: periods }, (_, k) => ({ start: Math.max(first + k - length, 0), end: first + k }));
}

/** A forecast, and what then happened. */
export interface TestedPeriod extends TailRisk {
  /** From 1. */
  readonly period: number;
  readonly date: number | undefined;
  readonly loss: number;
  readonly isException: boolean;
}

export const PATH_COLUMNS: readonly ResultColumn<TestedPeriod>[] = [
  { header: "Period", value: ({ period }) => period },
  { header: "Date", holdsDates: true, value: ({ date }) => date },
  { header: "VaR", value: ({ valueAtRisk }) => valueAtRisk },
  { header: "ES", value: ({ shortfall }) => shortfall },
  { header: "Loss", value: ({ loss }) => loss },
  { header: "Exception", value: ({ isException }) => Number(isException) },
  { header: "Error", value: ({ error }) => error, onRequest: true },
];

export function coverageList({ periods, exceptions, expected, kupiec, christoffersen }: Coverage): Spill {
  return [
    ["Periods", periods],
    ["Exceptions", exceptions],
    ["Expected", expected],
    ["Kupiec", kupiec],
    ["Christoffersen", christoffersen],
  ];
}
