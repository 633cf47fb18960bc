import type { Copula } from "../../engine/copulas/copula";
import { checkHasDensity } from "../../engine/copulas/density";
import { INDEPENDENCE } from "../../engine/copulas/families/independent";
import {
  CHANGE_KINDS,
  type ChangeKind,
  type ChangeLaw,
  changesOf,
  everyNth,
  HIGHEST_INTENSITY,
  type Truncation,
  TRUNCATIONS,
} from "../../engine/dynamics/intensity/model";
import { DeskError, inArgument } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { Structure } from "../../engine/fitting/request";
import type { Steps } from "../../engine/steps";
import { type Cell, quoteCell, type Range, shorten } from "../cell";
import { STRUCTURE, wordOption } from "../copula/fit";
import { squash } from "../copula/keys";
import { partialCopulaFor } from "../copula/match";
import { type CopulaNames, missingParameters, readCopula, readStatedCopula } from "../copula/read";
import { type History, readHistory } from "../history/read";
import { HISTORY_OPTIONS, readHistorySettings } from "../history/settings";
import { BASIS_POINT, readNumber, readSpread, readWholeNumber } from "../numbers";
import type { Option, Options } from "../options";
import { RECOVERY_OPTION, STANDARD_RECOVERY } from "../portfolio/recovery";
import { PATHS, SEED, USUAL_PATHS, USUAL_SEED } from "../simulation";
import { JUMP, jumpMargins } from "./jump";

const CHANGES = wordOption("changes", CHANGE_KINDS, "The changes that recur: abs (the default), rel or log.");
const MARGINS = wordOption(
  "margins",
  ["empirical", "stable"],
  "Each name's law of changes: empirical (the default) or stable.",
);
const TRUNCATE = wordOption(
  "truncate",
  TRUNCATIONS,
  "both (the default): no change is larger than the intensity. lower: only falls are cut. Log changes are never cut.",
);
const JUMP_TRUNCATE = wordOption("jump_truncate", TRUNCATIONS, "As truncate, for the jumps: lower by default.");
const JUMP_COPULA: Option<Cell> = {
  key: "jump_copula",
  help: "The copula of the jumps, such as 0.5 or clayton(theta=2), or same for that of the changes. By default independent.",
  read: (cell) => cell,
};
const STEP: Option<number> = {
  key: "step",
  help: "Rows of the history in one step: 1 by default, 5 for weekly changes from daily rows.",
  read: (cell, where) => readWholeNumber(cell, where, 1, 10_000),
};
const DAYS: Option<number> = {
  key: "days",
  help: "Rows of the history in a year: 250 by default.",
  read: (cell, where) => readWholeNumber(cell, where, 1, 366),
};
const RECOVERY: Option<number> = {
  ...RECOVERY_OPTION,
  help: "An intensity is a spread / (1 − recovery): 40% by default.",
};

