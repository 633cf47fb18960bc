import type { Contagion, ContagionRequest, Survivor } from "../../engine/dynamics/contagion/contagion";
import { DeskError } from "../../engine/errors";
import type { Range, Spill } from "../cell";
import { type ResultColumn, COLUMNS } from "../columns";
import { wordOption } from "../copula/fit";
import { FACTORS } from "../copula/factors";
import { readCopula } from "../copula/read";
import { onlyCell } from "../market/maturity";
import { HORIZON_OPTIONS, readHorizon } from "../market/read";
import type { Option, Options } from "../options";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../portfolio/read";
import { copulaNames } from "../pricing/read";
import { PATHS, SEED, USUAL_SEED } from "../simulation";
import { readDefaultTimes } from "./defaults";
import { readMoment, readPeriod } from "./times";

const HORIZON: Option<number> = {
  key: "horizon",
  help: "Survival is for this many more years after the time: 1 by default.",
  read: readPeriod,
};
const SHOW = wordOption(
  "show",
  ["names", "jumps", "joint"],
  "names (the default), jumps (each row's hazard just after each column defaults) or joint (the chance that all survive).",
);

const MATRIX_PATHS: Option<number> = {
  ...PATHS,
  help: "Paths for each probability under a full matrix with over five survivors: by default what takes a few seconds.",
};

export const CONTAGION_OPTIONS: readonly Option[] = [
  HORIZON,
  SHOW,
  ...PORTFOLIO_OPTIONS,
  ...HORIZON_OPTIONS,
  FACTORS,
  MATRIX_PATHS,
  SEED,
];

/** A quote without a tenor keeps its meaning as the time and the horizon move. */
const QUOTED_TENOR = [["5Y"]];

export function readContagion([names, moment, copula, defaults]: readonly Range[], options: Options): ContagionRequest {
  const question = options.get(SHOW) ?? "names";
  if (question !== "names" && options.get(COLUMNS)) {
    throw new DeskError(`option columns: show=${question} has no columns to choose. Take one of the two out.`);
  }
  const portfolio = readPortfolio(names, options);
  const underlying = readHorizon(portfolio, QUOTED_TENOR, options);
  const time = readMoment(onlyCell(moment, "time"), underlying.market.convention, "time", options.dateSystem);
  return {
    underlying,
    copula: readCopula(copula, copulaNames(portfolio)),
    time,
    horizon: options.get(HORIZON) ?? 1,
    defaultTimes: readDefaultTimes(defaults, portfolio, underlying.market, time, options.dateSystem),
    question,
    sampling: { paths: options.get(MATRIX_PATHS), seed: options.get(SEED) ?? USUAL_SEED },
  };
}

export const SURVIVOR_COLUMNS: readonly ResultColumn<Survivor>[] = [
  { header: "Name", value: ({ label }) => label },
  { header: "Marginal", value: ({ marginal }) => marginal },
  { header: "Hazard", value: ({ hazard }) => hazard },
  { header: "Survival", value: ({ survival }) => survival },
  { header: "Error", value: ({ error }) => error, onRequest: true },
];

export function jumpsTable({ survivors }: Contagion): Spill {
  return [
    ["Hazard", ...survivors.map(({ label }) => label)],
    ...survivors.map(({ label, jumps = [] }) => [label, ...jumps.map((hazard) => hazard ?? "")]),
  ];
}
