import { type Cell, MOST_CELLS, shorten, withCommas } from "../../cells/cell";
import { dayZeroOf } from "../../cells/date-system";
import { DeskError } from "../../engine/errors";
import { MILLISECONDS_A_DAY, UNIX_EPOCH } from "../../engine/market/calendar";
import { type Area, type Place, addressOf, areaAt, parseAddress } from "../../taskpane/area";
import type { StoredBook, SheetEntry } from "./book";
import { SHEET_COLUMNS, SHEET_ROWS, unreadable } from "./limits";
import { type Attributes, decodeCharacters, visitXml } from "./xml";

export interface StoredFormula {
  /** As the file has it, with no `=`. */
  readonly text: string;
  /** A plain one gives one value, an array fills its area, and a dynamic one spills. A data table has no text. */
  readonly kind: "plain" | "array" | "dynamic" | "dataTable";
  /** The cells that hold its last values. */
  readonly area: Area;
  /** For one that is shared, the cell for which `text` is written. */
  readonly origin?: Place;
}

export interface StoredCell extends Place {
  value: Cell;
  readonly style: number;
  formula?: StoredFormula;
}

export interface Sheet extends SheetEntry {
  /** By `cellKey`. */
  readonly cells: ReadonlyMap<number, StoredCell>;
  readonly rows: ReadonlyMap<number, Attributes>;
  /** The attributes of every element outside the cells, by its name: `col`, `mergeCell`, `dataValidation`. */
  readonly elements: ReadonlyMap<string, readonly Attributes[]>;
}

/** Keys sort as a file lists its cells. */
export const cellKey = (row: number, column: number): number => row * SHEET_COLUMNS + column;

export function* placesIn({ sheet, row, column, rows, columns }: Area): Generator<Place> {
  for (let down = 0; down < rows; down++) {
    for (let across = 0; across < columns; across++) yield { sheet, row: row + down, column: column + across };
  }
}

/** Follows the rows and cells of a sheet, each of which may leave its address out if it is the next. */
export class Cursor {
  row = -1;
  column = -1;

  constructor(private readonly sheet: string) {}

  enterRow({ r }: Attributes): void {
    this.row = r === undefined ? this.row + 1 : Number(r) - 1;
    this.column = -1;
    if (!Number.isInteger(this.row) || this.row < 0 || this.row >= SHEET_ROWS) throw this.outside(`row ${r}`);
  }

  enterCell({ r }: Attributes): void {
    let [letters, at] = [0, 0];
    for (; r !== undefined && r.charCodeAt(at) > 64; at++) letters = letters * 26 + (r.charCodeAt(at) & 31);
    this.column = r === undefined ? this.column + 1 : letters - 1;
    const isInRow = this.row >= 0 && (r === undefined || Number(r.slice(at)) === this.row + 1);
    if (!isInRow || this.column < 0 || this.column >= SHEET_COLUMNS) throw this.outside(`cell ${r}`);
  }

  private outside(what: string): DeskError {
    return unreadable(`its sheet ${this.sheet} has a ${shorten(what)} out of place`);
  }
}

function valueOf(text: string, type: string | undefined, book: StoredBook): Cell | undefined {
  if (type === "str" || type === "inlineStr") return decodeCharacters(text);
  if (text.trim() === "") return null;
  if (type === "s") return book.strings[Number(text)];
  if (type === "b") return text !== "0" && text !== "false";
  if (type === "e") return { error: text };
  const days = (): number => Date.parse(/T.*\d$/.test(text) ? `${text}Z` : text) / MILLISECONDS_A_DAY;
  const number = type === "d" ? UNIX_EPOCH + days() - dayZeroOf(book.dateSystem) : Number(text);
  return Number.isFinite(number) ? number : undefined;
}

function formulaOf(text: string, { t, ref }: Attributes, place: Place, isMarked: boolean): StoredFormula {
  if (t !== "array" && t !== "dataTable") return { text, kind: "plain", area: areaAt(place) };
  const area = ref === undefined ? areaAt(place) : parseAddress(ref, place.sheet);
  if (!area || area.row !== place.row || area.column !== place.column || area.rows < 1 || area.columns < 1) {
    throw unreadable(`the array at ${addressOf(place)} is out of place`);
  }
  return { text, kind: t === "array" && isMarked ? "dynamic" : t, area };
}

