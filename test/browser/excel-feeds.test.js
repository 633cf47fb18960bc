import { describe, expect, it } from "vitest";
import { openServer, quotes } from "../feeds/support.js";
import { call } from "../support/call.js";
import { csvOf } from "../support/quote-server.js";
import { eventually } from "./support/checks.js";
import { allowing } from "./support/excel/feeds.js";
import { useSite } from "./support/site.js";

const site = useSite();

/** An index of 125 names with four tenors, in which one more name has widened at each turn. */
const indexAt = (turn) => [
  ["Ticker", "3Y", "5Y", "7Y", "10Y", "Recovery"],
  ...Array.from({ length: 125 }, (_, name) => {
    const level = 20 + name + Math.ceil((turn - name) / 125);
    return [`N${name + 1}`, level, level + 12, level + 20, level + 26, 0.4];
  }),
];

describe("a feed under Office.js", () => {
  it("shows tables and errors from an origin that was stored, until its cell is cleared", async () => {
    const server = await openServer();
    const excel = await site.openExcel(allowing(server.ws));
    excel.type("E1", `=MARKET.FEED("${server.http}")`);
    excel.type("A1", `=MARKET.FEED("${server.ws}", "timeout=600")`);
    await eventually(() => excel.message("E1")).toContain("not allowed");
    await eventually(() => excel.message("A1")).toBe("Connecting to the feed.");
    await eventually(server.listeners).toBe(1);
    for (const spread of [80, 81]) {
      server.send(csvOf(quotes(spread)));
      await eventually(() => excel.values("A1#")).toEqual(quotes(spread));
    }
    server.hangUp();
    await eventually(() => excel.message("A1")).toBe(`${server.ws} closed the connection.`);
    await eventually(server.listeners).toBe(1);
    excel.clear("A1");
    await eventually(server.listeners).toBe(0);
    expect(server.requests).toEqual([]);
  });

  it("reprices baskets and tranches for each table of an index whose quotes never pause", async () => {
    const server = await openServer();
    const excel = await site.openExcel(allowing(server.ws));
    excel.type("A1", `=MARKET.FEED("${server.ws}", "timeout=600")`);
    excel.type("H1", "=CDO.TRANCHE(A1#, {0;0.03;0.07}, {0.03;0.07;0.1}, 5, 0.03, 0.3)");
    excel.type("I1", "=BASKET.SPREAD(A1#, {1;2;3}, 5, 0.03, 0.3)");
    const priced = new Map();
    excel.book.on("calculated", () => {
      const prices = excel.values("H1:I3");
      if (prices.flat().every(Number.isFinite)) priced.set(JSON.stringify(excel.values("A1#")), prices);
    });
    let turn = 0;
    const ticking = setInterval(() => server.send(csvOf(indexAt(++turn))), 20);
    await eventually(() => priced.size)
      .toBeGreaterThanOrEqual(3)
      .finally(() => clearInterval(ticking));
    await eventually(() => priced.has(JSON.stringify(indexAt(turn)))).toBe(true);

    for (const [text, prices] of priced) {
      const tranches = await call("CDO.TRANCHE", JSON.parse(text), [0, 0.03, 0.07], [0.03, 0.07, 0.1], 5, 0.03, 0.3);
      const baskets = await call("BASKET.SPREAD", JSON.parse(text), [1, 2, 3], 5, 0.03, 0.3);
      // The browser's exponential may differ from Node's in the last digit.
      const expected = tranches.flat().map((tranche, row) => [tranche, baskets.flat()[row]]);
      expect(prices).toEqual(expected.map((row) => row.map((price) => expect.closeTo(price, 9))));
    }
  });

  it("goes on polling when the page's own timers stand still, as they nearly do while the pane is closed", async () => {
    const server = await openServer();
    server.reply = csvOf(quotes(80));
    const excel = await site.openExcel(allowing(server.http));
    await excel.evaluate("A1", `=MARKET.FEED("${server.http}", "every=0.1")`);
    await excel.page.evaluate(() => void (window.setTimeout = () => 0));
    const before = server.requests.length;
    await eventually(() => server.requests.length).toBeGreaterThan(before + 5);
  });
});
