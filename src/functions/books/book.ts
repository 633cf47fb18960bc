import { SINCE, readExplanation } from "../../cells/book/explain";
import {
  EXPLANATION_COLUMNS,
  EXPOSURE_COLUMNS,
  SCENARIO_COLUMNS,
  TRADE_GREEK_COLUMNS,
  TRADE_PRICE_COLUMNS,
  scenarioColumnsByTrade,
  tradePrice,
} from "../../cells/book/layout";
import { BOOK_OPTIONS, readBook } from "../../cells/book/read";
import { STRESS_SCENARIOS, readScenarioRows, scenarioPools, scenariosOf } from "../../cells/book/scenarios";
import { type Cell, type Range, withCommas } from "../../cells/cell";
import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { readMaturity } from "../../cells/market/maturity";
import type { Option, Options } from "../../cells/options";
import { type Engine, readEngine } from "../../cells/pricing/method";
import { tenorColumns } from "../../cells/pricing/risk-layout";
import { note } from "../../cells/reading/notebook";
import type { NameExposure, ScenarioResult, TradeExplanation, TradePrice } from "../../cells/results";
import { MOST_RESULT_CELLS } from "../../cells/shape";
import { readWord } from "../../cells/words";
import type { Book } from "../../engine/book/book";
import type { StressScenario } from "../../engine/book/stress";
import { DeskError } from "../../engine/errors";
import type { Job } from "../../runtime/task";
import type { DeskFunction, Parameter, Typed } from "../declaration";
import { EXAMPLE_NAMES, RATE } from "../parameters";
import { explainBook, stressBook } from "./moves";
import { checkBookWork, priceBook, withFactorForms } from "./pricer";
import { netExposures, tradeGreeks } from "./risk";

const TRADES: Parameter = {
  name: "trades",
  help: "A table Trade, Type, Pool, Attach, Detach, Rank, Maturity, Coupon, Notional, Side, with a row for each trade.",
};
const NAMES: Parameter = { name: "portfolio", help: "Every name once, with its quotes, and a column for each pool." };
const BOOK_COPULA: Parameter = {
  name: "copula",
  help: "As for one trade, or a skew or surface with a Pool column. A trade's own Copula overrides it.",
};
const PARAMETERS = [TRADES, NAMES, RATE, BOOK_COPULA];

const EXAMPLE_TRADES = [
  ["Trade", "Type", "Pool", "Attach", "Detach", "Maturity", "Coupon", "Notional"],
  ["Junior", "tranche", "", 0, 0.2, 5, 500, -1e7],
  ["Hedge", "cds", "Birch", "", "", 5, 100, 5e6],
];
const EXAMPLE = [EXAMPLE_TRADES, EXAMPLE_NAMES, 0.03, 0.3];

/** The book as the engines take it, and how it is to be priced. */
async function prepared(job: Job, book: Book, options: Options): Promise<[Book, Engine]> {
  const engine = readEngine(options);
  return [await withFactorForms(job, book, engine), { ...engine, factors: undefined }];
}

export async function tradePrices(job: Job, stated: Book, options: Options): Promise<TradePrice[]> {
  const [book, engine] = await prepared(job, stated, options);
  checkBookWork(book, engine, 1);
  const { prices, methods } = await priceBook(job, book, engine);
  return book.trades.map((trade, place) => tradePrice(trade, prices[place], methods[place]));
}

export const BOOK_PRICE: DeskFunction & Typed<TradePrice> = {
  name: "BOOK.PRICE",
  summary: "Prices every trade of a book: tranches, baskets, single names and indices.",
  keywords: ["portfolio of trades", "mark to market", "MTM", "PV", "blotter", "positions", "correlation book"],
  parameters: PARAMETERS,
  options: [...BOOK_OPTIONS, COLUMNS],
  example: EXAMPLE,
  results: async (ranges, options, job) => tradePrices(job, readBook(ranges, options).book, options),
  evaluate: async (ranges, options, job) =>
    layOutTable(chooseColumns(TRADE_PRICE_COLUMNS, options), await BOOK_PRICE.results(ranges, options, job)),
};

const RISK_BY: Option<"name" | "tenor" | "trade"> = {
  key: "by",
  help: "name (the default), tenor for a column of CS01 for each quote, or trade for each trade's Greeks.",
  read: (cell, where) => readWord(cell, where, ["name", "tenor", "trade"]),
};

export const HEDGE: Option<Cell> = {
  key: "hedge",
  help: "The maturity of the CDS that hedge the names: 5Y by default.",
  idle: "Only the column Hedge needs it.",
  read: (cell) => cell,
};

export async function nameExposures(job: Job, stated: Book, options: Options): Promise<NameExposure[]> {
  const hedgedTo = readMaturity(
    options.get(HEDGE) ?? "5Y",
    stated.market.convention,
    "option hedge",
    options.dateSystem,
  );
  return netExposures(job, ...(await prepared(job, stated, options)), hedgedTo);
}

