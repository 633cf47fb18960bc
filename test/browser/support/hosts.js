import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { openExcel } from "./excel/index.js";
import { openPlayground } from "./playground.js";

async function playground(site) {
  const sheet = await openPlayground(site.browser, site.address);
  const onSheet = (name, method, ...args) =>
    sheet.page.evaluate(
      ([name, method, args]) => {
        const book = window.univerAPI.getActiveWorkbook();
        (name ? book.getSheetByName(name) : book.getActiveSheet())[method](...args);
      },
      [name, method, args],
    );
  return {
    ...sheet,
    paste: (corner, rows) =>
      sheet.page.evaluate(
        ([corner, rows]) => {
          const active = window.univerAPI.getActiveWorkbook().getActiveSheet();
          const at = active.getRange(corner);
          active.getRange(at.getRow(), at.getColumn(), rows.length, rows[0].length).setValues(rows);
        },
        [corner, rows],
      ),
    async enterAgain(address) {
      await sheet.select(address);
      await sheet.page.keyboard.press("F2");
      await sheet.page.keyboard.press("Enter");
    },
    insertRowsAtTop: (count) => onSheet(undefined, "insertRowsBefore", 0, count),
    renameSheet: (name, newName) => onSheet(name, "setName", newName),
    sheetNames: () =>
      sheet.page.evaluate(() =>
        window.univerAPI
          .getActiveWorkbook()
          .getSheets()
          .map((one) => one.getSheetName()),
      ),
    close: () => sheet.page.context().close(),
  };
}

async function excel(site) {
  const book = await openExcel(site.browser, site.address, { isPaneOpen: true });
  return {
    ...book,
    select: (address) =>
      book.select(
        address.replace(/\b([A-Z]):([A-Z])$/, (_, from, to) => `${from}1:${to}1048576`).replace(/^(.+)!/, "'$1'!"),
      ),
    enterAgain: (address) => book.type(address, book.formulas(address)[0][0]),
    insertRowsAtTop: (count) => book.insertRows(`A1:A${count}`),
  };
}

/** For `describe.each`: the two adapters behind the same doings of a user. An address is on the sheet in view. */
export const HOSTS = [
  ["the playground", playground],
  ["Excel", excel],
];

/** One workbook for the tests of a suite, none of which may leave a fault. */
export function useHost(site, open) {
  const host = {};
  beforeAll(async () => void Object.assign(host, await open(site)));
  afterEach(() => expect(host.faults.splice(0)).toEqual([]));
  afterAll(() => host.close?.());
  return host;
}
