// What a pool of loans holds. Nothing is priced for these.
import { LOAN_POOL } from "../../../cells/market/loans";
import type { StatedPortfolio } from "../../../cells/portfolio/stated";
import { MARKET } from "../../../cells/reading/market";
import { NAMES } from "../../../cells/reading/portfolio";
import { DeskError } from "../../../engine/errors";
import { groupBy, sum } from "../../../engine/math/lists";
import { formatNumber } from "../../parts/format";
import type { DealChart } from "../answers";
import type { Deal } from "../deal";
import type { Point } from "../drawings/axes";
import { type Bar, barsDrawing, largest } from "../drawings/bars";
import { outstandingDrawing } from "../drawings/schedule";

function runOff({ reading }: Deal): Point[] | undefined {
  const { notionals, ends } = reading.find(LOAN_POOL)?.pool ?? {};
  if (!notionals || !ends) return undefined;
  const repaid = ends.flatMap((end, row) => (end === undefined ? [] : { end, notional: notionals[row] }));
  const whole = sum(repaid.map(({ notional }) => notional));
  const horizon = reading.find(MARKET)!.terms.maturity;
  const shares = new Map([[0, 1]]);
  let left = whole;
  for (const { end, notional } of repaid.sort((a, b) => a.end - b.end)) {
    if (end <= horizon) shares.set(end, Math.max((left -= notional) / whole, 0));
  }
  return [...shares.set(horizon, Math.max(left / whole, 0))].map(([x, y]) => ({ x, y }));
}

/** A column of sectors that cannot be read is no fault while the copula does not use it. */
function readableSectors({ tape }: StatedPortfolio): readonly string[] | undefined {
  try {
    return tape?.sectors();
  } catch (error) {
    if (error instanceof DeskError) return undefined;
    throw error;
  }
}

function concentration({ reading }: Deal): Bar[] | undefined {
  const [portfolio, pool] = [reading.find(NAMES), reading.find(MARKET)?.pool];
  const sectors = portfolio && readableSectors(portfolio);
  if (!sectors || !pool) return undefined;
  const live = pool.members.flatMap((row, place) =>
    portfolio.names[row].defaulted ? [] : { sector: sectors[row], notional: pool.notionals[place] },
  );
  const notionalOf = (loans: typeof live): number => sum(loans.map(({ notional }) => notional));
  return [...groupBy(live, ({ sector }) => sector.toLowerCase()).values()].map((loans) => ({
    name: loans[0].sector,
    value: notionalOf(loans) / notionalOf(live),
  }));
}

export function loanCharts(deal: Deal): DealChart[] {
  const [shares, sectors] = [runOff(deal), concentration(deal)];
  const percent = (share: number): string => `${formatNumber(100 * share, 3)}%`;
  return [
    shares && { title: "Run-off, before defaults", draw: async () => outstandingDrawing("Run-off", shares) },
    sectors && {
      title: "Sectors",
      draw: async () => barsDrawing("Sectors", "Share of the notional", largest(sectors), percent),
    },
  ].filter((chart) => chart !== undefined);
}
