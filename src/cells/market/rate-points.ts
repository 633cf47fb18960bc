import { applyUnit, type Quantity } from "../numbers";
import type { HeaderUnit } from "../table/header-text";
import type { RateUnit } from "./options";
import { HIGHEST_BARE_RATE, pointFault, type RateRow, type RateTable } from "./rate-table";

/** Under a header that says percent, rates all below this may be cells that Excel formats as percent. */
const LOWEST_PERCENT = 0.1;
const HIGHEST_RATE = 1;
/** A curve may touch zero, but does not leap to it from further than this. */
const LEAP = 0.005;
/** Nor does it climb from zero faster than this a year. */
const CLIMB = 0.01;

/** As a fraction, a mistyped rate lies within this share of its neighbours. */
const SLIP = 0.3;

type WrittenRate = Pick<RateRow, "rate" | "where" | "fault">;

/** A row with its time in years and its rate as a fraction. */
export interface RatePoint extends RateRow {
  readonly time: number;
  readonly value: number;
}

const asPercent = (fraction: number): string => `${Number((100 * fraction).toPrecision(10))}%`;

/** The unit of the rates that carry none, from `rates=`, the header or their size. */
function unitOfBare(
  bare: readonly WrittenRate[],
  header: HeaderUnit | undefined,
  stated: RateUnit | undefined,
): Quantity["unit"] {
  if (header === "bp") return "bp";
  if (stated || header === "fraction") return stated === "percent" ? "%" : undefined;
  const inPercent = header === "%";
  const largest = bare.reduce((most, next) => (Math.abs(next.rate.value) > Math.abs(most.rate.value) ? next : most));
  const { value } = largest.rate;
  const isClear = inPercent ? Math.abs(value) >= LOWEST_PERCENT || value === 0 : Math.abs(value) <= HIGHEST_BARE_RATE;
  if (isClear) return inPercent ? "%" : undefined;
  if (Math.abs(value) > 100 * HIGHEST_RATE) {
    throw pointFault(largest, `found ${value}. Write a rate such as 0.03 or 3%, or basis points as 300bp.`);
  }
  throw pointFault(
    largest,
    `found ${value}${inPercent ? " under a header that says percent" : " with no unit"}. Add the option rates=percent if it means ${value}%, or rates=fraction if it means ${asPercent(value)}.`,
  );
}

/** Interest rates as fractions. A unit in the cell wins over any other. */
export function ratesAsFractions(
  written: readonly WrittenRate[],
  header: HeaderUnit | undefined,
  stated: RateUnit | undefined,
): number[] {
  const bare = written.filter(({ rate }) => rate.unit === undefined);
  const unit = bare.length > 0 ? unitOfBare(bare, header, stated) : undefined;
  return written.map(({ rate, where, fault }) => {
    const fraction = applyUnit(rate.value, rate.unit ?? unit);
    if (Math.abs(fraction) <= HIGHEST_RATE) return fraction;
    throw pointFault({ where, fault }, `found ${asPercent(fraction)}. Write a rate from -100% to 100%.`);
  });
}

/** Excel may pass a blank as 0, so a 0 that is out of line with the points beside it is refused. */
function refuseBlankZeros(points: readonly RatePoint[]): void {
  const stated = points.filter(({ mayBeBlank }) => !mayBeBlank);
  let passed = 0;
  for (const { time, mayBeBlank, where, fault } of stated.length > 0 ? points : []) {
    if (!mayBeBlank) {
      passed++;
      continue;
    }
    const beside = stated.slice(Math.max(passed - 1, 0), passed + 1);
    const least = passed > 0 ? LEAP : Math.max(LEAP, CLIMB * (beside[0].time - time));
    if (beside.every(({ value }) => value > least) || beside.every(({ value }) => value < -least)) {
      throw pointFault(
        { where, fault },
        `found 0, which may be a blank. Leave the row out, or write the text '0% for a true zero.`,
      );
    }
  }
}

/** Excel passes a rate typed as 3% as 0.03, which among rates in percent would be 0.03%. */
function refuseSlippedPercent(points: readonly RatePoint[]): void {
  points.forEach((point, at) => {
    const { rate, value } = point;
    if (rate.unit || value === rate.value || Math.abs(rate.value) > HIGHEST_BARE_RATE) return;
    const beside = [points[at - 1], points[at + 1]].filter((other) => other !== undefined);
    if (beside.length === 0 || !beside.every((other) => Math.abs(rate.value / other.value - 1) < SLIP)) return;
    throw pointFault(
      point,
      `found ${rate.value}, which may be ${asPercent(rate.value)} typed among rates that are not fractions. Write the text '${asPercent(rate.value)} if so, or else '${asPercent(value)}.`,
    );
  });
}

/** The table's rows at their `times`, ascending, and without repeats. Two different rates for one time are an error. */
export function ratePoints(
  { rows, rateUnit }: RateTable,
  times: readonly number[],
  stated: RateUnit | undefined,
): RatePoint[] {
  const values = ratesAsFractions(rows, rateUnit, stated);
  const points = rows
    .map((row, index) => ({ ...row, time: times[index], value: values[index] }))
    .sort((first, second) => first.time - second.time)
    .filter((point, index, sorted) => {
      const before = sorted[index - 1];
      if (before?.time !== point.time) return true;
      if (before.value === point.value) return false;
      throw pointFault(
        point,
        `found both ${asPercent(before.value)} and ${asPercent(point.value)} for this time. Keep one of them.`,
      );
    });
  refuseBlankZeros(points);
  refuseSlippedPercent(points);
  return points;
}
