// The books between two days, each with one more thing in its later state.
import { type Book, agedTrades } from "../../engine/book/book";
import type { NewDefault } from "../../engine/book/settlements";
import { DeskError } from "../../engine/errors";
import { DAYS_A_YEAR, type Day, yearsBetween } from "../../engine/market/calendar";
import type { NameQuote } from "../../engine/market/quotes";
import { withLiveTenors } from "../../engine/market/scenarios";
import { groupBy } from "../../engine/math/lists";
import { type Range, isOmitted } from "../cell";
import { namesAmong } from "../copula/stated";
import { dateOrderOf, parseDate } from "../dates";
import { VALUATION } from "../market/options";
import { readRates } from "../market/rates";
import type { Option, Options } from "../options";
import { DEFAULT_DATE } from "../portfolio/fields";
import { labelKey } from "../portfolio/labels";
import { copulaNames } from "../pricing/read";
import { note } from "../reading/notebook";
import { findColumn } from "../table/read";
import { DATE } from "../table/selection";
import { readAs } from "../wording";
import { Universe } from "./pools";
import { BOOK, Models, bookOf, poolTexts, readBookMarket } from "./read";
import { POOL, type WrittenTrade, readTrades } from "./trades";

export const SINCE: Option<Day> = {
  key: "since",
  help: "The date of before, with valuation= as that of after. Without them no time passes.",
  read: VALUATION.read,
};

export interface Explanation {
  /** At the start, and after each of time, defaults, spreads, correlation and rates. */
  readonly books: readonly Book[];
  readonly years: number;
  readonly defaults: readonly NewDefault[];
}

/** The options as of the earlier day. */
function earlierOptions(options: Options): Options {
  const [since, valuation] = [options.get(SINCE), options.get(VALUATION)];
  if (since === undefined) return options;
  if (valuation === undefined || since > valuation)
    throw new DeskError("option since: it is the earlier of two dates. Write valuation= with the same or a later one.");
  return {
    ...options,
    get: <Value>(option: Option<Value>) =>
      option === VALUATION || (option === DATE && options.has(DATE)) ? (since as Value) : options.get(option),
  };
}

/** For each earlier name, its place in `after`. Only a name that is in no pool may be missing. */
function matchNames(book: Book, before: Universe, after: Universe): (number | undefined)[] {
  const held = new Set(book.trades.flatMap(({ pool }) => pool.members));
  return before.portfolio.names.map(({ label, defaulted }, name) => {
    const place = after.placeOf(label);
    const fault = (sentences: string): DeskError =>
      new DeskError(`after: ${label} ${sentences}`, { argument: "after", label });
    if (place === undefined && held.has(name) && !defaulted)
      throw fault("is missing. Keep its row, marked Defaulted if it has.");
    if (place !== undefined && defaulted && !after.portfolio.names[place].defaulted)
      throw fault("has defaulted in before, and not here. Mark it in both.");
    return place;
  });
}

/** A pool that has changed is another trade, which no step explains. A name that has defaulted may have left it. */
function checkPools(written: readonly WrittenTrade[], before: Universe, after: Universe): void {
  for (const [{ row, pool: text }] of groupBy(written, ({ pool }) => pool).values()) {
    if (text !== undefined && !after.hasColumn(text)) continue;
    const [early, late] = [before, after].map((universe) => {
      const { members, notionals } = universe.poolOf(text, (sentences) => row.fault(sentences, POOL));
      const labels = members.map((name) => labelKey(universe.portfolio.names[name].label));
      const isAlive = (label: string): boolean =>
        after.portfolio.names[after.placeOf(label) ?? -1]?.defaulted === false;
      return new Map(labels.flatMap((label, k) => (isAlive(label) ? [[label, notionals[k]] as const] : [])));
    });
    const [ratio] = [...late].map(([label, notional]) => notional / early.get(label)!);
    const changed = [...early.keys(), ...late.keys()].find(
      (label) => !(Math.abs(late.get(label)! / early.get(label)! / ratio - 1) < 1e-9),
    );
    if (changed === undefined) continue;
    const { label } = after.portfolio.names[after.placeOf(changed)!];
    throw row.fault(`its pool has changed between before and after, as at ${label}. Explain a trade on one pool.`);
  }
}

/** By their Default Date where they have one, and else as they stand, on the later day. */
function newDefaults(
  book: Book,
  after: Universe,
  places: readonly (number | undefined)[],
  years: number,
  { dateSystem }: Options,
): NewDefault[] {
  const { convention, names } = book.market;
  const dates = findColumn(after.table!, DEFAULT_DATE)?.cells ?? [];
  const order = dateOrderOf(dates);
  const found = places.flatMap((place, name) => {
    if (place === undefined || names[name].defaulted || !after.portfolio.names[place].defaulted) return [];
    const day = parseDate(dates[place] ?? null, order, dateSystem);
    return {
      name,
      day: day ?? Infinity,
      time:
        day !== undefined && convention.kind === "isda"
          ? Math.min(yearsBetween(convention.tradeDate, day), years)
          : years,
    };
  });
  return found.sort((a, b) => (a.day === b.day ? 0 : a.day - b.day));
}

/** From `trades, before, after, rate, copula, rate_after, copula_after`. */
export function readExplanation(ranges: readonly Range[], options: Options): Explanation {
  const [table, early, late, rate, copula, rateAfter, copulaAfter] = ranges;
  const then = earlierOptions(options);
  const written = readTrades(table, options);
  const before = readAs("portfolio", "before", () => Universe.read(early, poolTexts(written), then));
  const after = readAs("portfolio", "after", () => Universe.read(late, poolTexts(written), options));
  const start = note(table, BOOK, bookOf(written, before, rate, copula, then));
  const places = matchNames(start, before, after);
  checkPools(written, before, after);

  const days = (options.get(VALUATION) ?? 0) - (then.get(VALUATION) ?? 0);
  const { market } = readBookMarket(after, rate, options);
  // A tenor was fixed when the trade was known, so it does not roll.
  const trades = agedTrades(start, days);
  const later = start.market.names.map((name, i) => market.names[places[i] ?? -1] ?? name);
  const withNames = (names: readonly NameQuote[]): Book => ({ ...start, trades, market: { ...market, names } });
  const aged = withNames(
    days === 0 ? start.market.names : start.market.names.map((name) => withLiveTenors(name, market.convention)),
  );
  const defaults = newDefaults(start, after, places, days / DAYS_A_YEAR, options);
  const isNew = new Set(defaults.map(({ name }) => name));
  const settled = withNames(aged.market.names.map((name, i) => (isNew.has(i) ? later[i] : name)));
  const requoted = withNames(later);

  const remodelled = readAs("copula", isOmitted(copulaAfter) ? "copula" : "copula_after", () => {
    const names = copulaNames(after.portfolio);
    const models = new Models(
      names.loadings && !places.includes(undefined)
        ? namesAmong(names, places as number[])
        : copulaNames(before.portfolio),
      isOmitted(copulaAfter) ? copula : copulaAfter,
      options,
    );
    return trades.map((trade, k) =>
      trade.tranched
        ? { ...trade, tranched: { ...trade.tranched, model: models.of(written[k], trade.pool, trade.maturity) } }
        : trade,
    );
  });
  const correlated = { ...requoted, trades: remodelled };
  const forwards = isOmitted(rateAfter)
    ? market.forwards
    : readAs("rate", "rate_after", () => readRates(rateAfter, market.convention, options));
  const end = { ...correlated, market: { ...correlated.market, forwards } };
  return { books: [start, aged, settled, requoted, correlated, end], years: days / DAYS_A_YEAR, defaults };
}
