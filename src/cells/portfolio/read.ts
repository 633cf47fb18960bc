import type { Range } from "../cell";
import type { Option, Options } from "../options";
import { QUOTE_COUPON_OPTION, readCredits } from "./credit";
import { findPortfolioTable } from "./find-table";
import { readLabels } from "./labels";
import { readRecoveries, RECOVERY_OPTION } from "./recovery";
import type { StatedPortfolio } from "./stated";
import { readDefaulted, readLoadings, readNotionals } from "./terms";

export { QUOTE_COUPON_OPTION, RECOVERY_OPTION };

export const PORTFOLIO_OPTIONS: readonly Option[] = [RECOVERY_OPTION, QUOTE_COUPON_OPTION];

const MOST_NAMES = 2000;

/** The `portfolio` argument, checked, with units and defaults applied. */
export function readPortfolio(range: Range, options: Options, limit = MOST_NAMES): StatedPortfolio {
  const table = findPortfolioTable(range, limit);
  const { labels, labelled } = readLabels(table);
  const defaulted = readDefaulted(table);
  const credits = readCredits(table, defaulted, options.get(QUOTE_COUPON_OPTION));
  const recoveries = readRecoveries(table, options.get(RECOVERY_OPTION));
  const notionals = readNotionals(table);
  const names = labels.map((label, row) => ({
    label,
    credit: credits[row],
    recovery: recoveries[row],
    notional: notionals ? notionals[row] : 1,
    defaulted: defaulted ? defaulted[row] : false,
  }));
  return { names, labelled, loadings: readLoadings(table, defaulted) };
}
