// A book from its trades, its portfolio, its rates and its copula.
import type { Book, Trade } from "../../engine/book/book";
import { type Copula, selectNames } from "../../engine/copulas/copula";
import { yearsBetween } from "../../engine/market/calendar";
import type { Convention } from "../../engine/market/convention";
import { type Pool, memberQuotes } from "../../engine/market/pool";
import { checkLevelsScale } from "../../engine/market/recovery-levels";
import type { Underlying } from "../../engine/market/underlying";
import { type Model, type Surface, modelOfCopula, skewAt } from "../../engine/pricing/model";
import type { Product } from "../../engine/products/product";
import { type Range, quoteCell } from "../cell";
import { asFamily, copulaFor, statedDimension } from "../copula/match";
import { readStatedCopula } from "../copula/read";
import {
  type CopulaNames,
  type StatedBaseCorrelation,
  type StatedCopula,
  type StatedFamily,
  namesAmong,
} from "../copula/stated";
import { isDate, readContractDate } from "../dates";
import { USUAL_MONTHS } from "../market/curve-columns";
import { poolOfLoans, refuseCounts } from "../market/loans";
import { readMaturity } from "../market/maturity";
import { ACCRUAL, CALENDAR_OPTIONS, FREQUENCY, RATES } from "../market/options";
import { readUnderlying } from "../market/read";
import type { Option, Options } from "../options";
import { labelKey } from "../portfolio/labels";
import { PORTFOLIO_OPTIONS } from "../portfolio/read";
import { contractView } from "../pricing/contracts";
import { METHOD_OPTIONS } from "../pricing/method";
import { AMORTISE, amortises, copulaNames } from "../pricing/read";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, withRecoveryLevels } from "../pricing/recovery-levels";
import { readRanks } from "../ranks";
import { type Subject, note, tidy } from "../reading/notebook";
import { inBasisPoints } from "../reading/portfolio";
import { Universe } from "./pools";
import { OWN_COPULA, POOL, type WrittenTrade, readTrades } from "./trades";

export const BOOK_OPTIONS: readonly Option[] = [
  ...PORTFOLIO_OPTIONS,
  ...CALENDAR_OPTIONS,
  FREQUENCY,
  ACCRUAL,
  RATES,
  AMORTISE,
  RECOVERY_LEVELS,
  RECOVERY_WEIGHTS,
  ...METHOD_OPTIONS,
];

/** A book's quotes that name no tenor are at 5Y. */
export function readBookMarket({ portfolio }: Universe, rate: Range, options: Options): Underlying {
  return withRecoveryLevels(readUnderlying(portfolio, [[USUAL_MONTHS / 12]], rate, options), options);
}

/** A date that has passed gives a time of 0 or less. */
function readTradeMaturity({ row, maturity }: WrittenTrade, convention: Convention, { dateSystem }: Options): number {
  return row.reading(() =>
    convention.kind === "isda" &&
    isDate(maturity) &&
    readContractDate(maturity, "Maturity", dateSystem) <= convention.tradeDate
      ? yearsBetween(convention.tradeDate, readContractDate(maturity, "Maturity", dateSystem))
      : readMaturity(maturity, convention, "Maturity", dateSystem),
  );
}

/** Gives each trade its model, and those that have the same one the same object. */
export class Models {
  private readonly known = new Map<Pool, Map<string, Model>>();
  private readonly stated: StatedCopula;

  constructor(
    private readonly names: CopulaNames,
    copula: Range,
    options: Options,
  ) {
    this.stated = readStatedCopula(copula, "copula", options);
  }

  of(trade: WrittenTrade, pool: Pool, maturity: number): Model {
    const { row, copula } = trade;
    const stated = copula === null ? this.stated : row.reading(() => readStatedCopula([[copula]], OWN_COPULA.title));
    const surface = stated.kind === "base-correlation" ? this.surfaceFor(stated, trade) : undefined;
    const key = JSON.stringify([copula, surface && surface.length > 1 && maturity]);
    const known = this.known.get(pool) ?? new Map<string, Model>();
    if (!known.has(key))
      known.set(
        key,
        surface ? skewAt(surface, maturity) : modelOfCopula(row.reading(() => this.copulaOn(asFamily(stated), pool))),
      );
    this.known.set(pool, known);
    return known.get(key)!;
  }

  private surfaceFor({ surfaces }: StatedBaseCorrelation, { row, type, pool = "" }: WrittenTrade): Surface {
    if (type === "basket")
      throw row.fault("a skew prices tranches only. Give this basket a copula of its own, in a Copula column.");
    const own = [pool, ""].map((text) => surfaces.find((one) => labelKey(one.pool) === labelKey(text))).find(Boolean);
    if (own) return own.surface;
    throw row.fault(
      `the copula has no skew for ${pool ? `the pool ${quoteCell(pool)}` : "the pool of all names"}. Add rows for it, or rows with a blank Pool to serve all others.`,
    );
  }

