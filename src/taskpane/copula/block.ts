import type { Range } from "../../cells/cell";
import { isList } from "../../cells/copula/list";
import { DeskError } from "../../engine/errors";
import { type Area, addressOf, areaAt, contains, moved } from "../area";
import type { Contents, Workbook } from "../workbook";
import { type Draft, readDraft } from "./draft";

/** A copula list in the sheet, as it was when it was read or written. */
export interface ListBlock {
  readonly area: Area;
  readonly contents: Contents;
  readonly name: string | undefined;
}

/** Room for a matrix of 500 series. */
const MOST_CELLS = 300_000;

const opensTable = ([key]: Range[number]): boolean => /^(correlation|name|weight)$/i.test(String(key).trim());

/** Whether a cell of the block is part of the list, and not, say, a note beside a key. */
export function isPartOfList({ contents: { values } }: ListBlock, row: number, column: number): boolean {
  if (row >= values.length || column >= values[0].length) return false;
  return column < 2 || values.slice(0, row + 1).some(opensTable);
}

/** The list that holds `cell`, within the region around it: from `Family` down to the first blank key. */
function listAround(cell: Area, region: Area, values: Range): Area | undefined {
  for (let top = cell.row - region.row; top >= 0; top--) {
    for (let left = cell.column - region.column; left >= 0; left--) {
      if (!isList([[values[top][left]]])) continue;
      const below = values.slice(top).map((row) => row.slice(left));
      const end = below.findIndex(([key]) => key === null);
      const rows = end < 0 ? below : below.slice(0, end);
      const width = [...(rows.find(opensTable) ?? []), null].indexOf(null);
      const list = areaAt(moved(region, top, left), rows.length, Math.max(width, 2));
      if (contains(list, cell)) return list;
    }
  }
  return undefined;
}

async function readSmall(workbook: Workbook, area: Area): Promise<Contents> {
  if (area.rows * area.columns <= MOST_CELLS) return workbook.read(area);
  throw new DeskError(`${addressOf(area)} is too large for a copula. Select only its cells.`);
}

async function selectedArea(workbook: Workbook): Promise<Area> {
  const selection = await workbook.selection();
  if (selection.rows * selection.columns > 1) return selection;
  const region = await workbook.regionAround(selection);
  return listAround(selection, region, (await readSmall(workbook, region)).values) ?? selection;
}

/** The copula in the selection, or in the list around the selected cell. Only a list can be updated in place. */
export async function readSelectedCopula(workbook: Workbook): Promise<{ draft: Draft; block: ListBlock | undefined }> {
  const area = await selectedArea(workbook);
  const contents = await readSmall(workbook, area);
  if (contents.values.flat().every((cell) => cell === null)) {
    throw new DeskError(`${addressOf(area)} is blank. Select a cell of a list that starts with Family.`);
  }
  const draft = readDraft(contents.values);
  if (!isList(contents.values)) return { draft, block: undefined };
  const named = (await workbook.definedNames()).find(
    (one) => one.area && addressOf(areaAt(one.area)) === addressOf(areaAt(area)) && one.area.columns > 1,
  );
  return { draft, block: { area, contents, name: named?.name } };
}

/** A list where it is now. The pane follows rows, columns and sheets, and only its name tells where one was dragged. */
export async function findAgain(workbook: Workbook, block: ListBlock | undefined): Promise<ListBlock> {
  const named = (await workbook.definedNames()).find(({ name }) => name.toLowerCase() === block?.name?.toLowerCase());
  for (const place of block ? [block.area, named?.area] : []) {
    if (place && isList((await workbook.read(areaAt(place))).values)) {
      return { ...block!, area: areaAt(place, block!.area.rows, block!.area.columns) };
    }
  }
  throw new DeskError(
    "Nothing was written: the list has been moved or deleted. Select where it should be, and write it there.",
  );
}
