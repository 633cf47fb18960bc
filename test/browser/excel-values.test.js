import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { eventually } from "./support/checks.js";
import { useSite } from "./support/site.js";

const site = useSite();
const SPREADS = [80, 120, 95];
const near = (spill) =>
  spill.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 8) : cell)));
const spreadOf = async (...args) => near(await call("BASKET.SPREAD", ...args));
const portfolio = (header, cells) => [
  ["Name", "Spread", header],
  ...cells.map((cell, i) => [`N${i}`, SPREADS[i], cell]),
];
const questions = ({ batches }) => batches.filter((names) => names.includes("GetRange") || names.includes("Date"));

describe("a blank cell, which Excel passes as 0", () => {
  it("is an error as rate or copula, where a typed 0 prices, and again once that is cleared", async () => {
    const excel = await site.openExcel();
    excel.paste("A1", [[0.03], [0.3]]);
    excel.type("C1", "=BASKET.SPREAD({80;120;95}, 1, 5, A1, A2)");
    for (const [cell, name, usual, args] of [
      ["A1", "rate", 0.03, [0, 0.3]],
      ["A2", "copula", 0.3, [0.03, 0]],
    ]) {
      excel.type(cell, 0);
      await excel.settled();
      expect(excel.values("C1")).toEqual(await spreadOf(SPREADS, 1, 5, ...args));
      excel.clear(cell);
      await excel.settled();
      expect([excel.value("C1"), excel.message("C1")]).toEqual(["#VALUE!", expect.stringMatching(`^${name}: .*blank`)]);
      excel.type(cell, usual);
    }
  });

  it("leaves an option at its default, where a typed 0 sets it", async () => {
    const excel = await site.openExcel();
    const priceWith = async (options) => near(await call("BASKET.PRICE", SPREADS, 1, 5, 0.03, 0.3, options));
    excel.paste("A1", [
      ["notional", 100],
      ["coupon", null],
    ]);
    expect(await excel.evaluate("D1", "=BASKET.PRICE({80;120;95}, 1, 5, 0.03, 0.3, A1:B4)")).toEqual(
      await priceWith("notional=100"),
    );
    excel.type("B2", 0);
    await excel.settled();
    expect(excel.values("D1#")).toEqual(await priceWith("notional=100; coupon=0"));
  });

  it("is told from a typed 0 in a column, on another sheet, through a name and in a range far too long", async () => {
    const excel = await site.openExcel();
    excel.newSheet("Bob's quotes");
    excel.paste("B3", portfolio("Loading", [0.5, null, 0.6]));
    excel.defineName("Pool", "='Bob''s quotes'!$B$2:$D$3000");
    excel.newSheet("Deal");
    expect(await excel.evaluate("A1", '=BASKET.SPREAD(Pool, 1, 5, 0.03, "gaussian")')).toEqual([["#VALUE!"]]);
    expect(excel.message("A1")).toMatch(/N1.*Loading.*blank/);
    excel.type("'Bob''s quotes'!D5", 0);
    await excel.settled();
    expect(excel.values("A1")).toEqual(await spreadOf(portfolio("Loading", [0.5, 0, 0.6]), 1, 5, 0.03, "gaussian"));
  });

  it("is a gap among returns", async () => {
    const excel = await site.openExcel();
    const returns = Array.from({ length: 12 }, (_, row) => [Math.sin(row * row + 1) / 50, Math.cos(row ** 3) / 50]);
    [returns[3][0], returns[5][1]] = [null, 0];
    excel.paste("A1", returns);
    expect(await excel.evaluate("D1", "=COPULA.TAU(A1:B12)")).toEqual(near(await call("COPULA.TAU", returns)));
  });

  it("costs one round trip for a whole recalculation, and none without a 0 or a date", async () => {
    const excel = await site.openExcel();
    excel.type("A1", 0.03);
    excel.paste(
      "C1",
      [1, 2, 3].map((rank) => [`=BASKET.SPREAD({80;120;95}, ${rank}, 5, A1, 0)`]),
    );
    await excel.settled();
    expect(questions(excel)).toHaveLength(0);
    excel.type("A1", 0);
    await excel.settled();
    expect(questions(excel)).toHaveLength(1);
  });
});

