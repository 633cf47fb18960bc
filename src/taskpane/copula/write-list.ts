import type { Spill } from "../../cells/cell";
import { DeskError } from "../../engine/errors";
import { type Area, type Place, addressOf, areaAt, areaFor, contains, localAddress } from "../area";
import { countOf } from "../parts/format";
import type { AskToReplace } from "../parts/use-question";
import type { Contents, Workbook } from "../workbook";
import { type Block, isPartOfList } from "./block";

export interface Destination {
  readonly place: Place;
  /** The defined name to give the list, or `""`. */
  readonly name: string;
  /** The list at `place` that this one replaces. */
  readonly replaces?: Block;
}

const NAME = /^[\p{L}_][\p{L}\d_.]{0,254}$/u;
const RESERVED = /^([a-z]{1,3}\d+|r\d*c?\d*|c\d*|true|false)$/i;

function checkName(name: string): void {
  if (name === "" || (NAME.test(name) && !RESERVED.test(name))) return;
  throw new DeskError(
    `"${name}" cannot be a defined name. Write letters, digits and _, starting with a letter and unlike a cell's address.`,
  );
}

/** How many cells hold something other than the plain values of the list that is being replaced. */
function countForeignCells({ values, formulas }: Contents, replaces: Block | undefined): number {
  const isOwn = (row: number, column: number): boolean =>
    replaces !== undefined &&
    isPartOfList(replaces, row, column) &&
    replaces.contents.values[row][column] === values[row][column];
  const isForeign = (row: number, column: number): boolean =>
    formulas[row][column] !== "" || (values[row][column] !== null && !isOwn(row, column));
  return values.flatMap((cells, row) => cells.filter((_, column) => isForeign(row, column))).length;
}

async function conflicts(workbook: Workbook, touched: Area, { name, place, replaces }: Destination): Promise<string[]> {
  const count = countForeignCells(await workbook.read(touched), replaces);
  const known = (await workbook.definedNames()).find((one) => one.name.toLowerCase() === name.toLowerCase());
  const isElsewhere = known && !(known.area && contains(areaAt(known.area), place));
  return [
    ...(count > 0 ? [`This overwrites ${countOf(count, "cell")} in ${localAddress(touched)}.`] : []),
    ...(isElsewhere ? [`The name ${known.name} is in use, and its formulas would take this copula instead.`] : []),
  ];
}

/** Writes a copula list and names it. Undefined if the user would rather keep what is in the way. */
export async function writeList(
  workbook: Workbook,
  list: Spill,
  destination: Destination,
  ask: AskToReplace,
): Promise<Block | undefined> {
  const { place, name, replaces } = destination;
  checkName(name);
  const area = areaFor(place, list);
  const old = replaces?.area ?? area;
  const touched = areaAt(place, Math.max(area.rows, old.rows), Math.max(area.columns, old.columns));
  const inTheWay = await conflicts(workbook, touched, destination);
  if (inTheWay.length > 0 && !(await ask(inTheWay.join(" ")))) return undefined;

  const padded = Array.from({ length: touched.rows }, (_, row) =>
    Array.from({ length: touched.columns }, (_, column) => list[row]?.[column] ?? ""),
  );
  // The name comes first: if the spreadsheet refuses it, no cell has changed.
  if (name) await workbook.defineName(name, area);
  await workbook.write(place, padded);
  return { area, contents: await workbook.read(area), name: name || undefined };
}

/** What to tell the user once `written` is in the sheet. */
export function writtenMessage(written: Block, replaced: Block | undefined): string {
  const address = addressOf(written.area);
  const use = written.name
    ? `Written to ${address}. Use ${written.name} as a formula's copula.`
    : `Written to ${address}.`;
  const isResized = replaced && addressOf(replaced.area) !== address;
  return isResized ? `${use} Its size changed: update any formula that refers to ${localAddress(replaced.area)}.` : use;
}
