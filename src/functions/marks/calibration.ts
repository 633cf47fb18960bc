// From the quotes of index tranches to a model.
import type { Range, Spill } from "../../cells/cell";
import { COLUMNS, type ResultColumn, chooseColumns, layOutTable } from "../../cells/columns";
import { copulaList, structureTable } from "../../cells/copula/write";
import {
  RESIDUAL_COLUMNS,
  type Residual,
  SKEW_COLUMNS,
  residualOf,
  skewFound,
  statesFound,
} from "../../cells/implied/layout";
import {
  type QuotedSkew,
  TRANCHE_SOLVER_OPTIONS,
  asksForImpliedCopula,
  readBaseQuotes,
  readCalibration,
  readImpliedCopulaQuotes,
  readSurfaceQuotes,
} from "../../cells/implied/read";
import { maturityColumn } from "../../cells/market/maturity";
import { readConvention } from "../../cells/market/read";
import type { Option, Options } from "../../cells/options";
import { readWord } from "../../cells/words";
import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { type Model, type Skew, type SkewPoint, modelOfCopula } from "../../engine/pricing/model";
import type { Job } from "../../runtime/task";
import { BASE_CORRELATION_TASK, CALIBRATION_TASK, IMPLIED_COPULA_TASK } from "../../runtime/tasks/implied";
import { PRICE_TASK } from "../../runtime/tasks/pricing";
import type { DeskFunction, Parameter, Typed } from "../declaration";
import { EXAMPLE_NAMES, MATURITY, PORTFOLIO, RATE } from "../parameters";

const QUOTES: Parameter = {
  name: "quotes",
  help: "A table Attach, Detach, Spread and optionally Upfront, beside which Spread is the running coupon.",
};

const EXAMPLE_QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.2, 100, 0.14],
  [0.2, 0.4, 40, 0],
];

const SHOW_RESIDUALS: Option<"fit" | "residuals"> = {
  key: "show",
  help: "fit (the default), or residuals for every quote beside the model's.",
  read: (cell, where) => readWord(cell, where, ["fit", "residuals"]),
};

const OPTIONS = [SHOW_RESIDUALS, ...TRANCHE_SOLVER_OPTIONS, COLUMNS];

const showsResiduals = (options: Options): boolean => options.get(SHOW_RESIDUALS) === "residuals";

async function residualsOf(
  job: Job,
  { product, underlying, method, accuracy, quotes }: QuotedSkew,
  model: Model,
): Promise<Residual[]> {
  const [prices] = await job.run(PRICE_TASK, { product, underlyings: [underlying], model, method, accuracy });
  return quotes.map((quote, k) => residualOf(quote, prices[k]));
}

/** `read` gives a request for each maturity, and `lead` the columns that come before the usual ones. */
function fitsSkews(
  read: (ranges: readonly Range[], options: Options, job: Job) => readonly QuotedSkew[],
  lead: (options: Options) => readonly ResultColumn<{ maturity?: number }>[],
): Pick<DeskFunction, "evaluate"> & Typed<Residual> {
  async function solve(job: Job, requests: readonly QuotedSkew[]): Promise<Skew[]> {
    const results = await Promise.all(requests.map((request) => job.run(BASE_CORRELATION_TASK, request)));
    return requests.map((request, k) => skewFound(request, results[k]));
  }
  const results: Typed<Residual>["results"] = async (ranges, options, job) => {
    const requests = read(ranges, options, job);
    const skews = await solve(job, requests);
    return (await Promise.all(requests.map((request, k) => residualsOf(job, request, skews[k])))).flat();
  };
  return {
    results,
    async evaluate(ranges, options, job) {
      if (showsResiduals(options)) {
        const columns = chooseColumns<Residual>([...lead(options), ...RESIDUAL_COLUMNS], options);
        return layOutTable(columns, await results(ranges, options, job));
      }
      const requests = read(ranges, options, job);
      const columns = chooseColumns<SkewPoint & { maturity: number }>([...lead(options), ...SKEW_COLUMNS], options);
      const points = (await solve(job, requests)).flatMap((skew, k) =>
        skew.points.map((point) => ({ ...point, maturity: requests[k].underlying.terms.maturity })),
      );
      return layOutTable(columns, points);
    },
  };
}

