import { COLUMNS, type ResultColumn, chooseColumns, layOutTable } from "../../cells/columns";
import { CONTRACT_OPTIONS, readContractTerms } from "../../cells/contract";
import { readContractDate } from "../../cells/dates";
import { SHOW_CURVE, USUAL_MONTHS, curveColumns, keptColumns } from "../../cells/market/curve-columns";
import { INSTRUMENT_OPTIONS, readInstruments } from "../../cells/market/instruments";
import { onlyCell } from "../../cells/market/maturity";
import { CALENDAR_OPTIONS, INDEX, INDEX_COUPON, RATES } from "../../cells/market/options";
import { PRICE_COLUMNS, cdsPrices } from "../../cells/market/price-columns";
import { MARKET_OPTIONS, readUnderlying } from "../../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { yearsBetween } from "../../engine/market/calendar";
import { accumulatedRate } from "../../engine/market/curve";
import { type Instrument, bootstrapDiscount } from "../../engine/market/discount";
import { calibratePool } from "../../engine/market/pool";
import type { DeskFunction } from "../declaration";
import { MATURITY, PORTFOLIO, RATE } from "../parameters";

const CDS_CURVE: DeskFunction = {
  name: "CDS.CURVE",
  summary: "Bootstraps each name's hazard rates. The result is itself a portfolio.",
  keywords: ["credit curve", "survival probability", "default probability", "PD", "stripping", "term structure"],
  parameters: [PORTFOLIO, RATE],
  options: [SHOW_CURVE, ...PORTFOLIO_OPTIONS, ...CALENDAR_OPTIONS, RATES, INDEX, INDEX_COUPON, COLUMNS],
  example: [
    [
      ["Name", "1Y", "5Y"],
      ["Alder", 40, 85],
      ["Birch", 110, 160],
    ],
    0.03,
  ],
  async evaluate([names, rate], options, { context }) {
    const portfolio = readPortfolio(names, options);
    const underlying = readUnderlying(portfolio, [[USUAL_MONTHS / 12]], rate, options);
    const { obligors } = calibratePool(underlying, context);
    const columns = curveColumns(
      portfolio,
      underlying.market.convention,
      obligors,
      options.get(SHOW_CURVE) ?? "hazard",
    );
    return layOutTable(chooseColumns([...columns, ...keptColumns(portfolio, "loans")], options), [...obligors.keys()]);
  },
};

const CDS_PRICE: DeskFunction = {
  name: "CDS.PRICE",
  summary: "Prices a credit default swap on each name: par spread, upfront, legs, accrued and cash.",
  keywords: ["single name", "mark to market", "MTM", "ISDA converter", "points upfront", "RPV01"],
  parameters: [PORTFOLIO, MATURITY, RATE],
  options: [...CONTRACT_OPTIONS, ...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, COLUMNS],
  example: [240, "5Y", 0.03, "valuation=2024-11-19; coupon=100; notional=1e7"],
  async evaluate([names, maturity, rate], options, { context }) {
    const columns = chooseColumns(PRICE_COLUMNS, options);
    const underlying = readUnderlying(readPortfolio(names, options), maturity, rate, options);
    return layOutTable(columns, cdsPrices(underlying, readContractTerms(options), context));
  },
};

const CDS_DISCOUNT: DeskFunction = {
  name: "CDS.DISCOUNT",
  summary: "Bootstraps zero rates from deposits and swaps, as the ISDA standard model does. The result is a rate.",
  keywords: ["yield curve", "discount curve", "swap curve", "zero curve", "interest rates", "discount factors"],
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
    const valuation = readContractDate(onlyCell(date, "valuation"), "valuation", options.dateSystem);
    const instruments = readInstruments(quoted, valuation, options);
    const forwards = bootstrapDiscount(valuation, instruments);
    const zeroRate = (time: number): number => accumulatedRate(forwards, time) / time;
    const columns: ResultColumn<Instrument>[] = [
      { header: "Date", holdsDates: true, value: ({ end }) => end },
      { header: "Rate", value: ({ end }) => zeroRate(yearsBetween(valuation, end)) },
    ];
    return layOutTable(chooseColumns(columns, options), instruments);
  },
};

export const CDS_FUNCTIONS: readonly DeskFunction[] = [CDS_CURVE, CDS_PRICE, CDS_DISCOUNT];
