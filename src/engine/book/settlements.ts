// What trades pay as names default and days pass.
import { DAYS_A_YEAR, MONEY_DAYS_A_YEAR } from "../market/calendar";
import { NO_HAZARD } from "../market/curve";
import type { Constituent } from "../market/obligor";
import { constituentsOf } from "../market/pool";
import type { NameQuote } from "../market/quotes";
import type { Price } from "../pricing/price";
import { paymentOf, settledAmount } from "../products/payoff";
import { payoffOf } from "../products/product";
import { type Tranches, tranchePayoff } from "../products/tranche";
import type { Book, Trade } from "./book";

/** A default that has just happened, at the recovery that its name now has. */
export interface NewDefault {
  /** Its place in the market. */
  readonly name: number;
  /** Years from the book's own date, at the latest. */
  readonly time: number;
}

/** Per unit of notional, as these members of the pool default in turn. */
function protectionPaid({ tranched }: Trade, obligors: readonly Constituent[], members: readonly number[]): number {
  const [total] = (tranched ? payoffOf(tranched.product, obligors) : tranchePayoff(WHOLE_POOL, obligors)).totals;
  const [{ low, high, width }] = total.slices;
  const filled = (level: number): number => Math.min(Math.max(level, low), high);
  let [level, paid] = [settledAmount(total, obligors), 0];
  for (const member of members) {
    const { recovery } = obligors[member];
    const next = level + total.amount(member, recovery);
    paid += (paymentOf(total, member, recovery) * (filled(next) - filled(level))) / width;
    level = next;
  }
  return paid;
}

const WHOLE_POOL: Tranches = { kind: "tranche", contracts: [{ attach: 0, detach: 1 }], amortise: true, pays: "loss" };

/** What each trade receives on these defaults, which come in order. `settled` gives the recoveries that they had. */
export function paidOn(
  { market, trades }: Book,
  settled: readonly NameQuote[],
  defaults: readonly NewDefault[],
): number[] {
  if (defaults.length === 0) return trades.map(() => 0);
  const names = market.names.map(({ recovery, defaulted }) => ({ hazard: NO_HAZARD, recovery, defaulted }));
  for (const { name } of defaults) names[name] = { ...names[name], recovery: settled[name].recovery };
  const pools = [...new Set(trades.map(({ pool }) => pool))];
  const places = new Map(pools.map((pool) => [pool, new Map(pool.members.map((name, member) => [name, member]))]));
  return trades.map((trade) => {
    const members = defaults.flatMap(({ name, time }) =>
      time <= trade.maturity && trade.maturity > 0 ? (places.get(trade.pool)!.get(name) ?? []) : [],
    );
    return members.length > 0 ? trade.notional * protectionPaid(trade, constituentsOf(trade.pool, names), members) : 0;
  });
}

/** The premium that each trade receives over these years, on what is outstanding now, at ACT/360. */
export function carryOver({ trades }: Book, prices: readonly Price[], years: number): number[] {
  return trades.map(({ notional, coupon, maturity }, place) => {
    const days = DAYS_A_YEAR * Math.max(Math.min(years, maturity), 0);
    return 0 - (notional * coupon * prices[place].outstanding * days) / MONEY_DAYS_A_YEAR;
  });
}
