import { areEqual } from "../math/lists";
import type { Curve } from "./curve";
import type { MarketQuotes, StatedCredit, StatedName } from "./quotes";

export function isSameCurve(curve: Curve, other: Curve): boolean {
  return areEqual(curve.rates, other.rates) && areEqual(curve.knots, other.knots);
}

function isSameCredit(credit: StatedCredit | undefined, other: StatedCredit | undefined): boolean {
  if (!credit || !other) return credit === other;
  if (credit.kind === "upfront")
    return other.kind === "upfront" && credit.upfront === other.upfront && credit.coupon === other.coupon;
  return (
    other.kind === credit.kind &&
    other.points.length === credit.points.length &&
    other.points.every(({ months, value }, j) => months === credit.points[j].months && value === credit.points[j].value)
  );
}

function isSameName(name: StatedName, other: StatedName): boolean {
  const sameTerms =
    name.recovery === other.recovery && name.notional === other.notional && name.defaulted === other.defaulted;
  return sameTerms && isSameCredit(name.credit, other.credit);
}

/** Whether two markets give their names the same curves. Labels and the deal's own schedule may differ. */
export function calibrateAlike(quotes: MarketQuotes, other: MarketQuotes): boolean {
  return (
    quotes.maturity === other.maturity &&
    quotes.names.length === other.names.length &&
    quotes.names.every((name, i) => isSameName(name, other.names[i])) &&
    isSameCurve(quotes.forwards, other.forwards) &&
    JSON.stringify([quotes.convention, quotes.index]) === JSON.stringify([other.convention, other.index])
  );
}