describe("a workbook with 1904 dates", () => {
  it("prices a dated deal as any other does, returns its own serials, and may change its system", async () => {
    const excel = await site.openExcel({ dateSystem: 1904 });
    const expected = await call(
      "CDS.PRICE",
      240,
      "2029-12-20",
      0.03,
      "valuation=2024-11-19; columns=Annuity, Maturity",
    );
    excel.paste("A1", [["=DATE(2029, 12, 20)"], ["valuation=2024-11-19; columns=Annuity, Maturity"]]);
    for (const [dateSystem, serial] of [
      [1904, 46010],
      [1900, 47472],
    ]) {
      excel.book.dateSystem = dateSystem;
      excel.recalculate();
      const [, prices] = await excel.evaluate("C1", "=CDS.PRICE(240, A1, 0.03, A2)");
      expect(prices).toEqual([expect.closeTo(expected[1][0], 10), serial]);
    }
  });
});

describe("Excel's data types", () => {
  it("are read by their text or number", async () => {
    const excel = await site.openExcel();
    const stock = { type: "LinkedEntity", text: "ALDER PLC (XLON:ALD)", basicType: "Error", basicValue: "#VALUE!" };
    const spread = { type: "FormattedNumber", basicValue: 80, numberFormat: "0.0" };
    excel.paste("A1", [
      ["Name", "Spread"],
      [stock, spread],
    ]);
    expect(await excel.evaluate("D1", '=CDS.PRICE(A1:B2, 5, 0.03, "columns=Name, Spread")')).toEqual([
      ["Name", "Spread"],
      [stock.text, expect.closeTo(80, 8)],
    ]);
  });
});

describe("large results", () => {
  const sample = (rows, seed) => `=ROWS(COPULA.SAMPLE(0.3, ${rows}, , "dimension=10; seed=${seed}"))`;

  it("reach Excel on the web in batches under 5 MB", async () => {
    const excel = await site.openExcel({ isWeb: true });
    excel.paste(
      "A1",
      [1, 2, 3].map(() => [sample(10_000, 1)]),
    );
    await eventually(() => excel.values("A1:A3").flat()).toEqual([10_000, 10_000, 10_000]);
    expect(excel.resultBatches.reduce((sum, { bytes }) => sum + bytes, 0)).toBeGreaterThan(5e6);
  });

  it.each([true, false])("are refused on the web alone if one cannot fit (web: %s)", async (isWeb) => {
    const excel = await site.openExcel({ isWeb });
    const names = Array.from({ length: 180 }, (_, row) => [String(row).padEnd(30_000, "x"), 80]);
    excel.paste("A1", [["Name", "Spread"], ...names]);
    const spill = await excel.evaluate("D1", "=CDS.PRICE(A1:B181, 5, 0.03)");
    expect([spill.length, excel.message("D1")]).toEqual(
      isWeb ? [1, expect.stringContaining("at most 5 MB")] : [181, undefined],
    );
  });
});

describe("a value preview", () => {
  /** Runs in the page. The library in the package is older than previews, so its invocations get the flag here. */
  function markPreviews() {
    Object.defineProperty(Object.prototype, "isInValuePreview", {
      get() {
        return this.address?.startsWith("Preview!");
      },
    });
  }

  it("shows what is known already, and does not wait for a simulation", async () => {
    const excel = await site.openExcel({ prepare: (page) => page.addInitScript(markPreviews) });
    const quick = "=BASKET.SPREAD({80;120;95}, 1, 5, 0.03, 0.3)";
    const spread = await excel.evaluate("A1", quick);
    excel.newSheet("Preview");
    expect(await excel.evaluate("A1", quick)).toEqual(spread);
    expect(await excel.evaluate("A2", quick.replace(")", ', "method=montecarlo; paths=1e9")'))).toEqual([["#N/A"]]);
    expect(excel.message("A2")).toBe("Enter the formula to calculate it.");
  });
});
