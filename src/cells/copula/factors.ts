import { readWholeNumber } from "../numbers";
import type { Option } from "../options";

const MOST_FACTORS = 50;

export const FACTORS: Option<number> = {
  key: "factors",
  help: "Takes a full correlation matrix by its nearest form with this many factors.",
  read: (value, where) => readWholeNumber(value, where, 1, MOST_FACTORS),
};
