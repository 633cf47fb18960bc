import type { Range } from "../../cells/cell";
import type { Area, Place } from "../../taskpane/area";
import type { Failure } from "../../taskpane/call-log";
import type { Vocabulary } from "./typos";

export interface FailedCall {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly failure: Failure;
}

/** What an explanation needs to see of a calculated workbook. */
export interface SheetView {
  readonly vocabulary: Vocabulary;
  /** `""` where the cell has none of its own. */
  formulaAt(place: Place): string;
  /** Spilled values too. The area is cut to the size of its sheet. */
  valuesIn(area: Area): Range;
  /** The calls of our functions that failed when the cell was last calculated, whether it shows that or not. */
  failuresAt(place: Place): readonly FailedCall[];
  /** The cells that a sheet's formulas spill into, or would if nothing were in the way. */
  spillsOn(sheet: string): readonly Area[];
  areaNamed(name: string): Area | undefined;
  isCircular(place: Place): boolean;
}
