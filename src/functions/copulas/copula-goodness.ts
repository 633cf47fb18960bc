import type { Range, Spill } from "../../cells/cell";
import { chooseColumns, COLUMNS, layOutTable } from "../../cells/columns";
import { FIT_OPTIONS, wordOption } from "../../cells/copula/fit";
import { type Data, dataSteps } from "../../cells/history/data";
import type { Options } from "../../cells/options";
import { SEED, USUAL_SEED } from "../../cells/simulation";
import {
  BOOTSTRAP,
  COMPARISON_COLUMNS,
  QUANTILE_COLUMNS,
  readHistoryCount,
  ROLLING_WINDOW,
  rollingWindows,
  TEST,
  WINDOW_COLUMNS,
} from "../../cells/statistics/goodness";
import { checkEnoughRows, readModelRequest } from "../../cells/statistics/model";
import { DeskError } from "../../engine/errors";
import { candidateModels } from "../../engine/fitting/fit";
import type { TestRequest } from "../../engine/statistics/goodness";
import { observationsIn } from "../../engine/statistics/model";
import type { Job } from "../../runtime/task";
import {
  COMPARE_FAMILIES,
  QUANTILE_PAIRS,
  RECOVER_MODEL,
  TEST_FIT,
  TEST_WINDOWS,
} from "../../runtime/tasks/statistics";
import { afterReading } from "../calls/after-reading";
import { beforeBootstrap, type Bootstrap, bootstrapTests } from "./bootstrap";
import { DATA_PARAMETER, EXAMPLE_DATA } from "./copula";
import type { DeskFunction } from "../declaration";
import { checkResultSize } from "../calls/spill-check";
import { runWindows } from "../risk/windows";

const SHOW = wordOption("show", ["test", "qq"], "The test (the default), or qq: the χ² sums beside their quantiles.");

function readTestRequest(range: Range, where: string, data: Data, options: Options): TestRequest {
  return { ...readModelRequest(range, where, data, options), test: options.get(TEST) ?? "ks" };
}

function readBootstrap(
  { observations: { series } }: TestRequest,
  options: Options,
  tests = 1,
  rows = series[0].length,
): Bootstrap {
  return { histories: readHistoryCount(options, tests, rows, series.length), seed: options.get(SEED) ?? USUAL_SEED };
}

const COMPARE: DeskFunction = {
  name: "COPULA.COMPARE",
  summary:
    "Fits and tests each family on a history, and ranks them by AIC, best first. The default test seldom rejects anything: test=cvm is stronger.",
  keywords: ["model selection", "goodness of fit", "AIC", "BIC", "best copula"],
  parameters: [DATA_PARAMETER],
  options: [...FIT_OPTIONS, TEST, BOOTSTRAP, SEED, COLUMNS],
  example: [EXAMPLE_DATA],
  evaluate: afterReading(dataSteps, async (data, _, options, job) => {
    const request = readTestRequest([["auto"]], "family", data, options);
    const columns = chooseColumns(COMPARISON_COLUMNS, options);
    const bootstrap = readBootstrap(request, options, candidateModels(request).length);
    const tests = await beforeBootstrap(job, bootstrap).run(COMPARE_FAMILIES, request);
    return layOutTable(columns, await bootstrapTests(job, tests, () => request, bootstrap));
  }),
};

async function testWhole(request: TestRequest, options: Options, job: Job): Promise<Spill> {
  if (options.get(COLUMNS)) {
    throw new DeskError("option columns: the test is a list, and has no columns. Add window=, or leave it out.");
  }
  const bootstrap = readBootstrap(request, options);
  const test = await beforeBootstrap(job, bootstrap).run(TEST_FIT, request);
  const recovered = bootstrap.histories && request.isComplete ? await job.run(RECOVER_MODEL, request) : undefined;
  const [{ statistic, pValue }] = await bootstrapTests(job, [test], () => ({ ...request, ...recovered }), bootstrap);
  return [
    ["Statistic", statistic],
    ["PValue", pValue ?? ""],
  ];
}

async function testWindows(request: TestRequest, data: Data, options: Options, job: Job): Promise<Spill> {
  const columns = chooseColumns(WINDOW_COLUMNS, options);
  const windows = rollingWindows(options.get(ROLLING_WINDOW)!, data.series[0].length);
  checkResultSize(windows.length + 1, columns.length);
  const bootstrap = readBootstrap(request, options, windows.length, windows[0].end);
  const tests = await bootstrapTests(
    job,
    await runWindows(beforeBootstrap(job, bootstrap), TEST_WINDOWS, request, windows),
    (k) => ({ ...request, observations: observationsIn(request.observations, windows[k]) }),
    bootstrap,
  );
  return layOutTable(
    columns,
    windows.map(({ end }, k) => ({ ...tests[k], end, date: data.dates?.[end - 1] })),
  );
}

const GOF: DeskFunction = {
  name: "COPULA.GOF",
  summary:
    "Tests whether a copula fits a history. A small p-value rejects it. The default test seldom rejects anything: test=cvm is stronger.",
  keywords: ["goodness of fit", "Kolmogorov-Smirnov", "Anderson-Darling", "hypothesis test"],
  parameters: [
    DATA_PARAMETER,
    { name: "copula", help: "A copula, or a family such as t or t(nu=4), whose left-out parameters are fitted first." },
  ],
  options: [...FIT_OPTIONS, TEST, BOOTSTRAP, SEED, SHOW, ROLLING_WINDOW, COLUMNS],
  example: [EXAMPLE_DATA, "gaussian"],
  evaluate: afterReading(dataSteps, async (data, [copula], options, job) => {
    if (data.series.length < 2) {
      throw new DeskError("data: found one series, and a copula joins two or more. Select a column for each.");
    }
    checkEnoughRows(data);
    const request = readTestRequest(copula, "copula", data, options);
    if (options.get(SHOW) !== "qq") {
      return options.get(ROLLING_WINDOW) ? testWindows(request, data, options, job) : testWhole(request, options, job);
    }
    const idle = [ROLLING_WINDOW, BOOTSTRAP].find((option) => options.get(option));
    if (options.get(TEST) === "cvm")
      throw new DeskError("option test: show=qq shows the sums of test=ks. Leave one of them out.");
    if (idle) throw new DeskError(`option ${idle.key}: it does not go with show=qq. Leave one of them out.`);
    const columns = chooseColumns(QUANTILE_COLUMNS, options);
    checkResultSize(data.series[0].length + 1, columns.length);
    return layOutTable(columns, await job.run(QUANTILE_PAIRS, request));
  }),
};

export const GOODNESS_FUNCTIONS: readonly DeskFunction[] = [COMPARE, GOF];
