import type { PricingContext, Shelf } from "../context";
import { scaleCurve } from "./curve";
import { type IndexBasis, indexFactor } from "./index-basis";
import { type Market, calibrate } from "./market";
import type { Constituent, Obligor } from "./obligor";
import type { MarketQuotes, NameQuote, StatedName } from "./quotes";
import { type RecoveryLevel, checkLevelsScale } from "./recovery-levels";

/** A choice of a market's names, with their weights. */
export interface Pool {
  /** Positions in the market. Whatever has a row for each name of the pool follows this order. */
  readonly members: readonly number[];
  readonly notionals: readonly number[];
  /** For loans: how many each member stands for, and the years until they are repaid. */
  readonly counts?: readonly number[];
  readonly ends?: readonly (number | undefined)[];
  readonly index?: IndexBasis;
  /** Makes the recoveries of the live names stochastic. */
  readonly recoveryLevels?: readonly RecoveryLevel[];
}

export interface PoolInMarket {
  readonly market: MarketQuotes;
  readonly pool: Pool;
}

export interface CalibratedPool {
  readonly market: Market;
  /** On their own quotes, before the index has scaled them. */
  readonly unscaled: readonly Constituent[];
  /** What the index multiplies every hazard by: 1 where there is none. */
  readonly factor: number;
  readonly obligors: readonly Constituent[];
}

/** Some rows of a portfolio, at their own notionals unless others are given. */
export function poolAmong(
  names: readonly StatedName[],
  members: readonly number[],
  notionals = members.map((row) => names[row].notional),
): Pool {
  return { members, notionals };
}

export function wholePool(names: readonly StatedName[]): Pool {
  return poolAmong(
    names,
    names.map((_, position) => position),
  );
}

export function memberQuotes({ market, pool }: PoolInMarket): NameQuote[] {
  return pool.members.map((position) => market.names[position]);
}

/** A pool's names among all those of a market. */
export function constituentsOf(pool: Pool, obligors: readonly Obligor[]): Constituent[] {
  return pool.members.map((position, member) => {
    const { hazard, recovery, defaulted } = obligors[position];
    const name = { hazard, recovery, defaulted, notional: pool.notionals[member] };
    return pool.counts || pool.ends ? { ...name, count: pool.counts?.[member], end: pool.ends?.[member] } : name;
  });
}

const POOLS: Shelf<PoolInMarket, CalibratedPool> = {
  most: 6,
  bytes: ({ pool }) => 200 * pool.members.length,
  make({ market: quotes, pool }, context) {
    if (pool.recoveryLevels) checkLevelsScale(pool.recoveryLevels, memberQuotes({ market: quotes, pool }));
    const market = calibrate(quotes, context);
    const unscaled = constituentsOf(pool, market.obligors);
    const factor = indexFactor(unscaled, market.ladders.atMaturity, pool.index);
    const obligors =
      factor === 1 ? unscaled : unscaled.map((name) => ({ ...name, hazard: scaleCurve(name.hazard, factor) }));
    return { market, unscaled, factor, obligors };
  },
};

export function calibratePool({ market, pool }: PoolInMarket, context: PricingContext): CalibratedPool {
  return context.share(POOLS, { market, pool });
}

/** The same pool this many years later. */
export function agedPool(pool: Pool, years: number): Pool {
  return pool.ends ? { ...pool, ends: pool.ends.map((end) => end && end - years) } : pool;
}
