import { COLUMNS, chooseColumns, layOutTable } from "../cells/columns";
import { readStatedCopula } from "../cells/copula/read";
import { HORIZON_OPTIONS, readHorizon } from "../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../cells/portfolio/read";
import { LOSS_COLUMNS, distributionRows } from "../cells/pricing/distribution-layout";
import { ENGINE_OPTIONS, readEngine } from "../cells/pricing/method";
import { copulaNames, modelOf } from "../cells/pricing/read";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, readRecoveryLevels } from "../cells/pricing/recovery-levels";
import type { DeskFunction } from "./declaration";
import { findDistribution } from "./engines";
import { COPULA, EXAMPLE_NAMES, HORIZON, PORTFOLIO } from "./parameters";
import { TRANCHE, gridFunction, priceFunction, spreadFunction } from "./products";

const CDO_LOSS: DeskFunction = {
  name: "CDO.LOSS",
  summary: "The distribution of the portfolio's loss by the horizon.",
  parameters: [PORTFOLIO, HORIZON, COPULA],
  options: [...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, RECOVERY_LEVELS, RECOVERY_WEIGHTS, COLUMNS],
  example: [EXAMPLE_NAMES, 5, 0.3],
  async evaluate([names, horizon, copula], options, job) {
    const columns = chooseColumns(LOSS_COLUMNS, options);
    const portfolio = readPortfolio(names, options);
    const request = {
      of: "loss" as const,
      quotes: readHorizon(portfolio, horizon, options),
      model: modelOf({ copula: readStatedCopula(copula), names: copulaNames(portfolio) }),
      recoveryLevels: readRecoveryLevels(options, portfolio.names),
    };
    return layOutTable(columns, distributionRows(await findDistribution(job, request, readEngine(options))));
  },
};

export const CDO_FUNCTIONS: readonly DeskFunction[] = [
  { name: "CDO.TRANCHE", summary: "The par spread of a tranche, in bp.", ...spreadFunction(TRANCHE) },
  {
    name: "CDO.PRICE",
    summary: "Prices tranches: spread, upfront, value, legs, expected loss, and the error.",
    ...priceFunction(TRANCHE),
  },
  { name: "CDO.GRID", summary: "A tranche's spread as two of its inputs vary.", ...gridFunction(TRANCHE) },
  CDO_LOSS,
];
