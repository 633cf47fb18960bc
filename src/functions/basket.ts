import { COLUMNS, chooseColumns, layOutTable } from "../cells/columns";
import { readCopula } from "../cells/copula/read";
import { onlyCell } from "../cells/market/maturity";
import { HORIZON_OPTIONS, readHorizon } from "../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../cells/portfolio/read";
import { DEFAULTS_COLUMNS, defaultsRows } from "../cells/pricing/distribution-layout";
import { liveValues } from "../cells/pricing/layout";
import { ENGINE_OPTIONS, readEngine } from "../cells/pricing/method";
import { BASKET_OPTIONS, copulaNames, readBasket, readInterest } from "../cells/pricing/read";
import { spillInShape } from "../cells/shape";
import { notePrice } from "../engine/products/price";
import type { DeskFunction } from "./declaration";
import { findDistribution } from "./engines";
import { COPULA, EXAMPLE_NAMES, HORIZON, PORTFOLIO } from "./parameters";
import { BASKET, gridFunction, priceFunction, priceStated, spreadFunction } from "./products";

const BASKET_CLN: DeskFunction = {
  name: "BASKET.CLN",
  summary: "The dirty price per 100 of a note that pays interest until the kth default, and then that name's recovery.",
  parameters: [...BASKET.parameters, { name: "interest", help: "The note's yearly interest, as a fraction." }],
  options: BASKET_OPTIONS,
  example: [...BASKET.example, 0.06],
  async evaluate(ranges, options, job) {
    const stated = readBasket(ranges, options, "note");
    const interest = readInterest(onlyCell(ranges[5], "interest"), "interest");
    const { prices } = await priceStated(stated, job);
    return spillInShape(
      liveValues(stated.deal, prices, (price) => 100 * notePrice(price, interest)),
      stated.shape,
    );
  },
};

const BASKET_PROBABILITY: DeskFunction = {
  name: "BASKET.PROBABILITY",
  summary: "The probability of each number of defaults by the horizon.",
  parameters: [PORTFOLIO, HORIZON, COPULA],
  options: [...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, COLUMNS],
  example: [EXAMPLE_NAMES, 5, "clayton(tau=0.2)"],
  async evaluate([names, horizon, copula], options, job) {
    const columns = chooseColumns(DEFAULTS_COLUMNS, options);
    const portfolio = readPortfolio(names, options);
    const quotes = readHorizon(portfolio, horizon, options);
    const model = readCopula(copula, copulaNames(portfolio));
    const distribution = await findDistribution(job, { of: "defaults", quotes, model }, readEngine(options));
    return layOutTable(columns, defaultsRows(distribution));
  },
};

export const BASKET_FUNCTIONS: readonly DeskFunction[] = [
  { name: "BASKET.SPREAD", summary: "The par spread of a kth-to-default swap, in bp.", ...spreadFunction(BASKET) },
  {
    name: "BASKET.PRICE",
    summary: "Prices kth-to-default swaps: spread, upfront, value, legs, the chance of a trigger, and the error.",
    ...priceFunction(BASKET),
  },
  BASKET_CLN,
  { name: "BASKET.GRID", summary: "A basket's spread as two of its inputs vary.", ...gridFunction(BASKET) },
  BASKET_PROBABILITY,
];