export const BOOK_RISK: DeskFunction & Typed<NameExposure> = {
  name: "BOOK.RISK",
  summary: "A book's risk netted by name: CS01, the CDS that hedges it, jump to default and recovery risk.",
  keywords: ["hedging", "sensitivity", "net delta", "exposure", "DV01", "JTD", "Greeks by trade"],
  parameters: PARAMETERS,
  options: [RISK_BY, HEDGE, ...BOOK_OPTIONS, COLUMNS],
  example: EXAMPLE,
  results: async (ranges, options, job) => nameExposures(job, readBook(ranges, options).book, options),
  async evaluate(ranges, options, job) {
    const [{ book }, by] = [readBook(ranges, options), options.get(RISK_BY)];
    if (by === "trade")
      return layOutTable(
        chooseColumns(TRADE_GREEK_COLUMNS, options),
        await tradeGreeks(job, ...(await prepared(job, book, options))),
      );
    const byTenor = by === "tenor" ? tenorColumns(book.market.names) : [];
    const columns =
      by === "tenor" && !options.has(COLUMNS)
        ? [EXPOSURE_COLUMNS[0], ...byTenor]
        : chooseColumns<NameExposure>([...EXPOSURE_COLUMNS, ...byTenor], options);
    return layOutTable(columns, await nameExposures(job, book, options));
  },
};

const STRESS_BY: Option<"scenario" | "trade"> = {
  key: "by",
  help: "scenario (the default), or trade for a column of PnL for each trade.",
  read: (cell, where) => readWord(cell, where, ["scenario", "trade"]),
};

function readStress(ranges: readonly Range[], options: Options): { book: Book; scenarios: StressScenario[] } {
  const rows = readScenarioRows(ranges[4], options);
  const { book, universe } = readBook(ranges, options, scenarioPools(rows));
  return { book, scenarios: note(ranges[4], STRESS_SCENARIOS, scenariosOf(rows, universe)) };
}

async function scenarioResults(
  job: Job,
  { book: stated, scenarios }: ReturnType<typeof readStress>,
  options: Options,
): Promise<ScenarioResult[]> {
  const [book, engine] = await prepared(job, stated, options);
  return stressBook(job, book, scenarios, engine);
}

export const BOOK_STRESS: DeskFunction & Typed<ScenarioResult> = {
  name: "BOOK.STRESS",
  summary: "A book's profit or loss in each scenario of spreads, recoveries, correlation, rates and defaults.",
  keywords: ["stress test", "what if", "scenario analysis", "shock", "P&L", "PnL"],
  parameters: [
    ...PARAMETERS,
    {
      name: "scenarios",
      help: "A table Scenario, with any of Widen, Shift, Recovery, Names, Correlation, Rate and Default.",
    },
  ],
  options: [STRESS_BY, ...BOOK_OPTIONS, COLUMNS],
  example: [
    ...EXAMPLE,
    [
      ["Scenario", "Widen", "Default"],
      ["Wider", 0.5, ""],
      ["Birch fails", "", "Birch"],
    ],
  ],
  results: async (ranges, options, job) => scenarioResults(job, readStress(ranges, options), options),
  async evaluate(ranges, options, job) {
    const stress = readStress(ranges, options);
    const columns = chooseColumns(
      options.get(STRESS_BY) === "trade" ? scenarioColumnsByTrade(stress.book) : SCENARIO_COLUMNS,
      options,
    );
    const cells = columns.length * (stress.scenarios.length + 1);
    if (cells > MOST_RESULT_CELLS) {
      throw new DeskError(
        `option by: the result would have ${withCommas(cells)} cells, and the limit is ${withCommas(MOST_RESULT_CELLS)}. Select fewer trades or scenarios.`,
      );
    }
    return layOutTable(columns, await scenarioResults(job, stress, options));
  },
};

export const BOOK_EXPLAIN: DeskFunction & Typed<TradeExplanation> = {
  name: "BOOK.EXPLAIN",
  summary: "Why each trade's value has moved: time, defaults, spreads, correlation and rates, with carry and payments.",
  keywords: ["P&L explain", "PnL attribution", "profit and loss", "carry", "daily change"],
  parameters: [
    TRADES,
    { ...NAMES, name: "before" },
    { name: "after", help: "The same names at the later quotes, with any new defaults marked." },
    RATE,
    BOOK_COPULA,
    { name: "rate_after", help: "The later rate, if it has changed.", optional: true },
    { name: "copula_after", help: "The later copula, if it has changed.", optional: true },
  ],
  options: [SINCE, ...BOOK_OPTIONS, COLUMNS],
  example: [
    EXAMPLE_TRADES,
    EXAMPLE_NAMES,
    EXAMPLE_NAMES.map((row) => (row[0] === "Birch" ? ["Birch", 150] : row)),
    0.03,
    0.3,
    0.032,
    0.35,
  ],
  results: async (ranges, options, job) => explainBook(job, readExplanation(ranges, options), readEngine(options)),
  evaluate: async (ranges, options, job) =>
    layOutTable(chooseColumns(EXPLANATION_COLUMNS, options), await BOOK_EXPLAIN.results(ranges, options, job)),
};

export const BOOK_FUNCTIONS: readonly DeskFunction[] = [BOOK_PRICE, BOOK_RISK, BOOK_STRESS, BOOK_EXPLAIN];
