import { type Place, areaAt, contains } from "./area";
import type { CellCall } from "./call-log";
import { functionsIn } from "./formulas";
import type { Host } from "./host";

/** Whether the cell still holds the function that it called. */
export async function isCurrent({ workbook }: Host, { place, name }: CellCall): Promise<boolean> {
  // Its sheet may be gone.
  const contents = await workbook.read(areaAt(place)).catch(() => undefined);
  return functionsIn(contents?.formulas[0][0] ?? "").includes(name);
}

/** A formula that calls the add-in. */
export interface Origin {
  readonly place: Place;
  readonly formula: string;
  /** Undefined if it has not called since the workbook was opened, or since it moved. */
  readonly call: CellCall | undefined;
}

/** The formula at `cell`, or the one whose result spills into it. */
export async function originOf({ workbook, calls }: Host, cell: Place): Promise<Origin | undefined> {
  const place = (await workbook.spillOrigin(cell)) ?? cell;
  const [[formula]] = (await workbook.read(areaAt(place))).formulas;
  const names = functionsIn(formula);
  if (names.length === 0) return undefined;
  const call = calls.list().find((one) => contains(areaAt(one.place), place) && names.includes(one.name));
  return { place, formula, call };
}
