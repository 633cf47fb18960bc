import { COLUMNS } from "../../cells/columns";
import { CONFIDENCE, USUAL_CONFIDENCE } from "../../cells/confidence";
import { wordOption } from "../../cells/copula/fit";
import { readCopula } from "../../cells/copula/read";
import { type FoundRisk, partsLayout, portfolioLayout, sectorLayout } from "../../cells/credit-risk/layout";
import { withLoans } from "../../cells/market/loans";
import { readCalendarSpan } from "../../cells/market/maturity";
import { HORIZON_OPTIONS, readHorizon } from "../../cells/market/read";
import { MOST_ROWS, PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { ENGINE_OPTIONS, type Engine, readEngine } from "../../cells/pricing/method";
import { copulaNames } from "../../cells/pricing/read";
import { selectNames } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { groupBy, sum } from "../../engine/math/lists";
import { modelOfCopula } from "../../engine/pricing/model";
import { loanByLoan } from "../../engine/pricing/simulation/each-loan";
import { type CreditRequest, type CreditRisk, NO_RISK, creditRiskOf } from "../../engine/risk/credit/exposures";
import { simulatedRisk, simulatedTailLosses } from "../../engine/risk/credit/simulation";
import type { Job } from "../../runtime/task";
import { CREDIT_RISK_SIMULATION, CREDIT_RISK_TASK } from "../../runtime/tasks/credit-risk";
import type { DeskFunction } from "../declaration";
import { COPULA, HORIZON, PORTFOLIO } from "../parameters";
import { chooseMethod, withFactors } from "../pricing/engines";
import { partOf, simulate } from "../simulation/simulate";

/** Beyond it, the tail's probability is lost in the rounding of sums over many names. */
const HIGHEST_CONFIDENCE = 0.9999999;

const BY = wordOption(
  "by",
  ["portfolio", "name", "sector"],
  "portfolio (the default), or name or sector: each one's part of ES.",
);

async function simulateRisk(job: Job, request: CreditRequest, engine: Engine): Promise<CreditRisk> {
  job.report({ fraction: 0 });
  const plan = await job.run(CREDIT_RISK_SIMULATION.planning, { ...request, sampling: engine.sampling });
  if (plan.passes.length === 0) return creditRiskOf(plan.exposures, NO_RISK);
  const runs = request.byName ? 2 : 1;
  const part = (run: number): Job =>
    partOf(job, (now) => job.report({ ...now, fraction: (run + now.fraction) / runs }));
  const [sums] = await simulate(part(0), CREDIT_RISK_SIMULATION, plan, engine, {
    estimate([run]) {
      const { shortfall, error } = creditRiskOf(plan.exposures, simulatedRisk(plan, run));
      return { label: "ES", value: shortfall, error };
    },
  });
  const { cut, ...risk } = simulatedRisk(plan, sums);
  if (!request.byName) return creditRiskOf(plan.exposures, risk);
  const [again] = await simulate(part(1), CREDIT_RISK_SIMULATION, { ...plan, cut }, engine);
  return creditRiskOf(plan.exposures, { ...risk, tailLosses: simulatedTailLosses(plan, again) });
}

async function findRisk(job: Job, stated: CreditRequest, engine: Engine): Promise<FoundRisk> {
  const request = { ...stated, copula: await withFactors(job, stated.copula, engine) };
  if (chooseMethod(engine, modelOfCopula(request.copula), request.underlying) === "montecarlo") {
    const { underlying, rows } = loanByLoan(request.underlying, modelOfCopula(request.copula));
    const risk = await simulateRisk(job, { ...request, underlying, copula: selectNames(request.copula, rows) }, engine);
    const byRow = (values: readonly number[]): number[] =>
      [...groupBy(values.keys(), (loan) => rows[loan]).values()].map((loans) => sum(loans.map((loan) => values[loan])));
    return {
      ...risk,
      expectedLosses: byRow(risk.expectedLosses),
      contributions: risk.contributions && byRow(risk.contributions),
      method: "montecarlo",
    };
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
  keywords: ["credit VaR", "CVaR", "ES", "economic capital", "unexpected loss", "risk contributions"],
  parameters: [
    PORTFOLIO,
    { ...HORIZON, help: "Years, a span of the calendar such as 1Y, or a date with valuation=." },
    COPULA,
  ],
  options: [CONFIDENCE, BY, ...PORTFOLIO_OPTIONS, ...HORIZON_OPTIONS, ...ENGINE_OPTIONS, COLUMNS],
  example: [EXAMPLE_BOOK, 1, 0.3],
  async evaluate([table, horizon, copula], options, job) {
    const confidence = options.get(CONFIDENCE) ?? USUAL_CONFIDENCE;
    if (confidence > HIGHEST_CONFIDENCE) {
      throw new DeskError(`option confidence: found ${confidence}. Write at most ${HIGHEST_CONFIDENCE}.`);
    }
    const portfolio = readPortfolio(table, options, MOST_ROWS);
    const names = copulaNames(portfolio);
    const by = options.get(BY) ?? "portfolio";
    const byName = by !== "portfolio";
    const layOut =
      by === "sector"
        ? sectorLayout(names, options)
        : byName
          ? partsLayout(
              "Name",
              names.labels.map((label, row) => [label, [row]]),
              options,
            )
          : portfolioLayout(options);
    const request = {
      underlying: withLoans(readHorizon(portfolio, horizon, options, readCalendarSpan), portfolio),
      copula: readCopula(copula, names),
      confidence,
      byName,
    };
    return layOut(await findRisk(job, request, readEngine(options)));
  },
};

export const CREDIT_RISK_FUNCTIONS: readonly DeskFunction[] = [RISK_CREDIT];
