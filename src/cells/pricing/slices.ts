// Thin tranches side by side, in which a model's arbitrage shows.
import { DeskError } from "../../engine/errors";
import { PROBABILITY_TOLERANCE } from "../../engine/pricing/accuracy";
import type { Price } from "../../engine/pricing/price";
import type { Tranche } from "../../engine/products/tranche";
import { type Cell, type Range, quoteCell, withCommas } from "../cell";
import type { ResultColumn } from "../columns";
import { readNumber } from "../numbers";
import type { Option, Options } from "../options";
import { tidy } from "../reading/notebook";
import { spreadOf } from "./layout";
import type { Method } from "./method";

const MOST_SLICES = 1000;

function readPoint(cell: Cell, where: string): number {
  const point = readNumber(cell, where);
  if (point > 0 && point <= 1) return point;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a fraction of the pool above 0, such as 0.01 or 1%.`);
}

const STEP: Option<number> = { key: "step", help: "The width of each slice: 0.01 by default.", read: readPoint };
const TO: Option<number> = { key: "to", help: "Where the last slice detaches: 0.3 by default.", read: readPoint };
export const SLICE_OPTIONS = [STEP, TO];

/** As the arguments `attach` and `detach`. */
export function readSlices(options: Options): [Range, Range] {
  const [step, to] = [options.get(STEP) ?? 0.01, options.get(TO) ?? 0.3];
  const count = Math.ceil(to / step - 1e-9);
  if (count > MOST_SLICES)
    throw new DeskError(
      `option step: it makes ${withCommas(count)} slices, and the limit is ${withCommas(MOST_SLICES)}. Write a wider one.`,
    );
  const points = Array.from({ length: count + 1 }, (_, k) => [Math.min(tidy(k * step), to)]);
  return [points.slice(0, -1), points.slice(1)];
}

export interface CheckedSlice extends Tranche {
  readonly spread: number | undefined;
  readonly expectedLoss: number;
  readonly isArbitrage: boolean;
}

/** A simulated difference counts from this many standard errors. */
const NOISE = 4;

/** A slice cannot gain from defaults, nor lose more than the one below it. */
export function checkSlices(slices: readonly Tranche[], prices: readonly Price[], method: Method): CheckedSlice[] {
  const losses = prices.map(({ alreadyTriggered, triggered }) => alreadyTriggered + triggered);
  const errors = prices.map(
    ({ error, annuity }) => PROBABILITY_TOLERANCE + (method === "montecarlo" ? NOISE : 1) * error * Math.abs(annuity),
  );
  return slices.map((slice, k) => ({
    ...slice,
    spread: prices[k].annuity > 0 ? spreadOf(prices[k]) : undefined,
    expectedLoss: losses[k],
    isArbitrage: prices[k].triggered < -errors[k] || losses[k] - losses[k - 1] > errors[k] + errors[k - 1],
  }));
}

export const SLICE_COLUMNS: readonly ResultColumn<CheckedSlice>[] = [
  { header: "Attach", value: ({ attach }) => attach },
  { header: "Detach", value: ({ detach }) => detach },
  { header: "Spread", value: ({ spread }) => spread },
  { header: "ExpectedLoss", value: ({ expectedLoss }) => expectedLoss },
  { header: "Arbitrage", value: ({ isArbitrage }) => isArbitrage },
];
