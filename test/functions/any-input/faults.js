import { DeskError } from "../../../src/engine/errors";

const PROBABILITIES = /^(?:Probability|Exactly|AtLeast|Cumulative|Survival.*|PD|ConstantPD|RealPD|PValue)$/;
const NEVER_NEGATIVE = /^(?:Error|Hazard(?: .*)?|Marginal|Intensity|Loss|Protection)$/;
const ROUNDING = 1e-9;

/** What is wrong with a result. That it is rectangular and finite, the desk checks itself. */
function faultOfResult([headers, ...rows]) {
  for (const [column, header] of headers.entries()) {
    const highest = PROBABILITIES.test(header) ? 1 : NEVER_NEGATIVE.test(header) ? Infinity : undefined;
    const odd = highest && rows.find((row) => row[column] < 0 || row[column] > highest + ROUNDING);
    if (odd) return `${header} is ${odd[column]}`;
  }
  return undefined;
}

function faultOfFailure(error) {
  if (!(error instanceof DeskError)) return error.message;
  const ownWords = error.message.replace(/"[^"]*"/g, "");
  return /undefined|\[object|NaN|Infinity|∞/.test(ownWords) ? error.message : undefined;
}

/** Undefined if the call gives a result that can be true, or a message of our own. */
export const faultOf = (outcome) => outcome.then(faultOfResult, faultOfFailure);
