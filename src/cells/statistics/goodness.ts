import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { Fit } from "../../engine/fitting/request";
import type { FitTest } from "../../engine/statistics/goodness";
import type { Window } from "../../engine/statistics/model";
import { withCommas } from "../cell";
import type { Column } from "../columns";
import { COMMON_PARAMETERS, pairParameters, tauOf } from "../copula/write";
import { readWholeNumber } from "../numbers";
import type { Option } from "../options";

const MOST_HISTORIES = 1e6;

export const BOOTSTRAP: Option<number> = {
  key: "bootstrap",
  help: "How many histories to simulate and refit, such as 1000, for a p-value that allows for estimation. By default none.",
  read: (cell, where) => readWholeNumber(cell, where, 0, MOST_HISTORIES),
};

export const ROLLING_WINDOW: Option<number> = {
  key: "window",
  help: "Refits and tests each run of this many rows, and gives a row for each.",
  read: (cell, where) => readWholeNumber(cell, where, FEWEST_ROWS, 1e6),
};

export function rollingWindows(length: number, rows: number): Window[] {
  if (length > rows) {
    throw new DeskError(
      `option window: found ${withCommas(length)}, but data has ${withCommas(rows)} observations. Write at most that.`,
    );
  }
  return Array.from({ length: rows - length + 1 }, (_, start) => ({ start, end: start + length }));
}

/** As the `family` argument of COPULA.FIT takes it. */
const familyText = ({ family, survival }: Copula): string => (survival ? `${family}(survival=TRUE)` : family);

const FAMILY: Column<FitTest> = { header: "Family", value: ({ copula }) => familyText(copula) };
const STATISTIC: Column<FitTest> = { header: "Statistic", value: ({ statistic }) => statistic };
const P_VALUE: Column<FitTest> = { header: "PValue", value: ({ pValue }) => pValue };
const PARAMETERS: readonly Column<FitTest>[] = [
  ...COMMON_PARAMETERS.map((key): Column<FitTest> => ({
    header: key,
    value: ({ copula }) => pairParameters(copula)[key],
    onRequest: true,
  })),
  { header: "tau", value: ({ copula }) => tauOf(copula), onRequest: true },
];

export const COMPARISON_COLUMNS: readonly Column<Fit & FitTest>[] = [
  FAMILY,
  { header: "LogLik", value: ({ logLikelihood }) => logLikelihood },
  { header: "AIC", value: ({ aic }) => aic },
  { header: "BIC", value: ({ bic }) => bic },
  P_VALUE,
  { ...STATISTIC, onRequest: true },
  ...PARAMETERS,
];

/** `end` counts the observations up to the last of the window, whose date is `date`. */
export const WINDOW_COLUMNS: readonly Column<FitTest & { end: number; date: number | undefined }>[] = [
  { header: "End", value: ({ end }) => end },
  { header: "Date", value: ({ date }) => date },
  STATISTIC,
  P_VALUE,
  { ...FAMILY, onRequest: true },
  ...PARAMETERS,
];

export const QUANTILE_COLUMNS: readonly Column<[number, number]>[] = [
  { header: "Sum", value: ([sum]) => sum },
  { header: "Quantile", value: ([, quantile]) => quantile },
];
