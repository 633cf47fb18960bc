import { familyOf } from "../../engine/copulas/families";
import { DeskError } from "../../engine/errors";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { ModelRequest } from "../../engine/statistics/model";
import type { Range } from "../cell";
import { readFitSettings, readModel } from "../copula/fit";
import { copulaFor, missingParameters, readStatedCopula } from "../copula/read";
import type { Data } from "../history/data";
import type { Options } from "../options";

export function checkEnoughRows({ series }: Data): void {
  if (series[0].length >= FEWEST_ROWS) return;
  throw new DeskError(`data: ${series[0].length} rows of observations are too few. Give at least ${FEWEST_ROWS}.`);
}

/** A copula, a family whose left-out parameters are to be fitted, or `auto`. `where` names the argument. */
export function readModelRequest(range: Range, where: string, data: Data, options: Options): ModelRequest {
  const { labels, series, uniform } = data;
  const request = { ...readFitSettings(options, data), observations: { labels, series, uniform } };
  // Here a 0 is a correlation, where COPULA.FIT takes it for a blank.
  const isZero = range.flat().every((cell) => cell === 0);
  const model = isZero ? copulaFor(readStatedCopula(range, where), data) : readModel(range, data, where);
  if (!model) return { ...request, model, isComplete: false };
  const stated = readStatedCopula(range, where);
  const isFitted = familyOf(model.family).estimator && missingParameters(stated).length > 0;
  return { ...request, model: isFitted ? model : copulaFor(stated, data), isComplete: !isFitted };
}
