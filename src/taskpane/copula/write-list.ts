import { type Spill, shorten } from "../../cells/cell";
import { isList } from "../../cells/copula/list";
import { DeskError } from "../../engine/errors";
import { type Area, type Place, addressOf, areaAt, areaFor, contains, localAddress, moved } from "../area";
import { countOf } from "../parts/format";
import type { AskToReplace } from "../parts/use-question";
import { type Contents, type DefinedName, inOneStep, type Workbook } from "../workbook";
import { type ListBlock, isPartOfList } from "./block";

export interface Destination {
  readonly place: Place;
  /** The defined name to give the list, or `""`. */
  readonly name: string;
  /** The list at `place` that this one replaces. */
  readonly replaces?: ListBlock;
}

const NAME = /^[\p{L}_][\p{L}\d_.]{0,254}$/u;
const RESERVED = /^([a-z]{1,3}\d+|r\d*c?\d*|c\d*|true|false)$/i;

function checkName(name: string): void {
  if (name === "" || (NAME.test(name) && !RESERVED.test(name))) return;
  throw new DeskError(
    `"${name}" cannot be a defined name. Write letters, digits and _, starting with a letter and unlike a cell's address.`,
  );
}

/** How many cells hold a value other than those of the list that is being replaced. */
function countForeignValues({ values, formulas }: Contents, replaces: ListBlock | undefined): number {
  const isOwn = (row: number, column: number): boolean =>
    replaces !== undefined &&
    isPartOfList(replaces, row, column) &&
    replaces.contents.values[row][column] === values[row][column];
  const isForeign = (row: number, column: number): boolean =>
    formulas[row][column] === "" && values[row][column] !== null && !isOwn(row, column);
  return values.flatMap((cells, row) => cells.filter((_, column) => isForeign(row, column))).length;
}

function formulaLoss({ formulas }: Contents, touched: Area): string | undefined {
  const found = formulas.flatMap((cells, row) =>
    cells.flatMap((formula, column) => (formula ? { formula, cell: addressOf(moved(touched, row, column)) } : [])),
  );
  if (found.length === 0) return undefined;
  const more = found.length > 1 ? `, and ${countOf(found.length - 1, "other formula")},` : "";
  const formula = `the formula ${shorten(found[0].formula)} in ${found[0].cell}`;
  return `This replaces ${formula}${more} with plain values, which will no longer follow the sheet.`;
}

const startsAt = ({ area }: DefinedName, place: Place): boolean => area !== undefined && contains(areaAt(area), place);

function conflicts(contents: Contents, touched: Area, names: readonly DefinedName[], to: Destination): string[] {
  const count = countForeignValues(contents, to.replaces);
  const known = names.find(({ name }) => name.toLowerCase() === to.name.toLowerCase());
  return [
    formulaLoss(contents, touched),
    count > 0 && `This overwrites ${countOf(count, "cell")} in ${addressOf(touched)}.`,
    known &&
      !startsAt(known, to.place) &&
      `The name ${known.name} is in use, and its formulas would take this copula instead.`,
  ].filter((sentence) => typeof sentence === "string");
}

/** Writes a copula list and names it. Undefined if the user would rather keep what is in the way. */
export async function writeList(
  workbook: Workbook,
  list: Spill,
  destination: Destination,
  ask: AskToReplace,
): Promise<ListBlock | undefined> {
  const { place, name, replaces } = destination;
  checkName(name);
  const area = areaFor(place, list);
  const old = replaces?.area ?? area;
  const touched = areaAt(place, Math.max(area.rows, old.rows), Math.max(area.columns, old.columns));
  const [before, names] = [await workbook.read(touched), await workbook.definedNames()];
  const inTheWay = conflicts(before, touched, names, destination);
  if (inTheWay.length > 0 && !(await ask(inTheWay.join(" ")))) return undefined;

  const padded = Array.from({ length: touched.rows }, (_, row) =>
    Array.from({ length: touched.columns }, (_, column) => list[row]?.[column] ?? ""),
  );
  // Every name that the list had follows its size, whatever it is called now.
  const former = isList([[before.values[0][0]]])
    ? names.filter((one) => startsAt(one, place) && one.area!.columns > 1)
    : [];
  await inOneStep(workbook, async (step) => {
    // The name comes first: if the spreadsheet refuses it, no cell has changed.
    if (name) await step.defineName(name, area);
    for (const one of former) if (one.name.toLowerCase() !== name.toLowerCase()) await step.defineName(one.name, area);
    await step.write(place, padded);
  });
  return { area, contents: await workbook.read(area), name: name || undefined };
}

/** What to tell the user once `written` is in the sheet. */
export function writtenMessage(written: ListBlock, replaced: ListBlock | undefined): string {
  const address = addressOf(written.area);
  const use = written.name
    ? `Written to ${address}. Use ${written.name} as a formula's copula.`
    : `Written to ${address}.`;
  const isResized = replaced && addressOf(replaced.area) !== address;
  return isResized ? `${use} Its size changed: update any formula that refers to ${localAddress(replaced.area)}.` : use;
}
