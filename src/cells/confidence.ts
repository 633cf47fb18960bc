import { DeskError } from "../engine/errors";
import { quoteCell } from "./cell";
import { readNumber } from "./numbers";
import type { Option } from "./options";

export const USUAL_CONFIDENCE = 0.99;

export const CONFIDENCE: Option<number> = {
  key: "confidence",
  help: "The probability that the loss does not exceed the value at risk: 0.99 by default.",
  read(cell, where) {
    const confidence = readNumber(cell, where);
    // A 0.01 or 0.05 is the size of the tail, written by mistake.
    if (confidence >= 0.5 && confidence < 1) return confidence;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a number from 0.5 to below 1, such as 0.99 or 99%.`);
  },
};
