import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { type CopulaFit, type FitSettings, MARGIN_FAMILIES, METHODS, STRUCTURES } from "../../engine/fitting/request";
import { type Cell, isBlankOrZero, quoteCell, type Range, type Spill } from "../cell";
import { DATA_OPTIONS, type Data } from "../history/data";
import type { Option, Options } from "../options";
import { labelKey } from "../portfolio/labels";
import { didYouMean, readWord } from "../words";
import { squash } from "./keys";
import { partialCopulaFor } from "./match";
import { readStatedCopula } from "./read";
import { copulaList } from "./write";

export function wordOption<Word extends string>(key: string, words: readonly Word[], help: string): Option<Word> {
  return { key, help, read: (value, where) => readWord(value, where, words) };
}

export const STRUCTURE = wordOption(
  "structure",
  STRUCTURES,
  "The correlations of a Gaussian or t copula: full (the default), exchangeable (one rho) or factor (loadings).",
);
const METHOD = wordOption(
  "method",
  METHODS,
  "The estimator: mpl (maximum pseudo-likelihood, the default), kendall, scores, ifm or mle.",
);
const MARGINS = wordOption(
  "margins",
  MARGIN_FAMILIES,
  "Each series' own distribution under ifm and mle: normal (the default), t or stable.",
);
const FACTOR: Option<Cell> = {
  key: "factor",
  help: "The series that is the factor, by header or by number. By default the factor is hidden.",
  read: (value) => value,
};

/** The options of every function that fits a copula to `data`. */
export const FIT_OPTIONS: readonly Option[] = [...DATA_OPTIONS, STRUCTURE, FACTOR, METHOD, MARGINS];

function findFactor(cell: Cell, { labels }: Data): number {
  const written = String(cell ?? "");
  const named = labels.findIndex((label) => labelKey(label) === labelKey(written));
  const place = named >= 0 ? named : Number(written) - 1;
  if (place in labels) return place;
  throw new DeskError(`option factor: data has no series ${quoteCell(cell)}.${didYouMean(written, labels)}`);
}

export function readFitSettings(options: Options, data: Data): FitSettings {
  const [factor, margins, method = "mpl"] = [options.get(FACTOR), options.get(MARGINS), options.get(METHOD)];
  const structure = options.get(STRUCTURE) ?? (factor === undefined ? "full" : "factor");
  if (factor !== undefined && structure !== "factor") {
    throw new DeskError(`option factor: structure=${structure} has no factor. Write structure=factor.`);
  }
  const fitsMargins = method === "ifm" || method === "mle";
  if (margins && !fitsMargins) {
    throw new DeskError(
      `option margins: method=${method} uses ranks, and fits no margins. Add method=ifm or method=mle.`,
    );
  }
  if (fitsMargins && data.uniform) {
    throw new DeskError(
      `option method: ${method} fits margins, and data=uniform has none left to fit. Write method=mpl.`,
    );
  }
  return {
    structure,
    method,
    margins: margins ?? "normal",
    factor: factor === undefined ? undefined : findFactor(factor, data),
  };
}

/** A family with any parameters that are to stay fixed. Undefined for `auto`, and where it is left out. */
export function readModel(range: Range, data: Data, where = "family"): Copula | undefined {
  const isAuto = range.every((row) => row.every((cell) => isBlankOrZero(cell) || squash(cell) === "auto"));
  return isAuto ? undefined : partialCopulaFor(readStatedCopula(range, where), data);
}

export function fitList({ copula, logLikelihood, aic, bic, rows }: CopulaFit, labels: readonly string[]): Spill {
  return copulaList(copula, { labels, statistics: { LogLik: logLikelihood, AIC: aic, BIC: bic, Observations: rows } });
}

export function marginsTable(margins: NonNullable<CopulaFit["margins"]>, labels: readonly string[]): Spill {
  return [["Name", ...Object.keys(margins[0])], ...margins.map((margin, j) => [labels[j], ...Object.values(margin)])];
}
