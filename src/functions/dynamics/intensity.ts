import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { wordOption } from "../../cells/copula/fit";
import {
  HOLDOUT,
  INTENSITY_OPTIONS,
  LIMIT,
  readHoldout,
  readIntensities,
  readSpreadHistory,
} from "../../cells/dynamics/intensity";
import * as layout from "../../cells/dynamics/intensity-layout";
import { readForecastHorizon } from "../../cells/dynamics/times";
import { VALUATION } from "../../cells/market/options";
import { stepCounts } from "../../engine/dynamics/intensity/model";
import type { Extra, Tally } from "../../engine/dynamics/intensity/tally";
import { afterReading } from "../calls/after-reading";
import type { DeskFunction, Parameter } from "../declaration";
import { fitIntensityModel, runIntensityModel } from "./intensity-run";
import { HORIZON } from "../parameters";
import { checkResultSize } from "../calls/spill-check";

const HISTORY: Parameter = {
  name: "history",
  help: "Spreads in bp: one column a name, oldest first or with a leading column of dates.",
};
const CHANGE_COPULA: Parameter = {
  name: "copula",
  help: "The copula of the changes. What it leaves out is fitted to the history: t, t(nu=4), clayton or auto.",
};
const SHOW = wordOption(
  "show",
  ["pd", "mean", "quantiles", "counts"],
  "pd (the default), mean (the expected path), quantiles (of the intensities at the horizon) or counts (of defaults).",
);

/** Made-up monthly spreads. */
const EXAMPLE_HISTORY = [
  ["Alder", "Birch"],
  ...[80, 84, 79, 91, 97, 90, 86, 93, 104, 99, 95, 101, 96, 108, 112].map((spread, month) => [
    spread,
    [210, 226, 219, 240, 236, 221, 228, 249, 271, 252, 240, 243, 230, 262, 255][month],
  ]),
];

const SIMULATE: DeskFunction = {
  name: "INTENSITY.SIMULATE",
  summary: "Default probabilities when intensities move together as they did in a history, and jump at each default.",
  keywords: ["stochastic intensity", "hazard rate", "spread dynamics", "contagion", "Monte Carlo"],
  parameters: [HISTORY, HORIZON, CHANGE_COPULA],
  options: [...INTENSITY_OPTIONS, VALUATION, SHOW, COLUMNS],
  example: [EXAMPLE_HISTORY, 1, "gaussian", "days=12; jump=50%; paths=2000"],
  evaluate: afterReading(readSpreadHistory, async (history, [end, copula], options, job) => {
    const stated = readIntensities(history, copula, options);
    const forecast = { ...stated, horizon: readForecastHorizon(end, options) };
    const run = async (extra?: Extra): Promise<Tally> =>
      runIntensityModel(job, await fitIntensityModel(job, stated, forecast.horizon), extra, stated);
    switch (options.get(SHOW) ?? "pd") {
      case "pd":
        return layOutTable(chooseColumns(layout.FORECAST_COLUMNS, options), layout.forecastRows(forecast, await run()));
      case "counts":
        return layOutTable(chooseColumns(layout.COUNT_COLUMNS, options), layout.countRows(await run()));
      case "quantiles": {
        const columns = chooseColumns(layout.QUANTILE_COLUMNS, options);
        return layOutTable(columns, layout.quantileRows(forecast, await run("quantiles")));
      }
      case "mean": {
        const columns = chooseColumns(layout.pathColumns(stated.labels), options);
        checkResultSize(stepCounts(forecast).all + 2, stated.labels.length + 1);
        return layOutTable(columns, layout.pathRows(forecast, await run("mean")));
      }
    }
  }),
};

const BACKTEST: DeskFunction = {
  name: "INTENSITY.BACKTEST",
  summary: "Tests the intensity model's forecast on the last rows of a history, beside a constant intensity.",
  keywords: ["backtesting", "stochastic intensity", "out of sample"],
  parameters: [HISTORY, CHANGE_COPULA],
  options: [HOLDOUT, LIMIT, ...INTENSITY_OPTIONS, COLUMNS],
  example: [EXAMPLE_HISTORY, "gaussian", "days=12; holdout=4; paths=2000"],
  evaluate: afterReading(readSpreadHistory, async (history, [copula], options, job) => {
    const columns = chooseColumns(layout.BACKTEST_COLUMNS, options);
    const stated = readIntensities(history, copula, options, readHoldout(options));
    const horizon = stated.heldOut[0].length * stated.step;
    const tally = await runIntensityModel(job, await fitIntensityModel(job, stated, horizon), "mean", stated);
    return layOutTable(columns, layout.backtestRows({ ...stated, horizon }, tally, options.get(LIMIT)));
  }),
};

export const INTENSITY_FUNCTIONS: readonly DeskFunction[] = [SIMULATE, BACKTEST];
