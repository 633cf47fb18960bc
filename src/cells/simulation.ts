import { readWholeNumber } from "./numbers";
import type { Option } from "./options";

export const USUAL_PATHS = 100_000;
export const USUAL_SEED = 1;
export const MOST_PATHS = 1e9;
/** Fewer paths than this say nothing of their own error. */
const FEWEST_PATHS = 100;

export const PATHS: Option<number> = {
  key: "paths",
  help: "How many paths to simulate: 100,000 by default.",
  read: (cell, where) => readWholeNumber(cell, where, FEWEST_PATHS, MOST_PATHS),
};

export const SEED: Option<number> = {
  key: "seed",
  help: "Picks the random numbers: 1 by default. The same seed gives the same result on any number of workers.",
  read: (cell, where) => readWholeNumber(cell, where, 0, Number.MAX_SAFE_INTEGER),
};
