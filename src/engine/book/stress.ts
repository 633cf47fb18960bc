// A book in a scenario.
import { PricingContext } from "../context";
import { lazily } from "../copulas/factor-form";
import { Refusal } from "../errors";
import type { NameQuote } from "../market/quotes";
import { asParSpreads, oneDayLater, shiftRates } from "../market/scenarios";
import { dependenceOf } from "../pricing/model";
import { type Book, agedTrades, wholeMarket, withModels } from "./book";

/** Par spreads × (1 + widen) + shift, and recoveries + recovery with the quotes held. */
export interface CreditMove {
  /** Places in the market. Undefined for all. */
  readonly names?: readonly number[];
  readonly widen: number;
  readonly shift: number;
  readonly recovery: number;
}

export interface StressScenario {
  readonly label: string;
  readonly moves: readonly CreditMove[];
  readonly correlation: number;
  readonly rate: number;
  /** Places in the market, in the order in which they default. */
  readonly defaults: readonly number[];
}

/** Rounding may take a move that uses all its room a little past it. */
const ROUNDING = 1e-12;

const shown = (value: number): number => Number(value.toPrecision(6));

/** `atPar` is the name with its credit as par spreads. */
function movedName(name: NameQuote, atPar: () => NameQuote, { widen, shift, recovery: rise }: CreditMove): NameQuote {
  const recovery = name.recovery + rise;
  if (!(recovery >= -ROUNDING && recovery < 1))
    throw new Refusal({
      problem: `it takes the recovery of ${name.label} to ${shown(recovery)}. Write a smaller move.`,
    });
  const { credit } = name.credit?.kind === "spread" || (widen === 0 && shift === 0) ? name : atPar();
  if (credit?.kind !== "spread") return { ...name, recovery: Math.max(recovery, 0) };
  const points = credit.points.map((point) => ({ ...point, value: point.value * (1 + widen) + shift }));
  if (points.some(({ value }) => value < 0))
    throw new Refusal({ problem: `it takes a spread of ${name.label} below 0. Write a smaller move.` });
  return { ...name, recovery: Math.max(recovery, 0), credit: { kind: "spread", points } };
}

/** What `Correlation01` moves is higher by `shift` in every trade. A model with nothing to move stays. */
function shiftCorrelations(book: Book, shift: number): Book {
  return withModels(book, (model, { pool, label }) => {
    const dependence = dependenceOf(model, pool.members.length);
    if (!dependence) return model;
    const { up, down } = dependence.room();
    if (shift <= up + ROUNDING && -shift <= down + ROUNDING)
      return dependence.moved(Math.min(Math.max(shift, -down), up));
    throw new Refusal({
      problem: `the correlation of ${label} can move only from ${shown(-down)} to ${shown(up)}. Write a smaller move.`,
    });
  });
}

export function stressed(book: Book, scenario: StressScenario, context: PricingContext): Book {
  const whole = wholeMarket(book);
  const atPar = lazily(() => asParSpreads(whole, context).market.names);
  const names = [...book.market.names];
  for (const move of scenario.moves) {
    for (const i of move.names ?? names.keys())
      if (!names[i].defaulted) names[i] = movedName(names[i], () => atPar()[i], move);
  }
  for (const i of scenario.defaults) names[i] = { ...names[i], defaulted: true };
  const moved = { ...book, market: { ...shiftRates(whole, scenario.rate).market, names } };
  return scenario.correlation === 0 ? moved : shiftCorrelations(moved, scenario.correlation);
}

/** Tomorrow, with the same quotes and rates by tenor, and every trade a day shorter. */
export function bookOneDayLater(book: Book): Book {
  const [whole, trades] = [wholeMarket(book), agedTrades(book, 1)];
  // Undated, a quote at 5Y stays one, as it does under a header that says so.
  const { market } = oneDayLater(whole)!;
  return {
    ...book,
    trades,
    market: market.convention.kind === "isda" ? market : { ...market, quotedTo: book.market.quotedTo },
  };
}
