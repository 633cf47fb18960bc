import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import ExcelJS from "exceljs";
import { afterEach, describe, expect, it } from "vitest";
import STORED from "../compatibility/stored/playground-workbook-1.json";
import { call } from "../support/call.js";
import { fixture, savedIn } from "../workbook/support.js";
import { eventually } from "./support/checks.js";
import { openPlayground, openTab } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
let sheet;
const open = async () => (sheet = await openPlayground(site.browser, site.address));
const isSaved = (tab) => eventually(() => tab.saving()).toBe("Saved in this browser");
const near = (value) => expect.closeTo(value, 8);

afterEach(async () => {
  expect(sheet.faults).toEqual([]);
  await sheet.page.context().close();
});

function store({ key, record }) {
  return sheet.page.evaluate(
    ([key, record]) =>
      new Promise((resolve) => {
        indexedDB.open("copula-desk").onsuccess = ({ target }) => {
          const transaction = target.result.transaction("workbooks", "readwrite");
          transaction.objectStore("workbooks").add(record, key);
          transaction.oncomplete = () => resolve();
        };
      }),
    [key, record],
  );
}

describe("work in the playground", () => {
  it("outlasts a reload, and is seen and carried on by a second tab", async () => {
    await open();
    await sheet.newSheet("Mine");
    await sheet.type("A1", '=BASKET.SPREAD({80;120}, "all", 5, 0.03, 0.3)');
    await isSaved(sheet);
    await sheet.reload();
    await sheet.select("Mine!A1");
    const spreads = await call("BASKET.SPREAD", [80, 120], "all", 5, 0.03, 0.3);
    await eventually(() => sheet.values("A1:A2")).toEqual(spreads.map(([spread]) => [near(spread)]));

    const second = await openTab(sheet.page.context(), site.address);
    await second.type("Mine!C1", "from the second tab");
    await isSaved(second);
    await eventually(() => sheet.value("C1")).toBe("from the second tab");
  });

  it("opens whole as format 1 stored it, and leaves a later format as it is", async () => {
    await open();
    await store(STORED);
    await sheet.reload();
    expect(await sheet.name()).toBe("Kept deal");
    expect((await sheet.shown("A5:A7")).flat()).toEqual(["3%", "007", "2024-03-20"]);
    await sheet.type("B2", "90");
    const spreads = (await call("BASKET.SPREAD", [90, 120], "all", 5, 0.03, 0.3)).flat();
    await eventually(() => sheet.value("E1")).toEqual(near(spreads[0] + spreads[1]));
    await isSaved(sheet);

    await store({ key: ["later", Date.now() + 1e6, "0"], record: { ...STORED.record, name: "Later", version: 2 } });
    const second = await openTab(sheet.page.context(), site.address);
    expect(await second.notices()).toMatch(/"Later" was saved by a newer version.*kept as it is/);
  });

  it("is said not to be saved when storage is full, and leaving asks first", async () => {
    await open();
    const browser = await sheet.page.context().newCDPSession(sheet.page);
    await browser.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.address).origin, quotaSize: 1 });
    await sheet.type("M1", "unsaved");
    await eventually(() => sheet.notices()).toMatch(/storage is full/);
    expect(await sheet.saving()).toBe("Not saved");
    const asked = sheet.page.waitForEvent("dialog");
    await sheet.page.close({ runBeforeUnload: true });
    expect((await asked).type()).toBe("beforeunload");
    await (await asked).accept();
  });
});

describe("a file that is dropped", () => {
  it("says what it will lose, is priced, and is downloaded in Excel's form with its values", async () => {
    await open();
    await sheet.drop("Desk.xlsx", fixture("xlsxwriter.xlsx"));
    expect(await sheet.page.getByRole("dialog").innerText()).toMatch(/charts[^]*comments/);
    await sheet.press("Open without them");
    await eventually(() => sheet.name()).toBe("Desk");
    await sheet.select("The deal!A1");
    const [[first]] = await call("BASKET.SPREAD", [80, 120, 95], 1, 5, 0.03, 0.3);
    await eventually(() => sheet.value("D5")).toEqual(near(first));
    await eventually(() => sheet.value("B3")).toBeCloseTo(first, 3);

    const [download] = await Promise.all([sheet.page.waitForEvent("download"), sheet.press("Download")]);
    expect(download.suggestedFilename()).toBe("Desk (playground).xlsx");
    const saved = await savedIn(readFileSync(await download.path()));
    expect(saved.formula("'The deal'!B3")).toMatchObject({ kind: "dynamic", text: expect.stringMatching(/^_xldudf_/) });
    expect(saved.value("'The deal'!B3")).toBe(await sheet.rawValue("B3"));
  });

  it("is read as a table if it is CSV, and its text stays text", async () => {
    await open();
    await sheet.drop("names.csv", "Name,Spread\n=1+1,80.5\n");
    await eventually(() => sheet.name()).toBe("names");
    expect(await sheet.values("A2:B2")).toEqual([["=1+1", 80.5]]);
  });

  it("is refused with its name if it is broken, and the open workbook stays", async () => {
    await open();
    await sheet.drop("cut.xlsx", fixture("xlsxwriter.xlsx").subarray(0, 2000));
    await eventually(() => sheet.notices()).toMatch(/cut\.xlsx: it cannot be read as an xlsx workbook/);
    expect(await sheet.name()).toBe("Example");
  });

  it("contacts no origin that its reader has not allowed", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const book = new ExcelJS.Workbook();
    const formula = `_xldudf_MARKET_FEED("http://127.0.0.1:${server.address().port}/quotes")`;
    book.addWorksheet("Feed").getCell("A1").value = { formula };
    await open();
    await sheet.drop("feed.xlsx", await book.xlsx.writeBuffer());
    await eventually(() => sheet.name()).toBe("feed");
    await sheet.select("A1");
    await eventually(() => sheet.error()).toMatch(/allow/i);
    server.close();
    expect(requests).toBe(0);
  });
});
