import type { Range } from "../../cells/cell";
import type { DateSystem } from "../../cells/date-system";
import { DATA, dataSteps } from "../../cells/history/data";
import { readOptions } from "../../cells/options";
import { DeskError } from "../../engine/errors";
import { pseudoObservations } from "../../engine/fitting/ranks";
import { inSlices } from "../../runtime/in-slices";
import { type Area, areaAt, bandsOf } from "../area";
import type { Workbook } from "../workbook";
import type { Scatter } from "./preview";

export interface SelectedHistory {
  readonly area: Area;
  readonly values: Range;
}

const MOST_POINTS = 2000;

/** The selection without the blank end of whole columns, or the block around a single cell. */
async function historyArea(workbook: Workbook): Promise<Area> {
  const selection = await workbook.selection();
  if (selection.rows * selection.columns === 1) return workbook.regionAround(selection);
  const used = (await workbook.usedAreas()).find(({ sheet }) => sheet === selection.sheet)!;
  const rows = Math.min(selection.rows, used.row + used.rows - selection.row);
  return areaAt(selection, rows, Math.min(selection.columns, used.column + used.columns - selection.column));
}

export async function readSelectedHistory(workbook: Workbook): Promise<SelectedHistory> {
  const area = await historyArea(workbook);
  if (area.rows < 2 || area.columns < 2) {
    throw new DeskError("Select a history: a column for each of two or more series, and a row for each date.");
  }
  const bands: Range[] = [];
  for (const band of bandsOf(area)) bands.push((await workbook.read(band)).values);
  return { area, values: bands.flat() };
}

/** The first two series as the fit sees them. A long history is thinned evenly. */
export async function scatterOf(values: Range, options: string, system: DateSystem): Promise<Scatter> {
  const { series, labels, uniform } = await inSlices(
    dataSteps(values, readOptions([[options || null]], [DATA], system)),
  );
  const [first, second] = series.slice(0, 2).map((one) => (uniform ? one : pseudoObservations(one)));
  const step = Math.ceil(first.length / MOST_POINTS);
  return { labels, points: Array.from(first, (u, row) => [u, second[row]]).filter((_, row) => row % step === 0) };
}
