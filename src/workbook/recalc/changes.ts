import { type Cell, isErrorCell } from "../../cells/cell";
import { type Place, areaAt, localAddress } from "../../taskpane/area";
import { shifted } from "../formulas/syntax";
import { packArchive } from "../xlsx/archive";
import { type StoredBook, linksPath } from "../xlsx/book";
import { storable } from "../xlsx/cell-xml";
import { type CellChange, patchSheet } from "../xlsx/patch";
import { placesIn } from "../xlsx/sheet";
import { type ModelSheet, type CellSetting, keyOf, valueAt } from "./model";

export interface Difference extends Place {
  readonly saved: Cell;
  readonly value: Cell;
}

/** Excel's own arithmetic differs from ours in the last digits, and some programs save only fifteen. */
export const TOLERANCE = 1e-12;

const savedAt = ({ stored }: ModelSheet, place: Place): Cell => stored.cells.get(keyOf(place))?.value ?? null;

function isSame(saved: Cell, value: Cell, tolerance = 0): boolean {
  const [one, other] = [storable(saved), storable(value)];
  if (isErrorCell(one) && isErrorCell(other)) return one.error === other.error;
  if (typeof one !== "number" || typeof other !== "number") return one === other;
  return Math.abs(one - other) <= tolerance * Math.max(Math.abs(one), Math.abs(other));
}

/** Every cell that a formula fills or did fill, and each that was set, as it is to be written. */
function resultsOn(sheet: ModelSheet, settings: readonly CellSetting[]): CellChange[] {
  const cells = new Map<number, CellChange>();
  const put = (place: Place, role: CellChange["role"], area?: CellChange["area"]): unknown =>
    cells.set(keyOf(place), { ...place, value: valueAt(sheet, place.row, place.column), role, area });

  for (const { formula } of sheet.stored.cells.values()) {
    if (formula && formula.kind !== "plain") for (const place of placesIn(formula.area)) put(place, "constant");
  }
  for (const setting of settings) if (setting.sheet === sheet.name) put(areaAt(setting), "constant");
  for (const { stored, result } of sheet.formulas.values()) {
    const [anchor, ...others] = placesIn(result!.area);
    for (const place of others) put(place, "spilled");
    const { origin, text, area } = stored;
    const isOrphan = origin !== undefined && !sheet.formulas.has(keyOf(origin));
    const isResized = stored.kind === "dynamic" && localAddress(area) !== localAddress(result!.area);
    if (isOrphan) put(anchor, { text: shifted(text, anchor.row - origin.row, anchor.column - origin.column) });
    else put(anchor, "kept", isResized ? result!.area : undefined);
  }
  return [...cells.values()].sort((one, other) => keyOf(one) - keyOf(other));
}

/** The results that are not what the file has saved. */
export function differencesOn(sheet: ModelSheet): Difference[] {
  return resultsOn(sheet, [])
    .filter((change) => !sheet.constants.has(keyOf(change)))
    .map(({ sheet: name, row, column, value }) => ({
      sheet: name,
      row,
      column,
      value,
      saved: savedAt(sheet, { sheet: name, row, column }),
    }))
    .filter(({ saved, value }) => !isSame(saved, value, TOLERANCE));
}

const losesFormula = (sheet: ModelSheet, change: CellChange): boolean =>
  change.role === "constant" && sheet.stored.cells.get(keyOf(change))?.formula !== undefined;

/** Excel would refuse a file whose list of formulas named a constant. It makes a missing list anew. */
async function withoutCalculationChain({ archive, links, path }: StoredBook): Promise<[string, string | undefined][]> {
  const chain = links.find(({ kind }) => kind === "calcChain");
  if (!chain) return [];
  const without = async (part: string, tag: RegExp): Promise<[string, string]> => [
    part,
    (await archive.text(part)).replace(tag, ""),
  ];
  return [
    [chain.path, undefined],
    await without(linksPath(path), /<[^<]*\/calcChain["'][^>]*>(?:<\/[^>]*Relationship>)?/),
    await without("[Content_Types].xml", /<[^<]*calcChain\+xml[^>]*>(?:<\/[^>]*Override>)?/),
  ];
}

/** A copy of the file with the results in it. Only the cells whose values have changed are written anew. */
export async function copyWithResults(
  book: StoredBook,
  sheets: readonly ModelSheet[],
  settings: readonly CellSetting[],
): Promise<Uint8Array> {
  const { archive } = book;
  const edited: [string, string | undefined][] = [];
  let hasLostFormula = false;
  for (const sheet of sheets) {
    const changes = resultsOn(sheet, settings).filter(
      (change) =>
        change.area ||
        typeof change.role === "object" ||
        losesFormula(sheet, change) ||
        !isSame(savedAt(sheet, change), change.value),
    );
    if (changes.length === 0) continue;
    hasLostFormula ||= changes.some((change) => losesFormula(sheet, change));
    const xml = patchSheet(await archive.text(sheet.stored.path), sheet.stored, changes);
    edited.push([sheet.stored.path, xml.replace(/^(<\?xml[^>]*encoding=["'])(?!utf-8)[\w-]+/i, "$1UTF-8")]);
  }
  if (hasLostFormula) edited.push(...(await withoutCalculationChain(book)));

  const byPath = new Map(edited.map(([path, text]) => [path.toLowerCase(), text]));
  const parts: [string, string | Uint8Array][] = [];
  for (const path of archive.paths) {
    const contents = byPath.has(path.toLowerCase()) ? byPath.get(path.toLowerCase()) : await archive.bytes(path);
    if (contents !== undefined) parts.push([path, contents]);
  }
  return packArchive(parts);
}
