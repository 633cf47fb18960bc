import { DeskError } from "../../engine/errors";
import type { Accuracy } from "../../engine/pricing/accuracy";
import type { Sampling } from "../../engine/simulation/sampling";
import { quoteCell } from "../cell";
import { FACTORS } from "../copula/factors";
import { BASIS_POINT, parseBoolean, readSpread } from "../numbers";
import type { Option, Options } from "../options";
import type { PricingMethod } from "../results";
import { PATHS, SEED, USUAL_SEED } from "../simulation";
import { readWord } from "../words";

export type Method = PricingMethod;

const METHOD: Option<Method | "auto"> = {
  key: "method",
  help: "quadrature, fft or montecarlo. By default auto, which simulates only what has no form of up to three factors.",
  read: (cell, where) => readWord(cell, where, ["auto", "quadrature", "fft", "montecarlo"]),
};

const TIGHTEST = 1e-8 * BASIS_POINT;

export const TOLERANCE: Option<number> = {
  key: "tolerance",
  help: "The error allowed in a spread, in bp, down to 1e-8. By default 0.01 bp or one part in a million. A simulation stops at this standard error.",
  read(cell, where) {
    const tolerance = readSpread(cell, where);
    if (tolerance >= TIGHTEST * (1 - 1e-9)) return tolerance;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write basis points, from 1e-8 up.`);
  },
};

const SAMPLER: Option<Sampling["sampler"]> = {
  key: "sampler",
  help: "The points that a simulation draws: sobol (scrambled, the default) or random.",
  read: (cell, where) => readWord(cell, where, ["sobol", "random"]),
};

const IMPORTANCE: Option<Sampling["importance"]> = {
  key: "importance",
  help: "Importance sampling: TRUE, FALSE or auto (the default), which uses it for triggers that few paths reach.",
  read(cell, where) {
    const importance = String(cell).trim().toLowerCase() === "auto" ? "auto" : parseBoolean(cell);
    if (importance !== undefined) return importance;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write auto, TRUE or FALSE.`);
  },
};

/** For a result that is not a spread, and so has no tolerance. */
export const ENGINE_OPTIONS: readonly Option[] = [METHOD, FACTORS, PATHS, SEED, SAMPLER, IMPORTANCE];
export const METHOD_OPTIONS: readonly Option[] = [...ENGINE_OPTIONS, TOLERANCE];

/** How a price is to be found. */
export interface Engine {
  readonly method: Method | "auto";
  readonly accuracy: Accuracy | undefined;
  readonly factors: number | undefined;
  /** With an `accuracy`, the most that may be used. */
  readonly paths: number | undefined;
  readonly sampling: Sampling;
}

export function readEngine(options: Options): Engine {
  const tolerance = options.get(TOLERANCE);
  return {
    method: options.get(METHOD) ?? "auto",
    accuracy: tolerance === undefined ? undefined : { absolute: tolerance, relative: 0 },
    factors: options.get(FACTORS),
    paths: options.get(PATHS),
    sampling: {
      sampler: options.get(SAMPLER) ?? "sobol",
      seed: options.get(SEED) ?? USUAL_SEED,
      importance: options.get(IMPORTANCE) ?? "auto",
    },
  };
}
