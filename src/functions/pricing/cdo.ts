import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { readStatedCopula } from "../../cells/copula/read";
import { withLoans } from "../../cells/market/loans";
import { HORIZON_OPTIONS, readHorizon } from "../../cells/market/read";
import { MOST_ROWS, PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { LOSS_COLUMNS, distributionRows } from "../../cells/pricing/distribution-layout";
import { ENGINE_OPTIONS, readEngine } from "../../cells/pricing/method";
import { copulaNames, modelOf } from "../../cells/pricing/read";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, withRecoveryLevels } from "../../cells/pricing/recovery-levels";
import type { ContractPrice } from "../../cells/results";
import type { DeskFunction, Typed } from "../declaration";
import { COPULA, EXAMPLE_NAMES, HORIZON, PORTFOLIO } from "../parameters";
import { findDistribution } from "./engines";
import { gridFunction } from "./grid";
import { TRANCHE, priceFunction, spreadFunction } from "./products";

const CDO_LOSS: DeskFunction = {
  name: "CDO.LOSS",
  summary: "The distribution of the portfolio's loss by the horizon.",
  keywords: ["loss distribution", "tail probability", "histogram"],
  parameters: [PORTFOLIO, HORIZON, COPULA],
  options: [...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, RECOVERY_LEVELS, RECOVERY_WEIGHTS, COLUMNS],
  example: [EXAMPLE_NAMES, 5, 0.3],
  async evaluate([names, horizon, copula], options, job) {
    const columns = chooseColumns(LOSS_COLUMNS, options);
    const portfolio = readPortfolio(names, options, MOST_ROWS);
    const underlying = withRecoveryLevels(withLoans(readHorizon(portfolio, horizon, options), portfolio), options);
    const model = modelOf({
      copula: readStatedCopula(copula, "copula", options),
      names: copulaNames(portfolio),
      underlying,
    });
    return layOutTable(
      columns,
      distributionRows(await findDistribution(job, { of: "loss", underlying, model }, readEngine(options))),
    );
  },
};

export const CDO_PRICE: DeskFunction & Typed<ContractPrice> = {
  name: "CDO.PRICE",
  summary: "Prices tranches: spread, upfront, value, legs, expected loss, and the error.",
  keywords: ["mark to market", "MTM", "PV", "valuation", "annuity", "bespoke", "CDX", "iTraxx"],
  ...priceFunction(TRANCHE),
};

export const CDO_FUNCTIONS: readonly DeskFunction[] = [
  {
    name: "CDO.TRANCHE",
    summary: "The par spread of a tranche, in bp.",
    keywords: ["synthetic CDO", "equity", "mezzanine", "senior", "bespoke", "CDX", "iTraxx", "fair spread", "premium"],
    ...spreadFunction(TRANCHE),
  },
  CDO_PRICE,
  {
    name: "CDO.GRID",
    summary: "A tranche's spread as two of its inputs vary.",
    keywords: ["data table", "what if", "scenario", "sensitivity table"],
    ...gridFunction(TRANCHE),
  },
  CDO_LOSS,
];
