import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { readCopula } from "../../cells/copula/read";
import { refuseCounts, withLoans } from "../../cells/market/loans";
import { HORIZON_OPTIONS, readHorizon } from "../../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { DEFAULTS_COLUMNS, defaultsRows } from "../../cells/pricing/distribution-layout";
import { ENGINE_OPTIONS, readEngine } from "../../cells/pricing/method";
import { copulaNames } from "../../cells/pricing/read";
import type { ContractPrice } from "../../cells/results";
import { modelOfCopula } from "../../engine/pricing/model";
import type { DeskFunction, Typed } from "../declaration";
import { COPULA, EXAMPLE_NAMES, HORIZON, PORTFOLIO } from "../parameters";
import { findDistribution } from "./engines";
import { gridFunction } from "./grid";
import { BASKET, priceFunction, spreadFunction } from "./products";

const BASKET_PROBABILITY: DeskFunction = {
  name: "BASKET.PROBABILITY",
  summary: "The probability of each number of defaults by the horizon.",
  keywords: ["default distribution", "joint default", "default count"],
  parameters: [PORTFOLIO, HORIZON, COPULA],
  options: [...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, COLUMNS],
  example: [EXAMPLE_NAMES, 5, "clayton(tau=0.2)"],
  async evaluate([names, horizon, copula], options, job) {
    const columns = chooseColumns(DEFAULTS_COLUMNS, options);
    const portfolio = readPortfolio(names, options);
    const underlying = refuseCounts(withLoans(readHorizon(portfolio, horizon, options), portfolio));
    const model = modelOfCopula(readCopula(copula, copulaNames(portfolio)));
    const distribution = await findDistribution(job, { of: "defaults", underlying, model }, readEngine(options));
    return layOutTable(columns, defaultsRows(distribution));
  },
};

export const BASKET_PRICE: DeskFunction & Typed<ContractPrice> = {
  name: "BASKET.PRICE",
  summary: "Prices kth-to-default swaps: spread, upfront, value, legs, the chance of a trigger, and the error.",
  keywords: ["first to default", "nth to default", "FTD", "NTD", "mark to market", "MTM", "PV", "valuation", "annuity"],
  ...priceFunction(BASKET),
};

export const BASKET_FUNCTIONS: readonly DeskFunction[] = [
  {
    name: "BASKET.SPREAD",
    summary: "The par spread of a kth-to-default swap, in bp.",
    keywords: ["first to default", "nth to default", "FTD", "NTD", "basket default swap", "fair spread", "premium"],
    ...spreadFunction(BASKET),
  },
  BASKET_PRICE,
  {
    name: "BASKET.GRID",
    summary: "A basket's spread as two of its inputs vary.",
    keywords: ["data table", "what if", "scenario", "sensitivity table", "first to default"],
    ...gridFunction(BASKET),
  },
  BASKET_PROBABILITY,
];
