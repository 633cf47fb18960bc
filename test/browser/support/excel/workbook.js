import { EventEmitter } from "node:events";
import { areaAt, mapArea } from "./address.js";
import { Calculation } from "./calculation.js";
import { areaOfReference, Formula } from "./formula.js";
import { ExcelError, NotModelled } from "./refusals.js";
import { Sheet } from "./sheet.js";

const SHEET_NAME = /^(?!')[^\\/?*[\]:]{1,31}$/;
const DEFINED_NAME = /^(?![a-z]{1,3}\d+$)(?![rc]$)[a-z_\\][\w.]*$/i;
const isSame = (one, other) => one.toLowerCase() === other.toLowerCase();

/** What Excel makes of typed text that is no formula. */
function typedValue(text) {
  if (text.startsWith("'")) return text.slice(1);
  if (/^(true|false)$/i.test(text)) return isSame(text, "true");
  if (/^#(N\/A|[A-Z/0]+[!?])$/.test(text)) return { error: text };
  const [, digits, percent] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%?)$/i.exec(text) ?? [];
  if (digits) return Number(digits) / (percent ? 100 : 1);
  if (/^[-+@]|^\d+[-/]\d/.test(text)) throw new NotModelled(`how Excel reads the typed text ${text}`);
  return text === "" ? null : text;
}

/**
 * Sheets, names and the selection. Edits leave formulas dirty until `calculate()`.
 * Emits `changed` (area, type), `selected`, `activated`, `added`, `deleted`, `renamed` (sheet, old name) and `calculated`.
 */
export class Workbook extends EventEmitter {
  sheets = [];
  /** `{ name, formula }` */
  names = [];
  #sheetsMade = 0;

  constructor(functions, dateSystem) {
    super();
    this.dateSystem = dateSystem;
    this.calculation = new Calculation(this, functions);
    this.selection = areaAt({ sheet: this.addSheet("Sheet1"), row: 0, column: 0 });
  }

  calculate() {
    this.calculation.run();
    this.emit("calculated");
  }

  findSheet(nameOrId) {
    return this.sheets.find(({ name, id }) => isSame(name, nameOrId) || id === nameOrId);
  }

  sheet = (nameOrId) => {
    const sheet = this.findSheet(nameOrId);
    if (!sheet) throw new ExcelError("ItemNotFound", `There is no sheet ${nameOrId}.`);
    return sheet;
  };

  /** Of an address such as `B2:C9`, `'My deal'!A1#` or a defined name. */
  area(address, ownSheet = this.selection.sheet) {
    const { reference } = (this.findName(address)?.formula ?? new Formula(`=${address}`, this.sheet)).tree;
    const area = reference && areaOfReference(reference, ownSheet);
    if (!area) throw new ExcelError("InvalidArgument", `${address} is no range.`);
    return (reference.spill && area.sheet.cellAt(area)?.spill) || area;
  }

  #checkSheetName(name, own) {
    if (!SHEET_NAME.test(name)) throw new ExcelError("InvalidArgument", `A sheet cannot be named ${name}.`);
    if ((this.findSheet(name) ?? own) !== own) throw new ExcelError("ItemAlreadyExists", `There is a sheet ${name}.`);
  }

  addSheet(name = `Sheet${this.#sheetsMade + 1}`) {
    this.#checkSheetName(name);
    const sheet = new Sheet(`{sheet-${++this.#sheetsMade}}`, name);
    this.sheets.push(sheet);
    this.emit("added", sheet);
    return sheet;
  }

  /** No function is called again, so the add-in is not told the new addresses. */
  renameSheet(sheet, name) {
    this.#checkSheetName(name, sheet);
    const before = sheet.name;
    sheet.name = name;
    this.emit("renamed", sheet, before);
  }

  copySheet(original) {
    let number = 2;
    const nameOf = () => `${original.name.slice(0, 26)} (${number})`;
    while (this.findSheet(nameOf())) number++;
    const sheet = this.addSheet(nameOf());
    sheet.showGridlines = original.showGridlines;
    sheet.formats = original.formats.map((format) => ({ ...format, area: { ...format.area, sheet } }));
    for (const { row, column, value, formula } of original.cells.values()) {
      this.#put({ sheet, row, column }, formula ? { formula: new Formula(formula.text, this.sheet) } : { value });
    }
    return sheet;
  }

  deleteSheet(sheet) {
    if (this.sheets.length === 1) throw new ExcelError("InvalidOperation", "A workbook keeps at least one sheet.");
    for (const cell of sheet.cells.values()) this.calculation.remove(cell);
    this.calculation.soilAll(({ precedents }) => precedents.some((area) => area.sheet === sheet));
    sheet.isDeleted = true;
    this.sheets = this.sheets.filter((other) => other !== sheet);
    if (this.selection.sheet === sheet) this.activate(this.sheets[0]);
    this.emit("deleted", sheet);
  }

  activate(sheet) {
    if (sheet === this.selection.sheet) return;
    this.selection.sheet.selection = this.selection;
    this.selection = sheet.selection ?? areaAt({ sheet, row: 0, column: 0 });
    this.emit("activated", sheet);
  }

  select(area) {
    this.activate(area.sheet);
    this.selection = area;
    this.emit("selected");
  }

  findName(wanted) {
    return this.names.find(({ name }) => isSame(name, wanted));
  }

  /** Replaces a name that exists. Without a formula, deletes it. */
  defineName(name, text) {
    if (!DEFINED_NAME.test(name)) throw new ExcelError("InvalidArgument", `${name} cannot be a name.`);
    const defined = this.findName(name) ?? this.names[this.names.push({ name }) - 1];
    if (text === undefined) this.names = this.names.filter((other) => other !== defined);
    else defined.formula = new Formula(text, this.sheet);
    this.calculation.soilAll(({ formula }) => formula.tokens.some(({ word }) => word && isSame(word, name)));
    return defined;
  }

  #put(place, { value = null, formula }) {
    const { cells } = place.sheet;
    const key = place.sheet.key(place);
    this.calculation.remove(cells.get(key));
    if (value === null && !formula) return void cells.delete(key);
    cells.set(key, { ...place, value, formula });
    if (formula) this.calculation.add(cells.get(key));
  }

  #fill(area, contentsAt) {
    mapArea(area, (place, down, across) => this.#put(place, contentsAt(down, across)));
    this.calculation.touchSpills(area);
    this.calculation.touch(area);
    this.emit("changed", area, "RangeEdited");
  }

  /** Text is read as if it were typed. */
  enter(area, entryAt) {
    this.#fill(area, (down, across) => {
      const entry = entryAt(down, across);
      if (typeof entry !== "string") return { value: entry };
      return entry.startsWith("=") ? { formula: new Formula(entry, this.sheet) } : { value: typedValue(entry) };
    });
  }

  pasteValues(area, rows) {
    this.#fill(area, (down, across) => ({ value: rows[down][across] }));
  }

  /** Inserts `count` rows or columns before `index`, or deletes them from it if negative. `axis` is `row` or `column`. */
  shift(sheet, axis, index, count) {
    const isDeleted = (place) => place[axis] >= index && place[axis] < index - count;
    const move = (place, ifDeleted) => {
      if (place[axis] >= index) place[axis] = isDeleted(place) ? ifDeleted : place[axis] + count;
    };
    const cells = [...sheet.cells.values()];
    for (const cell of cells.filter(isDeleted)) this.calculation.remove(cell);
    // Excel calls the functions again, with the same arguments.
    this.calculation.soilAll((cell) => [cell, ...cell.precedents].some((area) => area.sheet === sheet));

    const kept = cells.filter((cell) => !isDeleted(cell));
    for (const cell of kept) move(Object.assign(cell, { spill: undefined, extent: undefined }));
    sheet.cells = new Map(kept.map((cell) => [sheet.key(cell), cell]));
    sheet.spilt.clear();
    for (const { area } of sheet.formats) move(area, index);
    for (const owner of [...this.names, ...this.sheets.flatMap(({ cells }) => [...cells.values()])]) {
      for (const reference of owner.formula?.references ?? []) {
        if ((reference.sheet ?? owner.sheet) !== sheet) continue;
        reference.isLost ||= reference.corners.every(isDeleted);
        reference.corners.forEach((corner, isLast) => move(corner, index - isLast));
      }
    }
    const [whole, size] = [{ sheet, row: 0, column: 0, rows: 2 ** 20, columns: 2 ** 14 }, `${axis}s`];
    const type = `${axis === "row" ? "Row" : "Column"}${count > 0 ? "Inserted" : "Deleted"}`;
    this.emit("changed", { ...whole, [axis]: index, [size]: Math.abs(count) }, type);
  }
}
