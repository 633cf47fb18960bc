import { type Cell, shorten } from "../../cells/cell";
import { type DateSystem, dayZeroOf } from "../../cells/date-system";
import { parseDate } from "../../cells/dates";
import { typedCell } from "../../cells/files/read-csv";
import { DeskError } from "../../engine/errors";
import { type Area, addressOf, contains, parseAddress } from "../../taskpane/area";
import type { NameFinder } from "../formulas/names";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";
import { type Sheet, mergesOf } from "../xlsx/sheet";
import { type CellSetting, keyOf } from "./model";

const PERCENTAGE = /^([-+]?[\d.]+)\s*%$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
/** Excel would read these by its language, as a number or a date. As text, a sum would pass over them. */
const REGIONAL = /^[-+]?\d[\d.]*,[\d.,]+%?$|^\d{1,4}([/.-])\d{1,2}\1\d{1,4}$/;

/** The value that typing `text` into a cell would give it. */
function typedValue(text: string, system: DateSystem): Cell {
  if (text.startsWith("'")) return text.slice(1);
  const word = text.trim();
  if (word === "") return null;
  if (word.startsWith("=")) throw new DeskError("It takes a value, and no formula. For text, put ' in front.");
  if (/^(true|false)$/i.test(word)) return /^t/i.test(word);
  const number = Number(word.replace(PERCENTAGE, "$1e-2"));
  if (/^[-+.\d][-+.\de% ]*$/i.test(word) && Number.isFinite(number)) return number;
  const day = ISO_DATE.test(word) ? parseDate(word) : undefined;
  if (day !== undefined) return day - dayZeroOf(system);
  if (REGIONAL.test(word))
    throw new DeskError("Write a number as 1234.5 and a date as 2024-03-20. For text, put ' in front.");
  return typedCell(text);
}

function cellNamed(target: string, sheets: readonly Sheet[], findName: NameFinder): [Sheet, Area] {
  const only = sheets.length === 1 ? sheets[0].name : "";
  const address = findName(target, only)?.formula ?? target.replace(/[^!]*$/, (cell) => cell.toUpperCase());
  const area = parseAddress(address, only);
  if (
    !area ||
    area.row < 0 ||
    area.row >= SHEET_ROWS ||
    area.column >= SHEET_COLUMNS ||
    area.rows * area.columns !== 1
  ) {
    throw new DeskError(`${shorten(target)} is neither one cell, such as Market!B2, nor the name of one.`);
  }
  const sheet = sheets.find(({ name }) => name.toLowerCase() === area.sheet.toLowerCase());
  if (sheet) return [sheet, { ...area, sheet: sheet.name }];
  const fault = area.sheet === "" ? "Name the sheet too" : `There is no sheet ${shorten(area.sheet)}`;
  throw new DeskError(`${fault}. The workbook has ${sheets.map(({ name }) => name).join(", ")}.`);
}

function checkSettable(sheet: Sheet, place: Area): void {
  const merge = mergesOf(sheet).find((area) => contains(area, place) && keyOf(area) !== keyOf(place));
  if (merge) throw new DeskError(`The cell is hidden in the merged cells ${addressOf(merge)}. Set the first of them.`);
  for (const { formula } of sheet.cells.values()) {
    const isFixed = formula?.kind === "array" || formula?.kind === "dataTable";
    if (isFixed && formula.area.rows * formula.area.columns > 1 && contains(formula.area, place)) {
      throw new DeskError(`The cell is part of the array ${addressOf(formula.area)}, which can only be changed whole.`);
    }
  }
}

/** Reads `Market!B2=0.04` or `Rate=4%`. */
export function readSetting(
  written: string,
  sheets: readonly Sheet[],
  findName: NameFinder,
  system: DateSystem,
): CellSetting {
  try {
    const [, target, text] = /^((?:'(?:[^']|'')*')?[^=]*)=(.*)$/s.exec(written) ?? [];
    if (!target) throw new DeskError("Write a cell and its value, such as Market!B2=0.04.");
    const [sheet, area] = cellNamed(target.trim(), sheets, findName);
    checkSettable(sheet, area);
    return { sheet: sheet.name, row: area.row, column: area.column, value: typedValue(text, system) };
  } catch (error) {
    throw error instanceof DeskError ? new DeskError(`--set "${shorten(written)}": ${error.message}`) : error;
  }
}
