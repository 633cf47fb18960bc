import { DeskError } from "../../engine/errors";
import { formatDay, yearsBetween } from "../../engine/market/calendar";
import type { Convention } from "../../engine/market/convention";
import { type Curve, curveThrough, flatCurve } from "../../engine/market/curve";
import { HIGHEST_FORWARD } from "../../engine/market/discount";
import { quoteCell, type Range } from "../cell";
import type { DateSystem } from "../date-system";
import { dateOrderOf, isDate, readDate } from "../dates";
import { type Quantity, readQuantity } from "../numbers";
import type { Options } from "../options";
import { RATE_CURVE } from "../reading/market";
import { note, passOver } from "../reading/notebook";
import { parseTenor } from "../tenors";
import { MOST_YEARS, tradeDateFor } from "./maturity";
import { RATES, type RateUnit } from "./options";
import { asZeroRates, refuseUnstatedFactors } from "./rate-factors";
import { type RatePoint, ratePoints, ratesAsFractions } from "./rate-points";
import {
  isInstrument,
  NOT_ZERO_RATES,
  pointFault,
  type RateTable,
  readRateTable,
  termInMonths,
  ZERO_CURVE,
} from "./rate-table";
import { tableFault } from "../table/faults";

export function flatRate(rate: Quantity, where: string, unit: RateUnit | undefined): Curve {
  const written = { rate, where, fault: { argument: "rate" } };
  if (unit !== "discount") return flatCurve(ratesAsFractions([written], undefined, unit)[0]);
  throw pointFault(
    written,
    "one number is a flat rate, but rates=discount is for a curve. Leave that option out, or select tenors beside their discount factors.",
  );
}

function timesOf({ rows, termUnit }: RateTable, convention: Convention, system: DateSystem): number[] {
  const order = dateOrderOf(rows.map(({ term }) => term));
  return rows.map(({ term, fault }) => {
    const months = termInMonths(term, termUnit);
    if (months !== undefined && months >= 0 && months <= 12 * MOST_YEARS) return months / 12;
    const found = `rate: found ${quoteCell(term)}`;
    if (!isDate(term))
      throw new DeskError(`${found}. Write years from 0 to ${MOST_YEARS}, a tenor such as 90D, or a date.`, fault);
    const tradeDate = tradeDateFor(convention, found);
    const day = readDate(term, "rate", order, system);
    if (day >= tradeDate) return yearsBetween(tradeDate, day);
    throw tableFault(
      "rate",
      `${formatDay(day)} is before the valuation date, ${formatDay(tradeDate)}. Use the valuation date's curve.`,
    );
  });
}

function refuseOtherRates({ rows, rateHeader }: RateTable): void {
  const instrument = rows.find(({ type }) => isInstrument(type));
  if (/zero/i.test(rateHeader) || !(instrument || NOT_ZERO_RATES.test(rateHeader))) return;
  throw tableFault(
    "rate",
    `found ${quoteCell(instrument?.type ?? rateHeader)}, but a curve holds zero rates or discount factors. CDS.DISCOUNT makes one from deposits and swaps.`,
  );
}

function readPoints(range: Range, convention: Convention, options: Options): RatePoint[] {
  const table = readRateTable(range, ZERO_CURVE, options);
  const times = timesOf(table, convention, options.dateSystem);
  if (table.areFactors)
    return ratePoints(
      asZeroRates(table, times),
      times.filter((time) => time > 0),
      "fraction",
    );
  refuseOtherRates(table);
  const unit = options.get(RATES);
  refuseUnstatedFactors(table, times, unit);
  if (times.every((time) => time === 0)) return ratePoints(table, times, unit);
  // Today's discount factor is 1 at any rate.
  const rows = table.rows.filter((_, row) => times[row] > 0);
  if (rows.length < times.length) passOver(range, "Time 0", "Nothing is discounted over no time.");
  return ratePoints(
    { ...table, rows },
    times.filter((time) => time > 0),
    unit,
  );
}

function readZeroCurve(range: Range, convention: Convention, options: Options): Curve {
  const points = readPoints(range, convention, options);
  const times = points.map(({ time }) => time);
  const isFlat = points.every(({ value }) => value === points[0].value);
  const curve = isFlat
    ? flatCurve(points[0].value)
    : curveThrough(
        times,
        points.map(({ time, value }) => time * value),
      );
  const wild = curve.rates.findIndex((forward) => Math.abs(forward) > HIGHEST_FORWARD);
  if (wild < 0) return note(range, RATE_CURVE, { forwards: curve, times: times.filter((time) => time > 0) }).forwards;
  throw pointFault(
    points[wild],
    `this rate and the one before imply a forward rate of ${Math.round(100 * curve.rates[wild])}%. Check them both.`,
  );
}

/** The `rate` argument, a flat rate or a curve of continuously compounded zero rates, as forward rates. */
export function readRates(range: Range, convention: Convention, options: Options): Curve {
  const cells = range.length === 1 && range[0].length === 1 ? range[0] : range.flat().filter((cell) => cell !== null);
  if (cells.length > 1) return readZeroCurve(range, convention, options);
  if (parseTenor(cells[0]) !== undefined) {
    throw tableFault(
      "rate",
      `found the tenor ${quoteCell(cells[0])}. Write a rate such as 0.03, and check the order of the arguments.`,
    );
  }
  const forwards = flatRate(readQuantity(cells[0] ?? null, "rate"), "rate", options.get(RATES));
  return note(range, RATE_CURVE, { forwards, times: [] }).forwards;
}
