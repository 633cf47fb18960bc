import { readFileSync } from "node:fs";
import { parseAddress } from "../../src/taskpane/area";
import { openBook } from "../../src/workbook/xlsx/book";
import { cellKey, readSheets } from "../../src/workbook/xlsx/sheet";

export const fixturePath = (name) => new URL(`fixtures/${name}`, import.meta.url).pathname;
export const fixture = (name) => readFileSync(fixturePath(name));

/** What a file has saved, by addresses such as `Deal!B2`. The first sheet need not be named. */
export async function savedIn(bytes) {
  const book = await openBook(bytes);
  const sheets = await readSheets(book);
  const cell = (address) => {
    const { sheet, row, column } = parseAddress(address, sheets[0].name);
    return sheets.find(({ name }) => name === sheet).cells.get(cellKey(row, column));
  };
  return {
    book,
    sheets,
    value: (address) => cell(address)?.value ?? null,
    formula: (address) => cell(address)?.formula,
  };
}

/** The engine's Student and F distributions have about nine digits. */
const toleranceOf = (formula) => (/^(T|F)\.?(DIST|INV)/.test(formula) ? 1e-8 : 1e-11);

const statedValue = (text) =>
  text[0] === "#" ? { error: text } : JSON.parse(text.replace(/^(TRUE|FALSE)$/, (word) => word.toLowerCase()));

/** The formulas of a calculated formulas.xlsx whose values are not LibreOffice's, or those that are stated. */
export async function mismatches(bytes) {
  const [ours, theirs] = [await savedIn(bytes), await savedIn(fixture("formulas-libreoffice.xlsx"))];
  const found = [];
  for (let row = 1; theirs.value(`B${row}`) !== null; row++) {
    const [formula, stated, value] = [theirs.value(`B${row}`), theirs.value(`C${row}`), ours.value(`A${row}`)];
    const expected = stated ? statedValue(stated) : theirs.value(`A${row}`);
    // LibreOffice's TRUE is the number 1.
    const comparable = (one) => (typeof one === "boolean" && !stated ? Number(one) : one);
    const isClose =
      typeof value === "number" &&
      typeof expected === "number" &&
      Math.abs(value - expected) <= toleranceOf(formula) * Math.abs(expected);
    if (!isClose && JSON.stringify(comparable(value)) !== JSON.stringify(comparable(expected))) {
      found.push(`${formula} gives ${JSON.stringify(value)}, not ${JSON.stringify(expected)}`);
    }
  }
  return found;
}