/** Stops as soon as the sheets read with one `budget` have passed the limit. */
export async function readSheet(book: StoredBook, entry: SheetEntry, budget = { cells: MOST_CELLS }): Promise<Sheet> {
  const cells = new Map<number, StoredCell>();
  const rows = new Map<number, Attributes>();
  const elements = new Map<string, Attributes[]>();
  const shared = new Map<string | undefined, { text: string; origin: Place }>();
  const sharing: [StoredCell, string | undefined][] = [];
  const cursor = new Cursor(entry.name);
  let cell: StoredCell | undefined;
  let [ofCell, ofFormula]: Attributes[] = [];
  let [isInData, isPhonetic, runs] = [false, false, ""];

  function spend(count: number): void {
    if ((budget.cells -= count) >= 0) return;
    throw new DeskError(`it has more than the limit of ${withCommas(MOST_CELLS)} cells. Keep only those in use.`);
  }

  function setValue(target: StoredCell, text: string): void {
    const value = valueOf(text, ofCell.t, book);
    if (value === undefined) throw unreadable(`the value of ${addressOf(target)} is damaged`);
    target.value = value;
  }

  function setFormula(target: StoredCell, text: string): void {
    if (ofFormula.t === "shared") {
      if (text !== "") shared.set(ofFormula.si, { text, origin: target });
      sharing.push([target, ofFormula.si]);
    } else if (text !== "" || ofFormula.t === "dataTable") {
      target.formula = formulaOf(text, ofFormula, target, book.dynamicMarks.has(ofCell.cm ?? ""));
      spend(target.formula.area.rows * target.formula.area.columns - 1);
    }
  }

  visitXml(await book.archive.text(entry.path), entry.path, {
    open(name, attributes) {
      if (name === "sheetData") isInData = true;
      else if (!isInData) (elements.get(name) ?? elements.set(name, []).get(name)!).push(attributes);
      else if (name === "f") ofFormula = attributes;
      else if (name === "rPh") isPhonetic = true;
      else if (name === "row") {
        cursor.enterRow(attributes);
        if (attributes.ht ?? attributes.hidden ?? attributes.s) rows.set(cursor.row, attributes);
      } else if (name === "c") {
        spend(1);
        cursor.enterCell((ofCell = attributes));
        const { row, column } = cursor;
        cell = { sheet: entry.name, row, column, value: null, style: Number(attributes.s ?? 0) };
        cells.set(cellKey(row, column), cell);
      }
    },
    close(name, text) {
      if (name === "sheetData") isInData = false;
      else if (!cell) return;
      else if (name === "v") setValue(cell, text);
      else if (name === "f") setFormula(cell, decodeCharacters(text));
      else if (name === "t" && !isPhonetic) runs += text;
      else if (name === "rPh") isPhonetic = false;
      else if (name === "is") [cell.value, runs] = [decodeCharacters(runs), ""];
      else if (name === "c") cell = undefined;
    },
  });

  for (const [member, group] of sharing) {
    const source = shared.get(group);
    if (!source) throw unreadable(`the formula that ${addressOf(member)} shares is missing`);
    member.formula = { ...source, kind: "plain", area: areaAt(member) };
  }
  return { ...entry, cells, rows, elements };
}

export async function readSheets(book: StoredBook, budget = { cells: MOST_CELLS }): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for (const entry of book.sheets) sheets.push(await readSheet(book, entry, budget));
  return sheets;
}

export function mergesOf({ name, elements }: Sheet): Area[] {
  return (elements.get("mergeCell") ?? []).flatMap(({ ref = "" }) => parseAddress(ref, name) ?? []);
}

/** The keys of the cells that only show part of the result of a formula of these kinds. */
export function spilledKeys(sheet: Sheet, kinds: readonly StoredFormula["kind"][]): Set<number> {
  const keys = new Set<number>();
  for (const { formula } of sheet.cells.values()) {
    if (!formula || !kinds.includes(formula.kind)) continue;
    for (const { row, column } of placesIn(formula.area)) {
      if (!sheet.cells.get(cellKey(row, column))?.formula) keys.add(cellKey(row, column));
    }
  }
  return keys;
}