/** Its typed results are the residuals. */
type Calibration = DeskFunction & Typed<Residual>;

const CDO_BASECORR: Calibration = {
  name: "CDO.BASECORR",
  summary: "The base correlations that reprice a set of tranche quotes: a copula for the other CDO functions.",
  keywords: ["base correlation", "skew", "calibration", "index tranches", "CDX", "iTraxx"],
  parameters: [PORTFOLIO, QUOTES, MATURITY, RATE],
  options: OPTIONS,
  example: [EXAMPLE_NAMES, EXAMPLE_QUOTES, 5, 0.03],
  ...fitsSkews(
    (ranges, options, job) => [readBaseQuotes(ranges, options, job.context)],
    () => [],
  ),
};

const CDO_SURFACE: Calibration = {
  name: "CDO.SURFACE",
  summary: "The base correlations at each maturity of a set of tranche quotes: a copula for the other CDO functions.",
  keywords: ["base correlation surface", "term structure", "skew", "calibration", "index tranches", "marks"],
  parameters: [
    PORTFOLIO,
    { name: "quotes", help: "A table Maturity, Attach, Detach, Spread and optionally Upfront." },
    RATE,
  ],
  options: OPTIONS,
  example: [
    EXAMPLE_NAMES,
    [
      ["Maturity", "Attach", "Detach", "Spread"],
      ["3Y", 0, 0.2, 440],
      ["5Y", 0, 0.2, 425],
    ],
    0.03,
  ],
  ...fitsSkews(
    (ranges, options, job) => readSurfaceQuotes(ranges, options, job.context),
    (options) => [maturityColumn(readConvention(options))],
  ),
};

/** The copula that was fitted, and how it is laid out. */
async function calibrateTo(ranges: readonly Range[], options: Options, job: Job): Promise<[QuotedSkew, Copula, Spill]> {
  if (asksForImpliedCopula(ranges[4])) {
    const request = readImpliedCopulaQuotes(ranges, options, job.context);
    const copula = statesFound(request, await job.run(IMPLIED_COPULA_TASK, request));
    return [request, copula, structureTable(copula)];
  }
  const { request, labels } = readCalibration(ranges, options, job.context);
  const { copula, misfit } = await job.run(CALIBRATION_TASK, request);
  return [request, copula, copulaList(copula, { labels, statistics: { Misfit: misfit } })];
}

const CDO_CALIBRATE: Calibration = {
  name: "CDO.CALIBRATE",
  summary:
    "The copula that fits a set of tranche quotes: a family's best parameters, or the implied copula, which reprices them all.",
  keywords: ["calibration", "implied copula", "index tranches", "market quotes", "smile", "arbitrage free"],
  parameters: [
    ...CDO_BASECORR.parameters,
    { name: "copula", help: '"implied", or a family without the parameters to fit, such as "double-t" or "t(nu=4)".' },
  ],
  options: OPTIONS,
  example: [...CDO_BASECORR.example, "clayton"],
  async results(ranges, options, job) {
    const [request, copula] = await calibrateTo(ranges, options, job);
    return residualsOf(job, request, modelOfCopula(copula));
  },
  async evaluate(ranges, options, job) {
    if (showsResiduals(options))
      return layOutTable(chooseColumns(RESIDUAL_COLUMNS, options), await CDO_CALIBRATE.results(ranges, options, job));
    if (options.has(COLUMNS))
      throw new DeskError("option columns: a copula is needed whole. It serves show=residuals only.");
    return (await calibrateTo(ranges, options, job))[2];
  },
};

export const CALIBRATION_FUNCTIONS: readonly Calibration[] = [CDO_BASECORR, CDO_SURFACE, CDO_CALIBRATE];
