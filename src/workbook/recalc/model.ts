import type { Cell, Range } from "../../cells/cell";
import { type Area, type Place, parseAddress } from "../../taskpane/area";
import type { FailedCall } from "../explain/sheet-view";
import type { FormulaReader } from "../formulas/reader";
import type { StoredBook } from "../xlsx/book";
import { type Sheet, type StoredFormula, cellKey, mergesOf, spilledKeys } from "../xlsx/sheet";
import { isOn } from "../xlsx/xml";

/** A value for a cell, in the place of what the file has there. */
export interface CellSetting extends Place {
  readonly value: Cell;
}

export interface Result {
  /** The cells that show it. */
  readonly area: Area;
  readonly values: Range;
  /** The cells that it would fill, if it could spill and nothing were in the way. */
  readonly wanted?: Area;
  /** Why it has no true value, and the formula at which that began. */
  readonly gap?: { readonly origin: Formula; readonly message: string };
}

export interface Formula extends Place {
  readonly stored: StoredFormula;
  readonly typed: string;
  /** Cells that wait for it: those that it filled when saved, or has spilled into since. */
  claim: Area;
  /** Of our functions. */
  failures: FailedCall[];
  result?: Result;
}

/** A sheet as it is to be calculated. Its maps are by `cellKey`. */
export interface ModelSheet {
  readonly name: string;
  readonly stored: Sheet;
  readonly constants: Map<number, Cell>;
  readonly formulas: Map<number, Formula>;
  /** The formula that has spilled into a cell. */
  readonly spilled: Map<number, Formula>;
  /** Where nothing can spill. */
  readonly obstacles: readonly Area[];
  readonly hiddenRows: ReadonlyMap<number, "filtered" | "hidden">;
}

export const keyOf = ({ row, column }: Place): number => cellKey(row, column);

function hiddenRowsOf(sheet: Sheet, tables: readonly Area[]): ModelSheet["hiddenRows"] {
  const filters = (sheet.elements.get("autoFilter") ?? []).flatMap(({ ref = "" }) => parseAddress(ref) ?? []);
  const lists = [...filters, ...tables];
  const isListed = (row: number): boolean => lists.some((list) => row > list.row && row < list.row + list.rows);
  const hidden = [...sheet.rows].filter(([, attributes]) => isOn(attributes.hidden));
  return new Map(hidden.map(([row]) => [row, isListed(row) ? "filtered" : "hidden"]));
}

export function sheetModelOf(
  book: StoredBook,
  stored: Sheet,
  reader: FormulaReader,
  settings: readonly CellSetting[],
): ModelSheet {
  const [constants, formulas] = [new Map<number, Cell>(), new Map<number, Formula>()];
  const spilled = spilledKeys(stored, ["array", "dynamic", "dataTable"]);
  for (const [key, cell] of stored.cells) {
    const { sheet, row, column, formula, value } = cell;
    if (formula) {
      const typed = reader.formulaAt(cell, formula);
      formulas.set(key, { sheet, row, column, stored: formula, typed, claim: formula.area, failures: [] });
    } else if (value !== null && !spilled.has(key)) constants.set(key, value);
  }
  for (const setting of settings.filter(({ sheet }) => sheet === stored.name)) {
    formulas.delete(keyOf(setting));
    if (setting.value === null) constants.delete(keyOf(setting));
    else constants.set(keyOf(setting), setting.value);
  }
  const tables = book.tables.map(({ area }) => area).filter(({ sheet }) => sheet === stored.name);
  const [obstacles, hiddenRows] = [[...mergesOf(stored), ...tables], hiddenRowsOf(stored, tables)];
  return { name: stored.name, stored, constants, formulas, spilled: new Map(), obstacles, hiddenRows };
}

/** The formula whose result a cell shows. */
export function ownerOf({ formulas, spilled }: ModelSheet, key: number): Formula | undefined {
  return formulas.get(key) ?? spilled.get(key);
}

export function valueAt(sheet: ModelSheet, row: number, column: number): Cell {
  const key = cellKey(row, column);
  const owner = ownerOf(sheet, key);
  if (!owner) return sheet.constants.get(key) ?? null;
  return owner.result?.values[row - owner.row][column - owner.column] ?? null;
}
