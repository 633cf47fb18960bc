import { blockOf } from "../../cells/copula/block";
import { FACTORS } from "../../cells/copula/factors";
import { FIT_OPTIONS, fitList, marginsTable, readFitSettings, readModel, wordOption } from "../../cells/copula/fit";
import { copulaInfo } from "../../cells/copula/info";
import { withoutListKeys } from "../../cells/copula/list";
import { readRoughCorrelations, ROUGH_MATRIX } from "../../cells/copula/matrix";
import { readCopula } from "../../cells/copula/read";
import { checkMatrixFits, loadingsTable, matrixTable, numberedLabels } from "../../cells/copula/write";
import { DATA_OPTIONS, dataSteps } from "../../cells/history/data";
import { readInteriorPoints } from "../../cells/history/points";
import { note } from "../../cells/reading/notebook";
import { familyOf } from "../../engine/copulas/families";
import { DeskError } from "../../engine/errors";
import { MEASURES } from "../../engine/fitting/association";
import { plainRows } from "../../engine/math/matrix";
import {
  ASSOCIATION,
  FIT_COPULA,
  LOG_DENSITIES,
  NEAREST_CORRELATION,
  NEAREST_LOADINGS,
} from "../../runtime/tasks/fitting";
import { afterReading } from "../calls/after-reading";
import type { DeskFunction, Parameter } from "../declaration";
import { standardErrorsTable } from "./standard-errors";

export const DATA_PARAMETER: Parameter = {
  name: "data",
  help: "One column for each series, with or without a header and a leading column of dates.",
};
const COPULA_PARAMETER: Parameter = {
  name: "copula",
  help: "A correlation, text such as t(rho=0.3, nu=4), a matrix, or a list from COPULA.FIT.",
};

/** Synthetic daily returns. */
export const EXAMPLE_DATA = [
  ["Alder", "Birch", "Cedar"],
  [0.012, 0.008, 0.003],
  [-0.021, -0.011, -0.018],
  [0.004, -0.006, 0.009],
  [0.017, 0.019, -0.002],
  [-0.008, 0.002, -0.013],
  [-0.003, -0.014, 0.006],
  [0.009, 0.005, 0.015],
  [-0.015, -0.017, -0.004],
  [0.001, 0.011, -0.007],
  [0.022, -0.001, 0.012],
  [-0.006, 0.007, 0.001],
  [-0.011, -0.004, -0.009],
];

const SHOW = wordOption(
  "show",
  ["copula", "margins", "errors"],
  "The copula list (the default), the margins of ifm and mle, or errors: the standard error of each parameter.",
);
const SHOW_LOG = wordOption("show", ["density", "log"], "The density (the default), or its natural logarithm.");
const MEASURE = wordOption("measure", MEASURES, "kendall (tau-b, the default), spearman or pearson.");

const FIT: DeskFunction = {
  name: "COPULA.FIT",
  summary: "Fits a copula to a history. The list that it spills goes straight into the pricing functions.",
  keywords: ["calibration", "estimation", "maximum likelihood", "MLE", "historical correlation"],
  parameters: [
    DATA_PARAMETER,
    {
      name: "family",
      help: "gaussian, t, clayton, gumbel or frank, perhaps with fixed parameters: t(nu=4). By default the lowest AIC.",
      optional: true,
    },
  ],
  options: [...FIT_OPTIONS, SHOW],
  example: [EXAMPLE_DATA, "clayton"],
  evaluate: afterReading(dataSteps, async (data, [family], options, job) => {
    const settings = readFitSettings(options, data);
    const model = readModel(family, data);
    const showsMargins = options.get(SHOW) === "margins";
    if (showsMargins && settings.method !== "ifm" && settings.method !== "mle") {
      throw new DeskError(`option show: method=${settings.method} fits no margins. Add method=ifm or method=mle.`);
    }
    if (
      !showsMargins &&
      settings.structure === "full" &&
      (!model || familyOf(model.family).structure === "correlation")
    ) {
      checkMatrixFits(data.labels.length, "data", "Use structure=factor or structure=exchangeable.");
    }
    const { labels, series, uniform } = data;
    const request = { ...settings, model, observations: { labels, series, uniform } };
    if (options.get(SHOW) === "errors") return standardErrorsTable(job, request);
    const fit = await job.run(FIT_COPULA, request);
    return showsMargins && fit.margins ? marginsTable(fit.margins, labels) : fitList(fit, labels);
  }),
};

