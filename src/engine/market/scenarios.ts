import { DAYS_A_YEAR } from "./calendar";
import { calibrate } from "./market";
import type { MarketQuotes, StatedCredit, StatedName } from "./quotes";

const NO_TENOR = { months: undefined, label: "Spread" };

/** The same market with the index's factor fixed, so that a change to one name leaves the others alone. */
export function withIndexFactorHeld(quotes: MarketQuotes): MarketQuotes {
  if (quotes.index?.kind !== "quote") return quotes;
  return { ...quotes, index: { kind: "factor", factor: calibrate(quotes).factor } };
}

/** The same market with every name stated by its par spreads: at its own tenors, or else at the deal's maturity. */
export function asParSpreads(quotes: MarketQuotes): MarketQuotes {
  const isDone = ({ credit, defaulted }: StatedName): boolean => defaulted || credit?.kind === "spread";
  if (quotes.names.every(isDone)) return quotes;
  const { obligors, ladders } = calibrate(quotes);
  const names = quotes.names.map((name, row): StatedName => {
    const { credit, recovery } = name;
    if (!credit || isDone(name)) return name;
    const points = ladders.of(credit).contracts.map((contract, k) => ({
      ...(credit.kind === "upfront" ? NO_TENOR : credit.points[k]),
      value: contract.parSpread(obligors[row].hazard, recovery),
    }));
    return { ...name, credit: { kind: "spread", points } };
  });
  return { ...quotes, names };
}

/** Every par spread of every name is wider by `shift`, however its credit is stated. The index follows them. */
export function shiftSpreads(quotes: MarketQuotes, shift: number): MarketQuotes {
  const atPar = { ...asParSpreads(quotes), index: withIndexFactorHeld(quotes).index };
  const names = atPar.names.map((name): StatedName => {
    if (name.credit?.kind !== "spread") return name;
    const points = name.credit.points.map((point) => ({ ...point, value: point.value + shift }));
    return { ...name, credit: { kind: "spread", points } };
  });
  return { ...atPar, names };
}

/** Every name has this flat hazard, which no index scales. */
export function withHazard(quotes: MarketQuotes, hazard: number): MarketQuotes {
  const credit: StatedCredit = { kind: "hazard", points: [{ months: undefined, label: "Hazard", value: hazard }] };
  return { ...quotes, names: quotes.names.map((name) => ({ ...name, credit })), index: undefined };
}

/** Every name that is alive has this recovery, with its quotes held. What has settled stays as it settled. */
export function withRecovery(quotes: MarketQuotes, recovery: number): MarketQuotes {
  return { ...quotes, names: quotes.names.map((name) => (name.defaulted ? name : { ...name, recovery })) };
}

/** Quotes with no tenor move with the maturity. Under ISDA it is rounded to a whole day. */
export function withMaturity(quotes: MarketQuotes, years: number): MarketQuotes {
  const isDated = quotes.convention.kind === "isda";
  return { ...quotes, maturity: isDated ? Math.round(years * DAYS_A_YEAR) / DAYS_A_YEAR : years };
}

/** Every continuously compounded zero rate is higher by `shift`. */
export function shiftRates(quotes: MarketQuotes, shift: number): MarketQuotes {
  const { knots, rates } = quotes.forwards;
  return { ...quotes, forwards: { knots, rates: rates.map((rate) => rate + shift) } };
}

/** Tomorrow, with the same quotes and rates by tenor, and the deal a day shorter. Undefined if it has then ended. */
export function oneDayLater(quotes: MarketQuotes): MarketQuotes | undefined {
  const { convention, maturity } = withMaturity(quotes, quotes.maturity - 1 / DAYS_A_YEAR);
  if (!(maturity > 0)) return undefined;
  return {
    ...quotes,
    maturity,
    convention: convention.kind === "isda" ? { kind: "isda", tradeDate: convention.tradeDate + 1 } : convention,
  };
}
