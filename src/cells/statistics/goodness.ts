import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { CopulaFit } from "../../engine/fitting/request";
import { comparisonsIn } from "../../engine/statistics/cramer-von-mises";
import { FIT_STATISTICS, type FitStatistic, type FitTest } from "../../engine/statistics/goodness";
import type { HistoryWindow } from "../../engine/statistics/model";
import { withCommas } from "../cell";
import type { ResultColumn } from "../columns";
import { COMMON_PARAMETERS, pairParameters, tauOf } from "../copula/write";
import { readWholeNumber } from "../numbers";
import type { Option, Options } from "../options";
import { readWord } from "../words";

const MOST_HISTORIES = 1e6;
const USUAL_HISTORIES = 1000;
const FEWEST_USEFUL = 100;
/** About an hour of one core. */
const MOST_COMPARISONS = 2e12;

export const BOOTSTRAP: Option<number> = {
  key: "bootstrap",
  help: "How many histories to simulate and refit, such as 1000, for a p-value that allows for estimation. By default none, or 1000 for test=cvm.",
  read: (cell, where) => readWholeNumber(cell, where, 0, MOST_HISTORIES),
};

export const TEST: Option<FitStatistic> = {
  key: "test",
  help: "ks (the default), which is quick but seldom rejects anything, or cvm: Cramér–von Mises, with a bootstrap.",
  read: (cell, where) => readWord(cell, where, FIT_STATISTICS),
};

/** How many histories the bootstrap draws for each of `tests` tests, on a history of this size. */
export function readHistoryCount(options: Options, tests: number, rows: number, series: number): number {
  if (options.get(TEST) !== "cvm") return options.get(BOOTSTRAP) ?? 0;
  const histories = options.get(BOOTSTRAP) ?? USUAL_HISTORIES;
  if (histories === 0) {
    throw new DeskError("option bootstrap: test=cvm has no p-value without one. Leave it out, or write 1000.", {
      argument: "bootstrap",
    });
  }
  const most = Math.floor(MOST_COMPARISONS / (tests * comparisonsIn(rows, series)));
  if (histories <= most) return histories;
  throw new DeskError(
    `option test: cvm compares every pair of rows, so for ${withCommas(rows)} rows of ${series} series ` +
      `${tests > 1 ? `and ${withCommas(tests)} tests ` : ""}the limit is ${withCommas(most)} histories. ` +
      `Select fewer rows${most >= FEWEST_USEFUL ? `, or write bootstrap=${most}` : ""}.`,
    { argument: "test" },
  );
}

export const ROLLING_WINDOW: Option<number> = {
  key: "window",
  help: "Refits and tests each run of this many rows, and gives a row for each.",
  read: (cell, where) => readWholeNumber(cell, where, FEWEST_ROWS, 1e6),
};

export function rollingWindows(length: number, rows: number): HistoryWindow[] {
  if (length > rows) {
    throw new DeskError(
      `option window: found ${withCommas(length)}, but data has ${withCommas(rows)} observations. Write at most that.`,
    );
  }
  return Array.from({ length: rows - length + 1 }, (_, start) => ({ start, end: start + length }));
}

/** As the `family` argument of COPULA.FIT takes it. */
const familyText = ({ family, survival }: Copula): string => (survival ? `${family}(survival=TRUE)` : family);

const FAMILY: ResultColumn<FitTest> = { header: "Family", value: ({ copula }) => familyText(copula) };
const STATISTIC: ResultColumn<FitTest> = { header: "Statistic", value: ({ statistic }) => statistic };
const P_VALUE: ResultColumn<FitTest> = { header: "PValue", value: ({ pValue }) => pValue };
const PARAMETERS: readonly ResultColumn<FitTest>[] = [
  ...COMMON_PARAMETERS.map((key): ResultColumn<FitTest> => ({
    header: key,
    value: ({ copula }) => pairParameters(copula)[key],
    onRequest: true,
  })),
  { header: "tau", value: ({ copula }) => tauOf(copula), onRequest: true },
];

export const COMPARISON_COLUMNS: readonly ResultColumn<CopulaFit & FitTest>[] = [
  FAMILY,
  { header: "LogLik", value: ({ logLikelihood }) => logLikelihood },
  { header: "AIC", value: ({ aic }) => aic },
  { header: "BIC", value: ({ bic }) => bic },
  P_VALUE,
  { ...STATISTIC, onRequest: true },
  ...PARAMETERS,
];

/** `end` counts the observations up to the last of the window, whose date is `date`. */
export const WINDOW_COLUMNS: readonly ResultColumn<FitTest & { end: number; date: number | undefined }>[] = [
  { header: "End", value: ({ end }) => end },
  { header: "Date", holdsDates: true, value: ({ date }) => date },
  STATISTIC,
  P_VALUE,
  { ...FAMILY, onRequest: true },
  ...PARAMETERS,
];

export const QUANTILE_COLUMNS: readonly ResultColumn<[number, number]>[] = [
  { header: "Sum", value: ([sum]) => sum },
  { header: "Quantile", value: ([, quantile]) => quantile },
];
