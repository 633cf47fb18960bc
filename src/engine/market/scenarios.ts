// An underlying with one thing changed.
import type { PricingContext } from "../context";
import { DAYS_A_YEAR } from "./calendar";
import { type Convention, isAlive, nextDay } from "./convention";
import { calibrate } from "./market";
import { tenorsOf } from "./ladder";
import { agedPool, calibratePool } from "./pool";
import type { MarketQuotes, NameQuote, StatedCredit } from "./quotes";
import type { Underlying } from "./underlying";

const NO_TENOR = { months: undefined, label: "Spread" };

function withMarket(underlying: Underlying, change: Partial<MarketQuotes>): Underlying {
  return { ...underlying, market: { ...underlying.market, ...change } };
}

function withNames(underlying: Underlying, change: (name: NameQuote, row: number) => NameQuote): Underlying {
  return withMarket(underlying, { names: underlying.market.names.map(change) });
}

/** With the index's factor fixed, a change to one name leaves the others alone. */
export function withIndexFactorHeld(underlying: Underlying, context: PricingContext): Underlying {
  if (underlying.pool.index?.kind !== "quote") return underlying;
  const { factor } = calibratePool(underlying, context);
  return { ...underlying, pool: { ...underlying.pool, index: { kind: "factor", factor } } };
}

/** Every name is stated by its par spreads: at its own tenors, or else where quotes with no tenor end. */
export function asParSpreads(underlying: Underlying, context: PricingContext): Underlying {
  const isDone = ({ credit, defaulted }: NameQuote): boolean => defaulted || credit?.kind === "spread";
  if (underlying.market.names.every(isDone)) return underlying;
  const { obligors, ladders } = calibrate(underlying.market, context);
  return withNames(underlying, (name, row) => {
    const { credit, recovery } = name;
    if (!credit || isDone(name)) return name;
    const points = ladders.of(credit).contracts.map((contract, k) => ({
      ...(credit.kind === "upfront" ? NO_TENOR : credit.points[k]),
      value: contract.parSpread(obligors[row].hazard, recovery),
    }));
    return { ...name, credit: { kind: "spread", points } };
  });
}

/** Every par spread of every name is wider by `shift`, however its credit is stated. The index follows them. */
export function shiftSpreads(underlying: Underlying, shift: number, context: PricingContext): Underlying {
  return withNames(asParSpreads(withIndexFactorHeld(underlying, context), context), (name) => {
    if (name.credit?.kind !== "spread") return name;
    const points = name.credit.points.map((point) => ({ ...point, value: point.value + shift }));
    return { ...name, credit: { kind: "spread", points } };
  });
}

/** Every name has this flat hazard, which no index scales. */
export function withHazard(underlying: Underlying, hazard: number): Underlying {
  const credit: StatedCredit = { kind: "hazard", points: [{ months: undefined, label: "Hazard", value: hazard }] };
  return { ...withNames(underlying, (name) => ({ ...name, credit })), pool: { ...underlying.pool, index: undefined } };
}

/** Every name that is alive has this recovery, with its quotes held. What has settled stays as it settled. */
export function withRecovery(underlying: Underlying, recovery: number): Underlying {
  return withNames(underlying, (name) => (name.defaulted ? name : { ...name, recovery }));
}

/** Whether a name's quote or the index's names no tenor. If none does, the curves serve every maturity. */
export function quotesFollowMaturity({ market, pool }: Underlying): boolean {
  return pool.index?.kind === "quote" || market.names.some(({ credit }) => credit && !tenorsOf(credit));
}

/** Quotes with no tenor move with the maturity. Under ISDA it is rounded to a whole day. */
export function withMaturity(underlying: Underlying, years: number): Underlying {
  const isDated = underlying.market.convention.kind === "isda";
  const maturity = isDated ? Math.round(years * DAYS_A_YEAR) / DAYS_A_YEAR : years;
  return { ...withMarket(underlying, { quotedTo: maturity }), terms: { ...underlying.terms, maturity } };
}

/** Every continuously compounded zero rate is higher by `shift`. */
export function shiftRates(underlying: Underlying, shift: number): Underlying {
  const { knots, rates } = underlying.market.forwards;
  return withMarket(underlying, { forwards: { knots, rates: rates.map((rate) => rate + shift) } });
}

/** Tomorrow, with the same quotes and rates by tenor, and the deal a day shorter. Undefined if it has then ended. */
export function oneDayLater(underlying: Underlying): Underlying | undefined {
  const shorter = withMaturity(underlying, underlying.terms.maturity - 1 / DAYS_A_YEAR);
  if (!(shorter.terms.maturity > 0)) return undefined;
  const convention = nextDay(underlying.market.convention);
  return withNames(withMarket({ ...shorter, pool: agedPool(shorter.pool, 1 / DAYS_A_YEAR) }, { convention }), (name) =>
    withLiveTenors(name, convention),
  );
}

/** The name without the quotes whose contracts have ended by this convention's date, unless it has no other. */
export function withLiveTenors(name: NameQuote, convention: Convention): NameQuote {
  const { credit } = name;
  if (
    !credit ||
    credit.kind === "upfront" ||
    credit.points.length === 1 ||
    isAlive(convention, credit.points[0].months!)
  )
    return name;
  return withLiveTenors({ ...name, credit: { ...credit, points: credit.points.slice(1) } }, convention);
}
