import { chooseColumns, COLUMNS, layOutTable } from "../../cells/columns";
import { wordOption } from "../../cells/copula/fit";
import { BACKTEST_WINDOW, coverageList, PATH_COLUMNS, readBacktestWindows } from "../../cells/statistics/backtest";
import { readReturns, readRiskRequest, RISK_OPTIONS } from "../../cells/statistics/risk";
import { DeskError } from "../../engine/errors";
import { coverageOf } from "../../engine/statistics/market-risk/coverage";
import type { TailRisk } from "../../engine/statistics/market-risk/loss-tail";
import { batchCount, meanRisk, realLoss, type RiskRequest } from "../../engine/statistics/market-risk/value-at-risk";
import type { Job } from "../../runtime/task";
import { FIT_COPULA } from "../../runtime/tasks/fitting";
import { RISK_WINDOWS, SIMULATE_RISK } from "../../runtime/tasks/statistics";
import { afterReading } from "../calls/after-reading";
import { runBlocks } from "../simulation/blocks";
import { DATA_PARAMETER, EXAMPLE_DATA } from "../copulas/copula";
import type { DeskFunction, Parameter } from "../declaration";
import { checkResultSize } from "../calls/spill-check";
import { runWindows } from "./windows";

const MODEL: Parameter = {
  name: "model",
  help: "A copula or a family to fit, such as t, with each series' own history as its margin; or normal, for Black–Scholes.",
};

const SHOW = wordOption("show", ["tests", "path"], "The tests (the default), or path: a row for each period.");

/** Fits once, and shares the batches out among the workers. */
async function simulateBatches(job: Job, request: RiskRequest): Promise<TailRisk> {
  job.report({ fraction: 0 });
  const model = request.isComplete ? request.model : (await job.run(FIT_COPULA, request)).copula;
  const risks: TailRisk[] = [];
  await runBlocks(job, {
    task: SIMULATE_RISK,
    count: batchCount(request),
    request: (batch) => ({ ...request, model, isComplete: true, batch }),
    merge: (risk) => void risks.push(risk),
    progress(fraction) {
      const { valueAtRisk, error } = meanRisk(risks);
      return { fraction, estimate: { label: "VaR", value: valueAtRisk, error } };
    },
  });
  return meanRisk(risks);
}

const VAR: DeskFunction = {
  name: "RISK.VAR",
  summary: "A portfolio's value at risk and expected shortfall over one period, as fractions of its value.",
  keywords: ["VaR", "CVaR", "ES", "market risk"],
  parameters: [DATA_PARAMETER, MODEL],
  options: RISK_OPTIONS,
  example: [EXAMPLE_DATA, "normal"],
  evaluate: afterReading(readReturns, async (data, [model], options, job) => {
    const request = readRiskRequest(data, model, options);
    const risk = await (batchCount(request) > 1 ? simulateBatches(job, request) : job.run(SIMULATE_RISK, request));
    return [
      ["VaR", risk.valueAtRisk],
      ["ES", risk.shortfall],
      ["Error", risk.error],
    ];
  }),
};

const BACKTEST: DeskFunction = {
  name: "RISK.BACKTEST",
  summary: "Refits before each of the last periods, and tests how often the loss exceeded the value at risk.",
  keywords: ["VaR", "backtesting", "Kupiec", "exceptions", "breaches"],
  parameters: [DATA_PARAMETER, MODEL, { name: "periods", help: "How many of the last periods to test." }],
  options: [BACKTEST_WINDOW, SHOW, COLUMNS, ...RISK_OPTIONS],
  example: [EXAMPLE_DATA, "normal", 2],
  evaluate: afterReading(readReturns, async (data, [model, periods], options, job) => {
    const request = readRiskRequest(data, model, options);
    const windows = readBacktestWindows(periods, data.series[0].length, options);
    const columns = options.get(SHOW) === "path" ? chooseColumns(PATH_COLUMNS, options) : undefined;
    if (columns) checkResultSize(windows.length + 1, columns.length);
    else if (options.get(COLUMNS)) {
      throw new DeskError("option columns: the tests are a list, which has none. Add show=path, or leave it out.");
    }

    const path = (await runWindows(job, RISK_WINDOWS, request, windows)).map((risk, k) => {
      const loss = realLoss(request, windows[k].end);
      // A loss that repeats an earlier one may equal the forecast, up to rounding.
      const isException = loss > risk.valueAtRisk + 1e-12;
      return { ...risk, period: k + 1, date: data.dates?.[windows[k].end], loss, isException };
    });
    if (columns) return layOutTable(columns, path);
    const exceptions = path.map(({ isException }) => isException);
    return coverageList(coverageOf(exceptions, request.confidence));
  }),
};

export const MARKET_RISK_FUNCTIONS: readonly DeskFunction[] = [VAR, BACKTEST];
