import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openServer, quotes } from "../feeds/support.js";
import { call } from "../support/call.js";
import { csvOf, redirectTo } from "../support/quote-server.js";
import { accessibilityFaults, eventually } from "./support/checks.js";
import { openPlayground } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
const priceOf = async (table) => expect.closeTo((await call("BASKET.SPREAD", table, 1, 5, 0.03, 0.3))[0][0], 6);

describe("a feed in the playground", () => {
  let sheet, view;
  beforeAll(async () => {
    sheet = await openPlayground(site.browser, site.address);
    view = await sheet.view("Feeds");
  });
  afterAll(async () => {
    await sheet.page.context().close();
    // The browser logs each connection that fails.
    expect(sheet.faults.filter((fault) => !/net::ERR|WebSocket connection|CORS/.test(fault))).toEqual([]);
  });

  const cardOf = (server) => view.getByRole("group", { name: `Feed ${new URL(server.http).host}` });
  const stateOf = (server) => cardOf(server).getByRole("status").textContent();
  async function allow(origin) {
    await view.getByLabel("Origin to allow").fill(origin);
    await view.getByLabel("Origin to allow").press("Enter");
  }
  async function enter(name, source, options = "") {
    await sheet.newSheet(name);
    await sheet.paste("A1:A1", [[`=MARKET.FEED("${source}", "${options}")`]]);
    await sheet.paste("E1:E1", [["=BASKET.SPREAD(A1:B3, 1, 5, 0.03, 0.3)"]]);
  }
  const clear = () => sheet.type("A1", "0");
  async function expectNoNumbers() {
    await eventually(() => sheet.value("A1")).toMatch(/^#(N\/A|VALUE!)$/);
    await eventually(() => sheet.value("E1")).toBe("#VALUE!");
    expect((await sheet.values("A1:B3")).flat().filter((value) => typeof value === "number")).toEqual([]);
  }

  it("waits to be allowed, reprices, shows an outage, recovers, and stops when its origin is removed", async () => {
    const server = await openServer();
    await sheet.page.context().addCookies([{ name: "session", value: "1", url: server.http }]);
    server.reply = csvOf(quotes(80));
    await enter("Polled", `${server.http}/cds.csv`, "every=0.2");
    await eventually(() => stateOf(server)).toBe("Not allowed");
    await expectNoNumbers();
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
    expect(server.connections).toBe(0);

    await view.getByRole("button", { name: `Allow ${server.http}` }).click();
    await eventually(() => sheet.value("E1")).toEqual(await priceOf(quotes(80)));
    server.reply = JSON.stringify(quotes(300));
    await eventually(() => sheet.value("E1")).toEqual(await priceOf(quotes(300)));
    expect(server.requests.filter(({ headers }) => headers.cookie ?? headers.referer)).toEqual([]);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);

    server.isDown = true;
    await expectNoNumbers();
    await eventually(() => cardOf(server).textContent()).toMatch(/Down.*Check that the server is running/);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
    server.isDown = false;
    await eventually(() => sheet.value("E1")).toEqual(await priceOf(quotes(300)));

    await view.getByRole("button", { name: `Remove ${server.http}` }).click();
    await expectNoNumbers();
    await clear();
    await eventually(() => cardOf(server).count()).toBe(0);
  });

  it("prices the last of a burst from a WebSocket, keeps text as text, and hangs up with its formula", async () => {
    const server = await openServer();
    server.greeting = [csvOf(quotes(80))];
    await allow(server.ws);
    await enter("Socket", server.ws);
    await eventually(() => sheet.values("A1:B3")).toEqual(quotes(80));
    for (let spread = 1; spread <= 2000; spread++) server.send(csvOf(quotes(spread)));
    await eventually(() => sheet.value("E1")).toEqual(await priceOf(quotes(2000)));

    const texts = [
      ["=1+1", "007"],
      ["{1,2}", 5],
    ];
    server.send(Buffer.from(JSON.stringify(texts)));
    await eventually(() => sheet.values("A1:B3")).toEqual([...texts, [null, null]]);
    server.send("See <b>this</b>");
    await eventually(() => cardOf(server).textContent()).toContain('"See <b>this</b>"');
    server.send("8".repeat(2_000_001));
    await eventually(() => cardOf(server).textContent()).toContain("limit of 2 MB");
    await eventually(() => sheet.values("A1:B3")).toEqual(quotes(80));
    await clear();
    await eventually(server.listeners).toBe(0);
  });

  it("follows no redirect, of a poll or of a WebSocket", async () => {
    const [server, other] = [await openServer(), await openServer()];
    server.reply = redirectTo(other.http);
    server.movedTo = other.ws;
    await allow(server.http);
    await allow(server.ws);
    await enter("Moved", server.http);
    await eventually(() => cardOf(server).textContent()).toContain("Write the final address");
    await sheet.paste("A1:A1", [[`=MARKET.FEED("${server.ws}")`]]);
    await eventually(() => cardOf(server).textContent()).toContain(`The connection to ${server.ws} failed`);
    expect(other.connections).toBe(0);
    await clear();
  });

  it("moves a price that takes the demo as its argument", async () => {
    await sheet.newSheet("Demo");
    await sheet.type("A1", '=BASKET.SPREAD(MARKET.FEED("demo"),1,5,0.03,0.3)');
    const prices = new Set();
    await eventually(async () => [...prices.add(await sheet.value("A1"))].filter(Number.isFinite).length).toBe(3);
    await clear();
  });

  it("keeps calculating under feeds that never pause", async () => {
    await sheet.newSheet("Busy");
    const formulas = Array.from({ length: 12 }, (_, row) => [
      `=SUM(MARKET.FEED("demo", "every=0.01; names=${row + 1}"))`,
    ]);
    await sheet.paste("A1:A12", formulas);
    const sums = new Set();
    await eventually(async () => sums.add(await sheet.value("A12")).size).toBeGreaterThan(5);
    await sheet.paste(
      "A1:A12",
      formulas.map(() => [{ v: 0, f: null }]),
    );
    await eventually(() => view.getByRole("group").count()).toBe(0);
  });

  it("explains a mistyped origin, and shares the list with the user's other windows", async () => {
    const server = await openServer();
    await allow("quotes");
    await view.getByText('"quotes" is not an origin').waitFor();
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
    await allow(`${server.http}/cds.csv`);

    const other = await sheet.page.context().newPage();
    await other.goto(site.address);
    await other.getByRole("tab", { name: "Feeds" }).click({ timeout: 60_000 });
    await other.getByRole("button", { name: `Remove ${server.http}` }).click();
    await eventually(() => view.getByRole("button", { name: `Remove ${server.http}` }).count()).toBe(0);
  });
});
