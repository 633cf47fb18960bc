// Trades on one pool and model share their distributions, so they are priced together.
import type { Pool } from "../market/pool";
import { groupBy } from "../math/lists";
import { joinProducts } from "../products/product";
import type { Book, Trade, Tranched } from "./book";

/** Every contract of a batch is priced on each of its schedules, so both are kept few. */
const MOST_MATURITIES = 8;
const MOST_CONTRACTS = 64;

export interface TradeBatch {
  readonly pool: Pool;
  /** With each contract once. */
  readonly tranched?: Tranched;
  readonly maturities: readonly number[];
  /** Each trade's place in the book, and those of its contract and its maturity here. */
  readonly entries: readonly { readonly place: number; readonly contract: number; readonly schedule: number }[];
}

/** The places of the trades that have not matured, by pool, model and kind of product, and then by maturity. */
export function familiesOf({ trades }: Book): number[][] {
  const live = [...trades.keys()].filter((place) => trades[place].maturity > 0);
  const split = (groups: readonly number[][], keyOf: (trade: Trade) => unknown): number[][] =>
    groups.flatMap((places) => [...groupBy(places, (place) => keyOf(trades[place])).values()]);
  const byModel = split(
    split([live], ({ pool }) => pool),
    ({ tranched }) => tranched?.model,
  );
  return split(byModel, ({ tranched }) => tranched?.product.kind).map((places) =>
    places.sort((a, b) => trades[a].maturity - trades[b].maturity),
  );
}

const contractKey = ({ tranched }: Trade): string => JSON.stringify(tranched?.product.contracts);

/** For trades of one family. */
export function batchOf({ trades }: Book, places: readonly number[]): TradeBatch {
  const own = places.map((place) => trades[place]);
  const byContract = groupBy(own, contractKey);
  const contracts = new Map([...byContract.keys()].map((key, contract) => [key, contract]));
  const schedules = new Map(
    [...new Set(own.map(({ maturity }) => maturity))].map((maturity, schedule) => [maturity, schedule]),
  );
  const [{ pool, tranched }] = own;
  return {
    pool,
    tranched: tranched && {
      ...tranched,
      product: joinProducts([...byContract.values()].map(([trade]) => trade.tranched!.product)),
    },
    maturities: [...schedules.keys()],
    entries: own.map((trade, k) => ({
      place: places[k],
      contract: contracts.get(contractKey(trade))!,
      schedule: schedules.get(trade.maturity)!,
    })),
  };
}

export function batchesOf(book: Book, family: readonly number[]): TradeBatch[] {
  const runs: number[][] = [];
  let [maturities, contracts] = [new Set<number>(), new Set<string>()];
  for (const place of family) {
    const trade = book.trades[place];
    if (
      maturities.add(trade.maturity).size > MOST_MATURITIES ||
      contracts.add(contractKey(trade)).size > MOST_CONTRACTS ||
      runs.length === 0
    ) {
      [maturities, contracts] = [new Set([trade.maturity]), new Set([contractKey(trade)])];
      runs.push([]);
    }
    runs.at(-1)!.push(place);
  }
  return runs.map((places) => batchOf(book, places));
}
