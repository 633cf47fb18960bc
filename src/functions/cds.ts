import { chooseColumns, type Column, COLUMNS, layOutTable } from "../cells/columns";
import { CONTRACT_OPTIONS, readContractTerms } from "../cells/contract";
import { readContractDate } from "../cells/dates";
import { curveColumns, SHOW_CURVE, USUAL_MONTHS } from "../cells/market/curve-columns";
import { INSTRUMENT_OPTIONS, readInstruments } from "../cells/market/instruments";
import { onlyCell } from "../cells/market/maturity";
import { INDEX, INDEX_COUPON, RATES, VALUATION } from "../cells/market/options";
import { PRICE_COLUMNS, priceRows } from "../cells/market/price-columns";
import { MARKET_OPTIONS, readMarket } from "../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../cells/portfolio/read";
import { yearsBetween } from "../engine/market/calendar";
import { accumulatedRate } from "../engine/market/curve";
import { bootstrapDiscount, type Instrument } from "../engine/market/discount";
import { buildMarket } from "../engine/market/market";
import type { DeskFunction } from "./declaration";
import { MATURITY, PORTFOLIO, RATE } from "./parameters";

const CDS_CURVE: DeskFunction = {
  name: "CDS.CURVE",
  summary: "Bootstraps each name's hazard rates. The result is itself a portfolio.",
  parameters: [PORTFOLIO, RATE],
  options: [SHOW_CURVE, ...PORTFOLIO_OPTIONS, VALUATION, RATES, INDEX, INDEX_COUPON, COLUMNS],
  example: [
    [
      ["Name", "1Y", "5Y"],
      ["Alder", 40, 85],
      ["Birch", 110, 160],
    ],
    0.03,
  ],
  async evaluate([names, rate], options) {
    const portfolio = readPortfolio(names, options);
    const quotes = readMarket(portfolio, [[USUAL_MONTHS / 12]], rate, options);
    const { obligors } = buildMarket(quotes);
    const columns = curveColumns(portfolio, quotes.convention, obligors, options.get(SHOW_CURVE) ?? "hazard");
    return layOutTable(chooseColumns(columns, options), [...obligors.keys()]);
  },
};

const CDS_PRICE: DeskFunction = {
  name: "CDS.PRICE",
  summary: "Prices a credit default swap on each name: par spread, upfront, legs, accrued and cash.",
  parameters: [PORTFOLIO, MATURITY, RATE],
  options: [...CONTRACT_OPTIONS, ...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, COLUMNS],
  example: [240, "5Y", 0.03, "valuation=2024-11-19; coupon=100; notional=1e7"],
  async evaluate([names, maturity, rate], options) {
    const columns = chooseColumns(PRICE_COLUMNS, options);
    const quotes = readMarket(readPortfolio(names, options), maturity, rate, options);
    return layOutTable(columns, priceRows(quotes, buildMarket(quotes), readContractTerms(options)));
  },
};

const CDS_DISCOUNT: DeskFunction = {
  name: "CDS.DISCOUNT",
  summary: "Bootstraps zero rates from deposits and swaps, as the ISDA standard model does. The result is a rate.",
  parameters: [
    {
      name: "instruments",
      help: "A table Tenor, Rate, with a Type column of deposit, swap or ois unless type= is given.",
    },
    { name: "valuation", help: "The trade date." },
  ],
  options: [...INSTRUMENT_OPTIONS, COLUMNS],
  example: [
    [
      ["Tenor", "Rate"],
      ["6M", 0.044],
      ["2Y", 0.041],
      ["10Y", 0.039],
    ],
    "2024-11-19",
    "type=ois",
  ],
  async evaluate([quoted, date], options) {
    const valuation = readContractDate(onlyCell(date, "valuation"), "valuation");
    const instruments = readInstruments(quoted, valuation, options);
    const forwards = bootstrapDiscount(valuation, instruments);
    const zeroRate = (time: number): number => accumulatedRate(forwards, time) / time;
    const columns: Column<Instrument>[] = [
      { header: "Date", value: ({ end }) => end },
      { header: "Rate", value: ({ end }) => zeroRate(yearsBetween(valuation, end)) },
    ];
    return layOutTable(chooseColumns(columns, options), instruments);
  },
};

export const CDS_FUNCTIONS: readonly DeskFunction[] = [CDS_CURVE, CDS_PRICE, CDS_DISCOUNT];
