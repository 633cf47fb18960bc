import { DeskError } from "../../engine/errors";
import type { Accuracy } from "../../engine/products/profile";
import { quoteCell } from "../cell";
import { BASIS_POINT, readSpread } from "../numbers";
import type { Option, Options } from "../options";
import { readWord } from "../words";

export type Method = "quadrature" | "fft";

export const METHOD: Option<Method | "auto"> = {
  key: "method",
  help: "auto (the default), quadrature or fft.",
  read: (cell, where) => readWord(cell, where, ["auto", "quadrature", "fft"]),
};

const TIGHTEST = 1e-8 * BASIS_POINT;

export const TOLERANCE: Option<number> = {
  key: "tolerance",
  help: "The error allowed in a spread, in bp, down to 1e-8. By default 0.01 bp or one part in a million.",
  read(cell, where) {
    const tolerance = readSpread(cell, where);
    if (tolerance >= TIGHTEST * (1 - 1e-9)) return tolerance;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write basis points, from 1e-8 up.`);
  },
};

export const METHOD_OPTIONS: readonly Option[] = [METHOD, TOLERANCE];

/** How a price is to be found. */
export interface Engine {
  readonly method: Method | "auto";
  readonly accuracy: Accuracy | undefined;
}

export function readEngine(options: Options): Engine {
  const tolerance = options.get(TOLERANCE);
  return {
    method: options.get(METHOD) ?? "auto",
    accuracy: tolerance === undefined ? undefined : { absolute: tolerance, relative: 0 },
  };
}
