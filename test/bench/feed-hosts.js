// The two browser hosts of a sheet whose cells price one feed. Each gives a page with `window.nextPrices()`,
// which resolves to the time at which every cell holds a number that it did not hold when it was called.
import { openPlayground } from "../browser/support/playground.js";

/** Runs in the page: stands in for Office.js, and calls the functions again whenever the feed sets a result. */
function standInForExcel() {
  const functions = {};
  Object.defineProperty(document, "visibilityState", { value: "hidden" });
  window.Office = { onReady() {} };
  window.CustomFunctions = { associate: (id, code) => (functions[id] = code), ErrorCode: {}, Error };
  window.openSheet = (feed, cells) => {
    const matrices = (args) => args.map((value) => [[value]]);
    let finish;
    window.nextPrices = () => new Promise((resolve) => (finish = resolve));
    async function setResult(table) {
      if (!Array.isArray(table)) return;
      const price = ([name, ...args], row) =>
        functions[name.replace(".", "_")](structuredClone(table), ...matrices(args), null, {
          address: `Deal!E${row + 1}`,
        });
      await Promise.all(cells.map(price));
      finish?.(Date.now());
    }
    functions.MARKET_FEED(...matrices(feed), { setResult });
  };
}

async function openAddIn(browser, address, { origin, feed, cells }) {
  const page = await browser.newPage();
  await page.route("**/office.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: `(${standInForExcel})()` }),
  );
  const stored = JSON.stringify({ version: 1, origins: [origin] });
  await page.addInitScript((text) => localStorage.setItem("copula-desk.feed-origins", text), stored);
  await page.goto(`${address}taskpane.html`);
  await page.evaluate(([feed, cells]) => window.openSheet(feed, cells), [feed, cells]);
  return page;
}

/** Runs in the playground. */
function watchGrid(range) {
  const read = () => window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(range).getValues().flat();
  window.nextPrices = () =>
    new Promise((resolve) => {
      const before = read();
      const watching = window.univerAPI.addEvent(window.univerAPI.Event.CommandExecuted, ({ id }) => {
        if (id !== "sheet.mutation.set-range-values") return;
        if (!read().every((value, row) => typeof value === "number" && value !== before[row])) return;
        watching.dispose();
        resolve(Date.now());
      });
    });
}

async function openGrid(browser, address, { origin, feed, cells, names }) {
  const sheet = await openPlayground(browser, address);
  const written = (args) => args.map((value) => JSON.stringify(value)).join(", ");
  const prices = `E1:E${cells.length}`;
  await sheet.page.evaluate((origin) => window.copulaDesk.desk.feeds.origins.allow(origin), origin);
  await sheet.newSheet("Live");
  await sheet.paste("A1:A1", [[`=MARKET.FEED(${written(feed)})`]]);
  await sheet.paste(
    prices,
    cells.map(([name, ...args]) => [`=${name}(A1:C${names + 1}, ${written(args)})`]),
  );
  await sheet.page.evaluate(watchGrid, prices);
  return sheet.page;
}

export const HOSTS = { "add-in": openAddIn, playground: openGrid };
