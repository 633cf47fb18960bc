import { DeskError } from "../../engine/errors";
import { formatDay, yearsBetween } from "../../engine/market/calendar";
import type { Convention } from "../../engine/market/convention";
import { type Curve, curveThrough, flatCurve } from "../../engine/market/curve";
import { HIGHEST_FORWARD } from "../../engine/market/discount";
import { quoteCell, type Range } from "../cell";
import { dateOrderOf, isDate, readDate } from "../dates";
import { type Quantity, readQuantity } from "../numbers";
import { parseTenor } from "../tenors";
import { MOST_YEARS, tradeDateFor } from "./maturity";
import type { RateUnit } from "./options";
import { ratePoints, ratesAsFractions } from "./rate-points";
import { type RateTable, readRateTable, termInMonths, ZERO_CURVE } from "./rate-table";

const NOT_ZERO_RATES = /forward|fwd|swap|\bpar\b|discount[ _]?factor|\bdfs?\b/i;

export function flatRate(rate: Quantity, where: string, unit: RateUnit | undefined): Curve {
  return flatCurve(ratesAsFractions([{ rate, where }], undefined, unit)[0]);
}

function timesOf({ rows, termUnit }: RateTable, convention: Convention): number[] {
  const order = dateOrderOf(rows.map(({ term }) => term));
  return rows.map(({ term }) => {
    const months = termInMonths(term, termUnit);
    if (months !== undefined && months >= 0 && months <= 12 * MOST_YEARS) return months / 12;
    const found = `rate: found ${quoteCell(term)}`;
    if (!isDate(term))
      throw new DeskError(`${found}. Write years from 0 to ${MOST_YEARS}, a tenor such as 90D, or a date.`);
    const tradeDate = tradeDateFor(convention, found);
    const day = readDate(term, "rate", order);
    if (day >= tradeDate) return yearsBetween(tradeDate, day);
    throw new DeskError(
      `rate: ${formatDay(day)} is before the valuation date, ${formatDay(tradeDate)}. Use the valuation date's curve.`,
    );
  });
}

function refuseOtherRates({ rows, rateHeader }: RateTable): void {
  const instrument = rows.find(({ type }) => /dep|swap|ois/i.test(String(type)));
  if (/zero/i.test(rateHeader) || !(instrument || NOT_ZERO_RATES.test(rateHeader))) return;
  throw new DeskError(
    `rate: found ${quoteCell(instrument?.type ?? rateHeader)}, but a curve holds zero rates. CDS.DISCOUNT gives them from deposits and swaps; a discount factor's is -LN(factor)/years.`,
  );
}

function readZeroCurve(range: Range, convention: Convention, unit: RateUnit | undefined): Curve {
  const table = readRateTable(range, ZERO_CURVE);
  refuseOtherRates(table);
  const stated = ratePoints(table, timesOf(table, convention), unit);
  // Today's discount factor is 1 at any rate.
  const points = stated.filter(({ time }) => time > 0);
  if (points.every(({ value }) => value === points[0].value)) return flatCurve((points[0] ?? stated[0]).value);
  const curve = curveThrough(
    points.map(({ time }) => time),
    points.map(({ time, value }) => time * value),
  );
  const wild = curve.rates.findIndex((forward) => Math.abs(forward) > HIGHEST_FORWARD);
  if (wild < 0) return curve;
  throw new DeskError(
    `${points[wild].where}: this rate and the one before imply a forward rate of ${Math.round(100 * curve.rates[wild])}%. Check them both.`,
  );
}

/** The `rate` argument, a flat rate or a curve of continuously compounded zero rates, as forward rates. */
export function readRates(range: Range, convention: Convention, unit: RateUnit | undefined): Curve {
  const cells = range.length === 1 && range[0].length === 1 ? range[0] : range.flat().filter((cell) => cell !== null);
  if (cells.length > 1) return readZeroCurve(range, convention, unit);
  if (parseTenor(cells[0]) !== undefined) {
    throw new DeskError(
      `rate: found the tenor ${quoteCell(cells[0])}. Write a rate such as 0.03, and check the order of the arguments.`,
    );
  }
  return flatRate(readQuantity(cells[0] ?? null, "rate"), "rate", unit);
}
