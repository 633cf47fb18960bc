// A rate curve kept as discount factors.
import { applyUnit } from "../numbers";
import { tableFault } from "../table/faults";
import type { RateUnit } from "./options";
import { HIGHEST_BARE_RATE, pointFault, type RateRow, type RateTable } from "./rate-table";

/** Today's factor may be written with a rounding error. */
const ROUNDING = 1e-6;
/** Negative rates lift a factor above 1, but never this far. */
const LARGEST_FACTOR = 2;

/** The rows after time 0, each with the zero rate that its discount factor gives. */
export function asZeroRates(table: RateTable, times: readonly number[]): RateTable {
  // A header in percent may stand over cells that Excel only formats so.
  const isPercent = table.rateUnit === "%" && table.rows.some(({ rate }) => rate.value > LARGEST_FACTOR);
  const rows = table.rows.flatMap((row, at): RateRow[] => {
    const factor = applyUnit(row.rate.value, row.rate.unit ?? (isPercent ? "%" : undefined));
    const found = `found a discount factor of ${factor}`;
    if (times[at] === 0) {
      if (Math.abs(factor - 1) <= ROUNDING || row.mayBeBlank) return [];
      throw pointFault(row, `${found}, but today's is 1. Use a curve that starts today.`);
    }
    const zeroRate = -Math.log(factor) / times[at];
    if (factor <= LARGEST_FACTOR && Math.abs(zeroRate) <= 1) return [{ ...row, rate: { value: zeroRate + 0 } }];
    throw pointFault(row, `${found}. Write the value today of 1 paid then, such as 0.97, or leave the row out.`);
  });
  if (rows.length > 0) return { ...table, rows, rateUnit: undefined };
  throw tableFault("rate", "found only today's discount factor. Select the later ones too.");
}

/**
 * Read as rates, even in percent, discount factors give a plausible price. So numbers that could be either need a word,
 * and those that can hardly be rates need it in their header.
 */
export function refuseUnstatedFactors(table: RateTable, times: readonly number[], unit: RateUnit | undefined): void {
  const { rows, rateUnit, rateHeader } = table;
  if (rateUnit || rows.some(({ rate }) => rate.unit)) return;
  const points = rows.map(({ rate }, at) => ({ value: rate.value, time: times[at] })).sort((a, b) => a.time - b.time);
  const later = points.filter(({ time }) => time > 0);
  const zeroRates = later.map(({ value, time }) => -Math.log(value) / time);
  const isPossible = zeroRates.every((rate) => rate > -0.03 && rate <= 2 * HIGHEST_BARE_RATE);
  if (later.length === 0 || !isPossible || !later.some(({ value }) => value > HIGHEST_BARE_RATE)) return;
  const isPlain =
    later.length > 2 &&
    later.every(({ value }, i) => value < (later[i - 1]?.value ?? 1)) &&
    zeroRates.every((rate) => rate < 4 * zeroRates.at(-1)!) &&
    (points[0].value === 1 || later.some(({ value }) => Number(value.toFixed(3)) !== value));
  const saysRates = /rate|yield|zero/i.test(rateHeader);
  if (unit && (saysRates || !isPlain)) return;
  const otherwise =
    saysRates && !isPlain
      ? "Add rates=percent if they are rates in percent."
      : "If they are interest rates, head them Rate (%).";
  const shown = later
    .slice(0, 3)
    .map(({ value }) => value)
    .join(", ");
  throw tableFault(
    "rate",
    `found ${shown}, which look like discount factors. If so, write rates=discount, or head them Discount Factor. ${otherwise}`,
  );
}
