import type { Range } from "../cell";
import type { Option, Options } from "../options";
import { note } from "../reading/notebook";
import { NAMES } from "../reading/portfolio";
import type { Table } from "../table/columns";
import { UNKNOWN_HEADER } from "../table/read";
import { SELECTION_OPTIONS } from "../table/selection";
import { QUOTE_COUPON_OPTION, readCredits } from "./credit";
import { readDefaulted } from "./defaults";
import { findPortfolioTable } from "./find-table";
import { readLabels } from "./labels";
import { RECOVERY_OPTION, readRecoveries } from "./recovery";
import type { StatedPortfolio } from "./stated";
import { readTape, withQuoteTenors } from "./tape";
import { readLoadings, readNotionals } from "./terms";

export { QUOTE_COUPON_OPTION, RECOVERY_OPTION };

export const PORTFOLIO_OPTIONS: readonly Option[] = [RECOVERY_OPTION, QUOTE_COUPON_OPTION, ...SELECTION_OPTIONS];

export const MOST_NAMES = 2000;
/** Of a pool of loans, for tranches and RISK.CREDIT. */
export const MOST_ROWS = 50_000;

/** The `portfolio` argument, checked, with units and defaults applied. */
export function readPortfolio(range: Range, options: Options, limit = MOST_NAMES): StatedPortfolio {
  return portfolioIn(findPortfolioTable(range, options, limit), options);
}

export function portfolioIn(table: Table, options: Options): StatedPortfolio {
  const { labels, labelled } = readLabels(table);
  const defaulted = readDefaulted(table, options);
  const credits = withQuoteTenors(table, readCredits(table, defaulted, options));
  const recoveries = readRecoveries(table, options);
  const notionals = readNotionals(table);
  const names = labels.map((label, row) => ({
    label,
    credit: credits[row],
    recovery: recoveries[row],
    notional: notionals ? notionals[row] : 1,
    defaulted: defaulted ? defaulted[row] : false,
  }));
  const others = table.others.filter(({ why }) => why === UNKNOWN_HEADER);
  return note(table.source, NAMES, {
    names,
    labelled,
    others,
    tape: readTape(table, credits, defaulted, notionals !== undefined, options),
    loadings: readLoadings(table, defaulted),
  });
}