  /** A matrix or loadings with labels need hold only the pool's names. Without, they follow the whole portfolio. */
  private copulaOn(stated: StatedFamily, { members }: Pool): Copula {
    const table = stated.matrix ?? stated.loadings ?? stated.states;
    const isByOrder = statedDimension(stated) !== undefined && !(table?.labels && this.names.labelled);
    return isByOrder
      ? selectNames(copulaFor(stated, this.names), members)
      : copulaFor(stated, namesAmong(this.names, members));
  }
}

function productOf({ row, tranche, rank }: WrittenTrade, pool: Pool, options: Options): Product | undefined {
  if (tranche) return { kind: "tranche", contracts: [tranche], amortise: amortises(options), pays: "loss" };
  if (rank === undefined) return undefined;
  const { layers } = row.reading(() => readRanks([[rank]], pool.members.length));
  if (layers.length > 1) throw row.fault("a trade has one Rank, or one layer such as 2..4.");
  return { kind: "basket", contracts: layers, pays: "loss" };
}

export const BOOK: Subject<Book> = {
  *facts({ trades, market }) {
    yield { item: "Trades", value: trades.length };
    yield { item: "Pools", value: new Set(trades.map(({ pool }) => pool)).size };
    for (const { label: name, pool, tranched, maturity, coupon, upfront, notional } of trades) {
      const names = pool.members.length > 1 ? `${pool.members.length} names` : market.names[pool.members[0]].label;
      yield {
        name,
        item: "Contract",
        value: tranched ? `${contractView(tranched.product, 0).name} of ${names}` : names,
      };
      yield { name, item: "Term", value: maturity, unit: "years", note: maturity > 0 ? undefined : "It has matured." };
      yield { name, item: "Coupon", ...inBasisPoints(coupon) };
      if (upfront) yield { name, item: "Upfront", value: tidy(upfront) };
      yield {
        name,
        item: "Notional",
        value: notional,
        note: notional > 0 ? "Protection is bought." : "Protection is sold.",
      };
    }
  },
};

export function bookOf(
  written: readonly WrittenTrade[],
  universe: Universe,
  rate: Range,
  copula: Range,
  options: Options,
): Book {
  const {
    market,
    terms,
    pool: { recoveryLevels },
  } = readBookMarket(universe, rate, options);
  const models = new Models(copulaNames(universe.portfolio), copula, options);
  const maturities = written.map((trade) => readTradeMaturity(trade, market.convention, options));
  const known = [new Map<Pool, Pool>(), new Map<Pool, Pool>()];
  /** A pool as tranches and baskets take it: of loans, and perhaps with levels of recovery. */
  function tranched(plain: Pool, { pool: text }: WrittenTrade, levels?: Pool["recoveryLevels"]): Pool {
    const pools = known[levels ? 1 : 0];
    if (!pools.has(plain)) {
      const loans = poolOfLoans(
        plain,
        universe.portfolio,
        market.convention,
        Math.max(...maturities),
        universe.hasColumn(text ?? ""),
      );
      if (levels) checkLevelsScale(levels, memberQuotes({ market, pool: plain }));
      pools.set(plain, levels ? { ...loans, recoveryLevels: levels } : loans);
    }
    return pools.get(plain)!;
  }
  const trades = written.map((trade, place): Trade => {
    const { row, label, type, coupon, upfront, notional } = trade;
    const plain = universe.poolOf(trade.pool, (sentences) => row.fault(sentences, POOL));
    if (type === "cds" && plain.members.length > 1)
      throw row.fault(
        `a cds is on one name, and found ${plain.members.length}. Write that name under Pool, or the Type index.`,
      );
    const maturity = maturities[place];
    const pool = trade.tranche
      ? tranched(plain, trade, recoveryLevels)
      : trade.rank === undefined
        ? plain
        : row.reading(() => refuseCounts({ pool: tranched(plain, trade) }).pool);
    const product = productOf(trade, pool, options);
    return {
      label,
      pool,
      maturity,
      coupon,
      upfront,
      notional,
      tranched: product && { product, model: models.of(trade, pool, maturity) },
    };
  });
  return { market, trades, premium: { frequency: terms.frequency, accrual: terms.accrual } };
}

export const poolTexts = (trades: readonly WrittenTrade[]): string[] => trades.flatMap(({ pool }) => pool ?? []);

/** From `trades, portfolio, rate, copula`. `morePools` are those that scenarios name. */
export function readBook(
  [table, names, rate, copula]: readonly Range[],
  options: Options,
  morePools: readonly string[] = [],
): { book: Book; universe: Universe } {
  const written = readTrades(table, options);
  const universe = Universe.read(names, [...poolTexts(written), ...morePools], options);
  return { book: note(table, BOOK, bookOf(written, universe, rate, copula, options)), universe };
}
