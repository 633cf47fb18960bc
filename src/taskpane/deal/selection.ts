import type { Cell, Spill } from "../../cells/cell";
import { type Place, addressOf, areaAt } from "../area";
import type { CellCall } from "../call-log";
import { callsIn } from "../formulas";
import type { Host } from "../host";
import { originOf } from "../selected-call";

/** A cell of a call's result, counted from 0. */
export type SpillPosition = readonly [row: number, column: number];

/** The cells of a result that the selected cell may be showing. Several may hold its value. */
export interface Shown {
  readonly result: Spill;
  readonly positions: readonly SpillPosition[];
}

export interface Selection {
  readonly cell: Place;
  readonly formula: string;
  readonly call: CellCall;
  /** Undefined while there is no result. */
  readonly shown: Shown | undefined;
}

/** These leave each value of a result in its place, as arithmetic does. */
const ELEMENTWISE = new Set(["ABS", "IFERROR", "IFNA", "ROUND"]);

/** A spreadsheet keeps fewer digits than a result has. */
function isSame(given: Spill[number][number], shown: Cell): boolean {
  if (typeof given !== "number" || typeof shown !== "number") return given === (shown ?? "");
  return Math.abs(shown - given) <= 1e-9 * Math.abs(given);
}

/** A formula such as `INDEX(CDO.PRICE(…), 4, 3)` or `TRANSPOSE(…)` moves the values, which then tell where they were. */
export function positionsOf(
  value: Cell,
  [down, across]: SpillPosition,
  result: Spill,
  around: readonly string[],
): SpillPosition[] {
  const moving = around.filter((name) => !ELEMENTWISE.has(name)).join();
  const [row, column] = moving === "TRANSPOSE" ? [across, down] : [down, across];
  if (["", "TRANSPOSE"].includes(moving) && result[row]?.[column] !== undefined) return [[row, column]];
  return result.flatMap((cells, i) =>
    cells.flatMap((cell, j): SpillPosition[] => (isSame(cell, value) ? [[i, j]] : [])),
  );
}

/** A workbook that has just been opened shows saved values, so its cell is asked to make its call, unless in `woken`. */
export async function findSelection(host: Host, woken: Set<string>): Promise<Selection | undefined> {
  const { workbook } = host;
  const cell = areaAt(await workbook.selection());
  const origin = await originOf(host, cell);
  if (!origin) return undefined;
  const { place, formula, call } = origin;
  if (!call) {
    if (!woken.has(addressOf(place))) await workbook.recalculate(place);
    woken.add(addressOf(place));
    return undefined;
  }
  woken.delete(addressOf(place));
  if (!call.outcome || !("spill" in call.outcome)) return { cell, formula, call, shown: undefined };
  const result = call.outcome.spill;
  const [[value]] = (await workbook.read(cell)).values;
  const around = callsIn(formula).find(({ name }) => name === call.name)?.around ?? [];
  const positions = positionsOf(value, [cell.row - place.row, cell.column - place.column], result, around);
  return { cell, formula, call, shown: { result, positions } };
}
