import { Refusal } from "../errors";
import { DAYS_A_YEAR } from "../market/calendar";
import { standardTerms } from "../market/convention";
import { type Pool, agedPool } from "../market/pool";
import type { MarketQuotes } from "../market/quotes";
import type { ScheduleTerms } from "../market/schedule";
import type { Underlying } from "../market/underlying";
import type { Model } from "../pricing/model";
import { NO_LEGS, type Price, upfrontOf } from "../pricing/price";
import type { Product } from "../products/product";

/** One contract on a pool, and the model that prices it. */
export interface Tranched {
  readonly product: Product;
  readonly model: Model;
}

/** Trades that share a pool or a model hold the same object, by which they are grouped. */
export interface Trade {
  readonly label: string;
  readonly pool: Pool;
  /** Undefined for a single name or an index, which is its names' CDS. */
  readonly tranched?: Tranched;
  /** Years from today. It is 0 or less once the trade has matured. */
  readonly maturity: number;
  readonly coupon: number;
  /** Already agreed, and paid by the buyer. */
  readonly upfront: number;
  /** Negative where protection is sold. */
  readonly notional: number;
}

export interface Book {
  readonly market: MarketQuotes;
  readonly trades: readonly Trade[];
  /** Of every trade's premium. */
  readonly premium: Omit<ScheduleTerms, "maturity">;
}

/** Of a trade that has matured. */
export const NO_PRICE: Price = { ...NO_LEGS, outstanding: 0, alreadyTriggered: 0, accrued: 0, redemption: 0 };

export function tradeValue({ notional, coupon, upfront }: Trade, price: Price): number {
  return notional * (upfrontOf(price, coupon) - upfront);
}

/** The whole market as one pool, for what moves all of its names. */
export function wholeMarket({ market }: Pick<Book, "market">): Underlying {
  const pool = { members: [...market.names.keys()], notionals: market.names.map(() => 1) };
  return { market, pool, terms: standardTerms(market.quotedTo) };
}

export function underlyingOfTrade({ market, premium }: Book, { pool, maturity }: Trade): Underlying {
  return { market, pool, terms: { ...premium, maturity } };
}

/** The same book with each model replaced. `change` is asked once for each, with the first trade that has it. */
export function withModels(book: Book, change: (model: Model, trade: Trade) => Model): Book {
  const changed = new Map<Model, Model>();
  const trades = book.trades.map((trade) => {
    if (!trade.tranched) return trade;
    const { product, model } = trade.tranched;
    if (!changed.has(model)) changed.set(model, change(model, trade));
    return { ...trade, tranched: { product, model: changed.get(model)! } };
  });
  return { ...book, trades };
}

/** A refusal by the pricers, as one about this trade. Other errors pass unchanged. */
export function inTrade(error: unknown, book: Book, place: number): unknown {
  if (!(error instanceof Refusal)) return error;
  const { label } = book.trades[place];
  return new Refusal({
    ...error.grounds,
    argument: "trades",
    row: place + 1,
    label,
    problem: `${label}: ${error.grounds.problem}`,
  });
}

/** The trades this many days later. Dated maturities stay whole days. */
export function agedTrades({ trades, market }: Book, days: number): Trade[] {
  const pools = new Map(
    [...new Set(trades.map(({ pool }) => pool))].map((pool) => [pool, agedPool(pool, days / DAYS_A_YEAR)]),
  );
  const left = (years: number): number =>
    (market.convention.kind === "isda" ? Math.round(years * DAYS_A_YEAR) - days : years * DAYS_A_YEAR - days) /
    DAYS_A_YEAR;
  return trades.map((trade) =>
    days === 0 ? trade : { ...trade, pool: pools.get(trade.pool)!, maturity: left(trade.maturity) },
  );
}
