// A program's book, as the tables that a formula would be given.
import { Universe } from "../cells/book/pools";
import { BOOK_OPTIONS, bookOf } from "../cells/book/read";
import { readTrades } from "../cells/book/trades";
import { type Cell, TYPED_ZERO } from "../cells/cell";
import type { Option, Options } from "../cells/options";
import { PORTFOLIO_OPTIONS } from "../cells/portfolio/read";
import type { Book } from "../engine/book/book";
import { DeskError } from "../engine/errors";
import type { BookRequest, BookTrade } from "./inputs";
import { portfolioOf } from "./names";
import { cellOf, copulaRange, isGiven, optionsOf, rateRange } from "./values";

const TRADE_KEYS = [
  "trade",
  "type",
  "pool",
  "attach",
  "detach",
  "rank",
  "maturity",
  "coupon",
  "upfront",
  "notional",
  "copula",
] as const;

function tradeCell(trade: BookTrade, key: (typeof TRADE_KEYS)[number]): Cell {
  const value = trade[key];
  if (!isGiven(value)) return null;
  if (Array.isArray(value)) return value.join(";");
  return key === "coupon" && Number.isFinite(value)
    ? `${value}bp`
    : value === 0
      ? TYPED_ZERO
      : cellOf(value, `trades, ${key}`);
}

export function bookIn(
  { trades, names, rate, copula, ...settings }: BookRequest,
  own: readonly Option[],
): [Book, Options] {
  const options = optionsOf(settings, [
    ...own,
    ...BOOK_OPTIONS.filter((option) => !PORTFOLIO_OPTIONS.includes(option)),
  ]);
  if (!Array.isArray(trades)) throw new DeskError("trades: give a list.", { argument: "trades" });
  const rows = trades.map((trade: BookTrade, place) => {
    const stray = Object.keys(trade ?? {}).find((key) => !(TRADE_KEYS as readonly string[]).includes(key));
    if (trade && !stray) return TRADE_KEYS.map((key) => tradeCell(trade, key));
    throw new DeskError(
      `trades, row ${place + 1}: ${stray ?? "it"} is not known. The keys are ${TRADE_KEYS.join(", ")}.`,
      { argument: "trades", row: place + 1 },
    );
  });
  const written = readTrades([[...TRADE_KEYS], ...rows], options);
  return [bookOf(written, new Universe(portfolioOf(names)), rateRange(rate), copulaRange(copula), options), options];
}