const TOLERANCE: Option<number> = {
  key: "tolerance",
  help: "Stops before all the paths have run, once every PD's standard error is at most this many bp.",
  read(cell, where) {
    const tolerance = readSpread(cell, where);
    if (tolerance > 0) return tolerance;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write basis points above 0.`);
  },
};

export const HOLDOUT: Option<number> = {
  key: "holdout",
  help: "How many of the last rows are forecast from those before them: 250 by default.",
  read: (cell, where) => readWholeNumber(cell, where, 1, 1_000_000),
};

export const LIMIT: Option<number> = {
  key: "limit",
  help: "A forecast exits when it is off by more than this fraction of the real value: 0.1 by default.",
  read(cell, where) {
    const limit = readNumber(cell, where);
    if (limit > 0 && limit < DOUBTFUL_LIMIT) return limit;
    throw new DeskError(
      `${where}: found ${quoteCell(cell)}. Write a fraction above 0 and below ${DOUBTFUL_LIMIT}, such as 0.1 or 10%.`,
    );
  },
};

export const INTENSITY_OPTIONS: readonly Option[] = [
  ...[RECOVERY, CHANGES, MARGINS, TRUNCATE, STEP, DAYS, STRUCTURE],
  ...[JUMP, JUMP_COPULA, JUMP_TRUNCATE, PATHS, SEED, TOLERANCE],
  ...HISTORY_OPTIONS,
];

const TRADING_DAYS = 250;
/** A limit of this or more is probably in percent. */
const DOUBTFUL_LIMIT = 5;
/** Daily rows are seldom this many days apart, even over a weekend. */
const LEAST_WEEKLY_GAP = 5;

/** The arguments that both intensity functions share, checked. Nothing is fitted yet. */
export interface StatedIntensities {
  readonly labels: readonly string[];
  /** Where the paths start. */
  readonly intensities: readonly number[];
  /** Each name's changes over one step, up to the start. */
  readonly changes: readonly Float64Array[];
  /** Each name's real intensity at the end of each step after the start, for a backtest. */
  readonly heldOut: readonly (readonly number[])[];
  readonly kind: ChangeKind;
  readonly margins: "empirical" | "stable";
  readonly truncation: Truncation;
  /** In years. */
  readonly step: number;
  /** Complete, or with what is left to fit. Without a `model`, the best family is chosen. */
  readonly dependence:
    { readonly copula: Copula } | { readonly model: Copula | undefined; readonly structure: Structure };
  /** The law of the jumps, once that of the changes is known. */
  readonly jumps: ((changes: ChangeLaw) => ChangeLaw) | undefined;
  readonly paths: number;
  readonly seed: number;
  readonly tolerance: number | undefined;
}

function readDependence(range: Range, names: CopulaNames, options: Options): StatedIntensities["dependence"] {
  const stated = range.length === 1 && squash(range[0][0]) === "auto" ? undefined : readStatedCopula(range);
  const model = stated && partialCopulaFor(stated, names);
  if (names.labels.length === 1) return { copula: INDEPENDENCE };
  const structure = options.get(STRUCTURE);
  if (!stated || missingParameters(stated).length > 0) return { model, structure: structure ?? "full" };
  if (structure) throw new DeskError("option structure: the copula is complete, so nothing is fitted. Take it out.");
  return { copula: completeCopula(range, names) };
}

function completeCopula(range: Range, names: CopulaNames, where?: string): Copula {
  const copula = readCopula(range, names, where);
  checkHasDensity(copula, names.labels.length);
  return copula;
}

function readJumps(
  options: Options,
  names: CopulaNames,
  kind: ChangeKind,
  lossRate: number,
): StatedIntensities["jumps"] {
  const [jump, cell] = [options.get(JUMP), options.get(JUMP_COPULA)];
  if (!jump) {
    const alone = [JUMP_COPULA, JUMP_TRUNCATE].find((option: Option) => options.get(option) !== undefined);
    if (alone) throw new DeskError(`option ${alone.key}: it has no effect alone. Add jump=, such as jump=20%.`);
    return undefined;
  }
  const marginsFrom = jumpMargins(jump, kind, lossRate);
  const truncation = options.get(JUMP_TRUNCATE) ?? "lower";
  let copula: Copula | undefined;
  try {
    if (squash(cell ?? null) !== "same")
      copula = cell === undefined ? INDEPENDENCE : completeCopula([[cell]], names, "option jump_copula");
  } catch (error) {
    throw inArgument(error, "copula", "jump_copula");
  }
  return (changes) => ({ ...marginsFrom(changes.margins), truncation, copula: copula ?? changes.copula });
}

function readDays(dates: readonly number[] | undefined, options: Options): number {
  const stated = options.get(DAYS);
  if (stated !== undefined) return stated;
  const gaps = Float64Array.from(dates?.slice(1) ?? [], (date, row) => date - dates![row]).sort();
  const gap = gaps[gaps.length >> 1];
  if (!(gap >= LEAST_WEEKLY_GAP)) return TRADING_DAYS;
  throw new DeskError(
    `history: its dates are about ${gap} days apart, not daily. Add days=${Math.ceil(365 / gap - 0.5) || 1}, the rows in a year.`,
  );
}

function checkSpreads(series: readonly Float64Array[], labels: readonly string[], lossRate: number): void {
  if (series[0].length > 0 && series.every((spreads) => spreads.every((spread) => spread < 1))) {
    throw new DeskError("history: every value is below 1, so they are probably fractions. Write spreads in bp.");
  }
  const highest = (HIGHEST_INTENSITY * lossRate) / BASIS_POINT;
  const name = series.findIndex((spreads) => spreads.some((spread) => spread > highest));
  if (name < 0) return;
  throw new DeskError(
    `history: ${shorten(labels[name])} has a spread above ${Math.round(highest)} bp, an intensity of ` +
      `${HIGHEST_INTENSITY} a year, which is the limit. Check its unit, and recovery=.`,
  );
}

function checkRows(rows: number, rowsPerStep: number, holdout: number): void {
  if (holdout > 0 && holdout < rowsPerStep) {
    throw new DeskError(`option holdout: found ${holdout} rows, less than one step. Write at least ${rowsPerStep}.`);
  }
  const needed = FEWEST_ROWS * rowsPerStep + 1;
  if (rows - holdout >= needed) return;
  const need = `${FEWEST_ROWS} changes${rowsPerStep > 1 ? ` of step=${rowsPerStep}` : ""} need ${needed}`;
  if (rows <= needed || holdout === 0) {
    const besides = holdout > 0 ? " before the holdout" : "";
    throw new DeskError(`history: ${rows} complete rows are too few, as ${need}${besides}. Select more rows.`);
  }
  throw new DeskError(
    `option holdout: ${holdout} of the history's ${rows} rows leaves too few to fit, as ${need}. ` +
      `Write at most holdout=${rows - needed}, or select more rows.`,
  );
}