const TAU: DeskFunction = {
  name: "COPULA.TAU",
  summary: "The matrix of Kendall's tau between series, or of Spearman's or Pearson's correlation.",
  keywords: ["rank correlation", "concordance", "correlation matrix"],
  parameters: [DATA_PARAMETER],
  options: [...DATA_OPTIONS, MEASURE],
  example: [EXAMPLE_DATA],
  evaluate: afterReading(dataSteps, async ({ series, labels }, _, options, job) => {
    checkMatrixFits(labels.length, "data", "Select fewer series.");
    const measure = options.get(MEASURE) ?? "kendall";
    const matrix = await job.run(ASSOCIATION, { series, measure });
    return matrixTable(matrix, labels, { kendall: "Tau", spearman: "Spearman", pearson: "Correlation" }[measure]);
  }),
};

const INFO: DeskFunction = {
  name: "COPULA.INFO",
  summary: "A copula's parameters, Kendall's tau and tail dependence.",
  keywords: ["tail dependence", "describe", "parameters"],
  parameters: [COPULA_PARAMETER],
  options: [],
  example: ["t(rho=0.5, nu=4)"],
  evaluate: async ([copula]) => copulaInfo(copula),
};

const DENSITY: DeskFunction = {
  name: "COPULA.DENSITY",
  summary: "A copula's density at each row of points.",
  keywords: ["PDF", "likelihood"],
  parameters: [{ name: "points", help: "One point a row, each coordinate between 0 and 1." }, COPULA_PARAMETER],
  options: [SHOW_LOG],
  example: [[[0.2, 0.3]], "clayton(theta=2)"],
  async evaluate([range, copula], options, job) {
    const points = readInteriorPoints(range);
    const logs = await job.run(LOG_DENSITIES, { copula: readCopula(copula, points), uniforms: points.columns });
    const showsLog = options.get(SHOW_LOG) === "log";
    return Array.from(logs, (log, row) => {
      const value = showsLog ? log : Math.exp(log);
      if (Number.isFinite(value)) return [value];
      const cure = Number.isFinite(log) ? "Write show=log for its logarithm." : "Use a less extreme point or copula.";
      throw new DeskError(`points, row ${row + 1}: the density is beyond the range of a cell. ${cure}`, "no-solution");
    });
  },
};

const NEAREST: DeskFunction = {
  name: "COPULA.NEAREST",
  summary: "The correlation matrix nearest to a matrix, or its nearest loadings on a few factors.",
  keywords: ["positive definite", "repair", "Higham", "factor model"],
  parameters: [
    {
      name: "matrix",
      help: "A square matrix of correlations, labelled or not, or a list from COPULA.FIT that holds one.",
    },
  ],
  options: [FACTORS],
  example: [
    [
      [1, 0.9, 0.2],
      [0.9, 1, 0.9],
      [0.2, 0.9, 1],
    ],
  ],
  async evaluate([range], options, job) {
    const { entries, labels } = note(
      range,
      ROUGH_MATRIX,
      readRoughCorrelations(withoutListKeys(blockOf(range)), "matrix"),
    );
    const factors = options.get(FACTORS);
    if (factors === undefined) {
      checkMatrixFits(entries.length, "matrix", "Add factors=, for a table of loadings.");
      const nearest = await job.run(NEAREST_CORRELATION, entries);
      return labels ? matrixTable(nearest, labels, "Correlation") : plainRows(nearest);
    }
    if (factors > entries.length) {
      throw new DeskError(
        `option factors: found ${factors}, for ${entries.length} names. Write at most ${entries.length}.`,
      );
    }
    const loadings = await job.run(NEAREST_LOADINGS, { matrix: entries, factors });
    return loadingsTable(loadings, labels ?? numberedLabels(entries.length));
  },
};

export const COPULA_FUNCTIONS: readonly DeskFunction[] = [FIT, TAU, INFO, DENSITY, NEAREST];
