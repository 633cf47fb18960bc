// What an Excel user does on a sheet without thinking.
import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { eventually } from "./support/checks.js";
import { openPlayground } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
const serialOf = (date) => Date.parse(date) / 864e5 + 25_569;
let sheet;
beforeAll(async () => {
  sheet = await openPlayground(site.browser, site.address, { locale: "en-US" });
});
afterEach(() => expect(sheet.faults.splice(0)).toEqual([]));

describe("the playground's sheet", () => {
  it("keeps its example when Undo is the first thing done", async () => {
    const before = await sheet.formulas("A1:M30");
    await sheet.select("A1");
    for (let times = 0; times < 3; times++) await sheet.page.keyboard.press("ControlOrMeta+z");
    expect(await sheet.formulas("A1:M30")).toEqual(before);
  });

  it("reads a date by the browser's locale, and a pasted column of them as a whole", async () => {
    await sheet.newSheet("Dates");
    await sheet.type("A1", "9/12/2011");
    await eventually(() => sheet.value("A1")).toBe(serialOf("2011-09-12"));
    await sheet.pasteText("B1", "9/12/2011\n13/12/2011\n");
    await eventually(() => sheet.values("B1:B2")).toEqual([[serialOf("2011-12-09")], [serialOf("2011-12-13")]]);
  });

  it("shows a price in decimals, and passes a spill on with #", async () => {
    await sheet.newSheet("Spills");
    await sheet.type("A1", '=BASKET.SPREAD({80;120}, "all", 5, 0.03, 0.3)');
    await sheet.type("B1", "=SUM(A1#)");
    const [[first], [second]] = await call("BASKET.SPREAD", [80, 120], "all", 5, 0.03, 0.3);
    await eventually(() => sheet.value("B1")).toBeCloseTo(first + second, 8);
    expect((await sheet.shown("A1"))[0][0]).toMatch(/^\d{3}\.\d{3,}$/);
  });

  it("grows for a wide spill, and splits pasted CSV text into columns", async () => {
    await sheet.newSheet("Wide");
    await sheet.type("A5", '=COPULA.SAMPLE(0.3, 2, "dimension=60")');
    await eventually(() => sheet.value("BH6").catch(() => null)).toBeGreaterThan(0);
    await sheet.pasteText("A1", "Name,Spread\nAlder,80\nBirch,120\n");
    await eventually(() => sheet.values("A3:B3")).toEqual([["Birch", 120]]);
  });

  it.each([
    ["=BASKET.SPRED(80, 1, 5, 0.03, 0.3)", /Did you mean BASKET\.SPREAD/],
    ["=BASKET.SPREAD(80, 1, 5Y, 0.03, 0.3)", /"5Y"/],
    ["=BASKET.SPREAD(80; 1; 5; 0.03; 0.3)", /comma/],
    ["=BASKET.SPREAD(80, 1, 5, 0.03)", /left out/],
    ['=BASKET.SPREAD({80;90}, 1, 5, 0.03, COPULA.FIT({1,2;2,1;3,4}, "claton"))', /claton.*clayton/],
  ])("says what is wrong with %s", async (formula, message) => {
    await sheet.type("Dates!F1", formula);
    await sheet.select("F1");
    await eventually(() => sheet.error()).toMatch(message);
  });

  it("traces an error to the cell that caused it, and shows none that IFERROR handles", async () => {
    await sheet.newSheet("Errors");
    await sheet.type("A1", "=BASKET.SPREAD(80, 1, 5, 0.03, 7)");
    await sheet.type("A2", "=2*A1");
    await sheet.type("A3", "=IFERROR(BASKET.SPREAD(80, 1, 5, 0.03, 8), 0)");
    await sheet.select("A2");
    await eventually(() => sheet.error()).toMatch(/A1.*copula/s);
    await sheet.type("A1", "1");
    await sheet.type("Dates!F1", "1");
    await sheet.select("Errors!A3");
    await eventually(() => sheet.error()).toBe("");
  });

  it("keeps its cells and its tabs in view on a phone", async () => {
    await sheet.page.setViewportSize({ width: 390, height: 800 });
    const first = sheet.page.getByRole("tab", { name: "Tranches" });
    await first.click({ timeout: 5000 });
    const { x, y, width } = await first.boundingBox();
    expect([x >= 0, x + width < 390, y < 800]).toEqual([true, true, true]);
    expect(await sheet.page.locator("canvas[id^=univer-sheet-main]").isVisible()).toBe(true);
  });
});