export function readHoldout(options: Options): number {
  return options.get(HOLDOUT) ?? TRADING_DAYS;
}

export function readSpreadHistory(range: Range, options: Options): Steps<History> {
  return readHistory(range, { ...readHistorySettings("history", "spreads", options), needsEveryRow: true });
}

/** The last `holdout` rows are kept from the model. */
export function readIntensities(history: History, copula: Range, options: Options, holdout = 0): StatedIntensities {
  const { labels, labelled, series, dates } = history;
  const names = { labels, labelled, argument: "history" };
  const lossRate = 1 - (options.get(RECOVERY) ?? STANDARD_RECOVERY);
  checkSpreads(series, labels, lossRate);
  const kind = options.get(CHANGES) ?? "abs";
  const rowsPerStep = options.get(STEP) ?? 1;
  checkRows(series[0].length, rowsPerStep, holdout);
  const levels = series.map((spreads) => spreads.map((spread) => (spread * BASIS_POINT) / lossRate));
  const start = series[0].length - 1 - holdout;
  const stepped = levels.map((own) => everyNth(own, rowsPerStep, start));
  const known = Math.floor(start / rowsPerStep) + 1;
  return {
    labels,
    intensities: levels.map((own) => own[start]),
    changes: stepped.map((own) => changesOf(own.subarray(0, known), kind)),
    heldOut: stepped.map((own) => [...own.subarray(known)]),
    kind,
    margins: options.get(MARGINS) ?? "empirical",
    truncation: options.get(TRUNCATE) ?? "both",
    step: rowsPerStep / readDays(dates, options),
    dependence: readDependence(copula, names, options),
    jumps: readJumps(options, names, kind, lossRate),
    paths: options.get(PATHS) ?? USUAL_PATHS,
    seed: options.get(SEED) ?? USUAL_SEED,
    tolerance: options.get(TOLERANCE),
  };
}
