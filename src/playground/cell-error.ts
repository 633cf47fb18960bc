import type { Place } from "../taskpane/area";
import { type Cause, explainError } from "../workbook/explain/explain";
import { univerView } from "../workbook/explain/univer-view";
import type { Spreadsheet } from "../workbook/host/spreadsheet";
import type { LiveCalls } from "./live-calls";
import { selectedPlace } from "./sheet/selected-place";

export interface CellError {
  readonly place: Place;
  readonly cause: Cause;
}

/** The error of the selected cell, or else of the one just entered, or else the first in the workbook. */
export function errorToShow(
  spreadsheet: Spreadsheet,
  liveCalls: LiveCalls,
  entered: Place | undefined,
): CellError | undefined {
  const view = univerView(spreadsheet, (cell) => liveCalls.failuresIn(cell));
  const selected = selectedPlace(spreadsheet);
  const sheets = new Set([selected.sheet, ...view.vocabulary.sheets]);
  const errorAt = (place: Place): CellError | undefined => {
    const cause = explainError(view, place);
    return cause && { place, cause };
  };
  let found = errorAt(selected) ?? (entered && errorAt(entered));
  for (const sheet of sheets) {
    for (const place of found ? [] : view.errorsOn(sheet)) found ??= errorAt(place);
  }
  return found;
}
