// The built add-in under Microsoft's whole Office.js, with a stand-in for the native side of desktop Excel.
import { once } from "node:events";
import { areaAt, mapArea } from "./address.js";
import { attachHost } from "./host.js";

const PANE = { width: 350, height: 800 };

/** An error shows as its code. */
const shown = (value) => value?.error ?? value;

/**
 * Opens a workbook with an empty `Sheet1`, and resolves once the functions are ready.
 * An address is such as `B2`, `'My deal'!B2:C9`, `B2#` or a defined name. The workbook lives in this process,
 * so edits and reads are synchronous, and only the add-in's results take time: see `settled`.
 *
 * | Setting      | Meaning                                                                       |
 * | ------------ | ----------------------------------------------------------------------------- |
 * | `isPaneOpen` | From the start. Closed, the page still has a size and counts as visible       |
 * | `dateSystem` | 1900 or 1904                                                                  |
 * | `blank`      | What an empty cell is passed as: 0, as on the desktop, or `""` or null        |
 * | `isWeb`      | The platform's name is the web's, and a batch of results over 5 MB is dropped |
 * | `isDark`     | Office's black theme                                                          |
 * | `sets`       | Versions of requirement sets, such as `{ ExcelApi: "1.12" }`                  |
 * | `features`   | The library's switches. `[2]` sends results every 200 ms, not 500             |
 * | `metadata`   | In place of the site's functions.json                                         |
 * | `storage`    | Entries of `localStorage`                                                     |
 * | `prepare`    | Is given the page before it loads                                             |
 */
export async function openExcel(browser, address, settings = {}) {
  const context = await browser.newContext({ viewport: settings.viewport ?? PANE, reducedMotion: "reduce" });
  const page = await context.newPage();
  page.setDefaultTimeout(30_000);
  const metadata = settings.metadata ?? (await (await fetch(`${address}functions.json`)).json());
  const { ready, book, functions, faults, batches, resultBatches, showPane } = await attachHost(page, {
    ...settings,
    metadata,
  });
  const requested = [];
  page.on("request", (request) => request.url().startsWith(address) && requested.push(new URL(request.url()).pathname));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.addInitScript((entries) => self === top && Object.assign(localStorage, entries), settings.storage ?? {});
  await settings.prepare?.(page);
  await page.goto(`${address}taskpane.html`);
  await ready;

  const edit =
    (change) =>
    (...args) => {
      change(...args);
      book.calculate();
    };
  const each = (address, read) => mapArea(book.area(address), read);
  const values = (address) => each(address, (place) => shown(place.sheet.valueAt(place)));
  const paste = edit((address, rows) =>
    book.enter(areaAt(book.area(address), rows.length, rows[0].length), (down, across) => rows[down][across] ?? null),
  );
  const shift = (axis, sign) =>
    edit((address) => {
      const area = book.area(address);
      book.shift(area.sheet, axis, area[axis], sign * area[`${axis}s`]);
    });
  const pane = page.locator("#root");

  async function settled() {
    while (book.calculation.isBusy) await once(book, "calculated");
  }

  return {
    page,
    pane,
    /** The model itself. It emits `calculated` after each edit and each batch. */
    book,
    /** Uncaught errors, what the Content Security Policy blocked, and what the stand-in does not model. */
    faults,
    /** The paths that the page has asked the site for. */
    requested,
    /** Every call of the add-in's functions: `{ id, name, args, address, result, isCancelled }`. */
    calls: functions.calls,
    /** For each batch of the Excel API, the names of the members that it used. */
    batches,
    /** For each batch of results, `{ time, bytes, ids }`. */
    resultBatches,

    /** Fills cells from the top left one of `address`. Text is read as if typed, so it may be a formula. */
    paste,
    type: (address, entry) => paste(address, [[entry]]),
    clear: edit((address) => book.enter(book.area(address), () => null)),
    select: (address) => book.select(book.area(address)),
    newSheet: (name) => book.activate(book.addSheet(name)),
    renameSheet: (name, newName) => book.renameSheet(book.sheet(name), newName),
    deleteSheet: edit((name) => book.deleteSheet(book.sheet(name))),
    defineName: edit((name, formula) => book.defineName(name, formula)),
    /** As many whole rows or columns as `address` spans, at its place. */
    insertRows: shift("row", 1),
    deleteRows: shift("row", -1),
    insertColumns: shift("column", 1),
    deleteColumns: shift("column", -1),
    /** Ctrl+Alt+F9. */
    recalculate: edit(() => book.calculation.soilAll()),

    values,
    value: (address) => values(address)[0][0],
    /** What an error's flag says. */
    message: (address) => each(address, (place) => place.sheet.valueAt(place)?.message)[0][0],
    formulas: (address) => each(address, (place) => place.sheet.cellAt(place)?.formula?.text ?? ""),
    format: (address) => each(address, (place) => place.sheet.formatAt(place))[0][0],
    sheetNames: () => book.sheets.map(({ name }) => name),

    /** Resolves when no call waits for its first result. */
    settled,

    /** Enters a formula, waits for the workbook, and gives the cell's spill. */
    async evaluate(address, formula) {
      paste(address, [[formula]]);
      await settled();
      return values(`${address}#`);
    },

    openPane: () => showPane(true),
    closePane: () => showPane(false),
    /** Opens the pane on one of its tabs. */
    async view(name) {
      showPane(true);
      await pane.getByRole("tab", { name }).click();
      return pane.getByRole("tabpanel", { name });
    },

    close: () => context.close(),
  };
}
