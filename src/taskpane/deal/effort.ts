import { LOAN_POOL } from "../../cells/market/loans";
import { ENGINE_OPTIONS, type Engine, readEngine } from "../../cells/pricing/method";
import { MATCHED_COPULA } from "../../cells/reading/copula";
import { MARKET } from "../../cells/reading/market";
import { NAMES } from "../../cells/reading/portfolio";
import { sum } from "../../engine/math/lists";
import { modelOfCopula } from "../../engine/pricing/model";
import { chooseMethod } from "../../functions/pricing/engines";
import type { Deal } from "./deal";

const MOST_QUICK_NAMES = 250;
const MOST_QUICK_TRADES = 500;

/** With `auto` settled, where that can be done without pricing. Undefined for a function that has no such choice. */
export function engineOf({ declared, reading }: Deal): Engine | undefined {
  const [market, matched] = [reading.find(MARKET), reading.find(MATCHED_COPULA)];
  if (reading.fault || !market || !ENGINE_OPTIONS.every((one) => declared.options.includes(one))) return undefined;
  const engine = readEngine(reading.options);
  if (!matched || engine.factors !== undefined) return engine;
  return { ...engine, method: chooseMethod(engine, modelOfCopula(matched.copula), market) };
}

/** Whether pricing it again a dozen times could take long. */
export function isCostly(deal: Deal): boolean {
  const { matrix, loadings } = deal.reading.find(MATCHED_COPULA)?.copula ?? {};
  const counts = deal.reading.find(LOAN_POOL)?.pool.counts;
  const names = counts ? sum(counts) : (deal.reading.find(NAMES)?.names.length ?? 0);
  const trades = (deal.ranges.trades?.length ?? 0) * (deal.ranges.scenarios?.length ?? 1);
  const hasManyFactors = matrix !== undefined || (loadings?.[0].length ?? 1) > 1;
  return (
    engineOf(deal)?.method === "montecarlo" || hasManyFactors || names > MOST_QUICK_NAMES || trades > MOST_QUICK_TRADES
  );
}

/** Whether the cell itself may be a long simulation, which the pane must not repeat. */
export function isLongRun(deal: Deal): boolean {
  const engine = engineOf(deal);
  const maySimulate = engine?.method === "montecarlo" || engine?.method === "auto";
  return maySimulate && (engine.paths ?? engine.accuracy) !== undefined;
}
