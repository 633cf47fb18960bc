import { COLUMNS } from "../cells/columns";
import { CONFIDENCE, USUAL_CONFIDENCE } from "../cells/confidence";
import { wordOption } from "../cells/copula/fit";
import { readCopula } from "../cells/copula/read";
import { type FoundRisk, nameLayout, portfolioLayout } from "../cells/credit-risk/layout";
import { HORIZON_OPTIONS, readHorizon } from "../cells/market/read";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../cells/portfolio/read";
import { ENGINE_OPTIONS, type Engine, readEngine } from "../cells/pricing/method";
import { copulaNames } from "../cells/pricing/read";
import type { Copula } from "../engine/copulas/copula";
import { DeskError } from "../engine/errors";
import { type CreditRequest, type CreditRisk, NO_RISK, creditRiskOf } from "../engine/risk/credit/book";
import { simulatedRisk, simulatedTailLosses } from "../engine/risk/credit/simulation";
import type { Job } from "../runtime/task";
import { CREDIT_RISK_SIMULATION, CREDIT_RISK_TASK } from "../runtime/tasks/credit-risk";
import type { DeskFunction } from "./declaration";
import { chooseMethod, withFactors } from "./engines";
import { COPULA, HORIZON, PORTFOLIO } from "./parameters";
import { partOf, simulate } from "./simulate";

const MOST_NAMES = 20_000;
/** Beyond it, the tail's probability is lost in the rounding of sums over many names. */
const HIGHEST_CONFIDENCE = 0.9999999;

const BY = wordOption("by", ["portfolio", "name"], "portfolio (the default), or name: each name's part of ES.");

async function simulateRisk(job: Job, request: CreditRequest, engine: Engine): Promise<CreditRisk> {
  job.report({ fraction: 0 });
  const plan = await job.run(CREDIT_RISK_SIMULATION.planning, { ...request, sampling: engine.sampling });
  if (plan.passes.length === 0) return creditRiskOf(plan.book, NO_RISK);
  const runs = request.byName ? 2 : 1;
  const part = (run: number): Job =>
    partOf(job, (now) => job.report({ ...now, fraction: (run + now.fraction) / runs }));
  const [sums] = await simulate(part(0), CREDIT_RISK_SIMULATION, plan, engine, {
    estimate([run]) {
      const { shortfall, error } = creditRiskOf(plan.book, simulatedRisk(plan, run));
      return { label: "ES", value: shortfall, error };
    },
  });
  const { cut, ...risk } = simulatedRisk(plan, sums);
  if (!request.byName) return creditRiskOf(plan.book, risk);
  const [again] = await simulate(part(1), CREDIT_RISK_SIMULATION, { ...plan, cut }, engine);
  return creditRiskOf(plan.book, { ...risk, tailLosses: simulatedTailLosses(plan, again) });
}

async function findRisk(job: Job, stated: CreditRequest, engine: Engine): Promise<FoundRisk> {
  const request = { ...stated, copula: (await withFactors(job, stated.copula, engine)) as Copula };
  if (chooseMethod(engine, request.copula, request.quotes) === "montecarlo") {
    return { ...(await simulateRisk(job, request, engine)), method: "montecarlo" };
  }
  return { ...(await job.run(CREDIT_RISK_TASK, request)), method: "quadrature" };
}

const EXAMPLE_BOOK = [
  ["Name", "Notional", "PD", "LGD"],
  ["Alder", 100, 0.02, 0.6],
  ["Birch", 250, 0.01, 0.4],
  ["Cedar", 80, 0.05, 0.5],
];

const RISK_CREDIT: DeskFunction = {
  name: "RISK.CREDIT",
  summary: "A credit portfolio's expected loss, value at risk and expected shortfall, in the units of its notionals.",
  parameters: [PORTFOLIO, HORIZON, COPULA],
  options: [CONFIDENCE, BY, ...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, COLUMNS],
  example: [EXAMPLE_BOOK, 1, 0.3],
  async evaluate([table, horizon, copula], options, job) {
    const confidence = options.get(CONFIDENCE) ?? USUAL_CONFIDENCE;
    if (confidence > HIGHEST_CONFIDENCE) {
      throw new DeskError(`option confidence: found ${confidence}. Write at most ${HIGHEST_CONFIDENCE}.`);
    }
    const portfolio = readPortfolio(table, options, MOST_NAMES);
    const names = copulaNames(portfolio);
    const byName = options.get(BY) === "name";
    const layOut = byName ? nameLayout(names.labels, options) : portfolioLayout(options);
    const request = {
      quotes: readHorizon(portfolio, horizon, options),
      copula: readCopula(copula, names),
      confidence,
      byName,
    };
    return layOut(await findRisk(job, request, readEngine(options)));
  },
};

export const CREDIT_RISK_FUNCTIONS: readonly DeskFunction[] = [RISK_CREDIT];
