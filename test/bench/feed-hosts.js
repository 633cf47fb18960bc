// The two browser hosts of a sheet whose cells price one feed. Each gives its page, and `watch()`. That resolves to
// `{ priced }`, a promise of the time at which every cell holds a number that it did not hold before.
import { once } from "node:events";
import { allowing } from "../browser/support/excel/feeds.js";
import { openExcel } from "../browser/support/excel/index.js";
import { openPlayground } from "../browser/support/playground.js";

const written = (args) => args.map((value) => JSON.stringify(value)).join(", ");

async function enterFormulas(sheet, { feed, cells }) {
  const prices = `E1:E${cells.length}`;
  await sheet.paste("A1:A1", [[`=MARKET.FEED(${written(feed)})`]]);
  await sheet.paste(
    prices,
    cells.map(([name, ...args]) => [`=${name}(A1#, ${written(args)})`]),
  );
  return prices;
}

async function openAddIn(browser, address, deal) {
  const excel = await openExcel(browser, address, allowing(deal.origin));
  const range = await enterFormulas(excel, deal);
  const read = () => excel.values(range).flat();
  async function nextPrices(before) {
    while (!read().every((value, row) => typeof value === "number" && value !== before[row]))
      await once(excel.book, "calculated");
    return Date.now();
  }
  return { page: excel.page, watch: async () => ({ priced: nextPrices(read()) }) };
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

async function openGrid(browser, address, deal) {
  const sheet = await openPlayground(browser, address);
  const { page } = sheet;
  await page.evaluate((origin) => window.copulaDesk.desk.feeds.origins.allow(origin), deal.origin);
  await sheet.newSheet("Live");
  await page.evaluate(watchGrid, await enterFormulas(sheet, deal));
  async function watch() {
    await page.evaluate(() => void (window.priced = window.nextPrices()));
    return { priced: page.evaluate(() => window.priced) };
  }
  return { page, watch };
}

export const HOSTS = { "add-in": openAddIn, playground: openGrid };
