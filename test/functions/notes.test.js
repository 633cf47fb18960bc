import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { rowsOf, sum } from "./pricing/support.js";
import { byHazard, ramp } from "./simulation/support.js";

const POOL = byHazard(ramp(20, 0.005, 0.035));
const SAFE = byHazard([1e-13]);
const ISSUED = "valuation=2025-03-10; issue=2024-11-19";
const value = async (...args) => (await call(...args))[0][0];
const yearsTo = (date) => (Date.parse(date) - Date.parse("2025-03-10")) / 864e5 / 365;
const serial = (date) => Date.parse(date) / 864e5 + 25569;

describe("a note with an issue date", () => {
  it("counts its dates back from maturity, starts at issue, and pays on weekdays", async () => {
    const flows = await rowsOf(
      "BASKET.CLN",
      SAFE,
      1,
      "2026-08-15",
      0.03,
      0,
      0.06,
      "valuation=2025-03-10; issue=2025-03-05; frequency=2; show=flows",
    );
    const dates = ["2025-08-15", "2026-02-16", "2026-08-17"];
    const amounts = [(6 * 160) / 360, 3, 103];
    expect(flows.map(({ Date }) => Date)).toEqual(dates.map(serial));
    expect(flows.map(({ PV }) => PV)).toEqual(
      dates.map((date, k) => expect.closeTo(amounts[k] * Math.exp(-0.03 * yearsTo(date)), 8)),
    );
  });

  it("runs a tenor from issue, and counts days as it is told", async () => {
    const [first, ...later] = await rowsOf(
      "BASKET.CLN",
      SAFE,
      1,
      "1Y",
      0.03,
      0,
      0.06,
      `${ISSUED}; day_count=ACT/365F; show=flows`,
    );
    expect([first.Interest, later.at(-1).Date]).toEqual([expect.closeTo((6 * 89) / 365, 9), serial("2025-11-19")]);
  });

  it("floats at par from its next date, after the fixing", async () => {
    const price = await value(
      "BASKET.CLN",
      SAFE,
      1,
      "1Y",
      [
        ["Tenor", "Rate"],
        ["3M", 0.02],
        ["2Y", 0.05],
      ],
      0,
      0,
      `${ISSUED}; floating=TRUE; fixing=4.5%`,
    );
    expect(price).toBeCloseTo(100 * (1 + (0.045 * 89) / 360) * Math.exp(-0.02 * yearsTo("2025-05-19")), 8);
  });

  it.each([
    [`${ISSUED}; floating=TRUE`, /fixing: the first period has begun/],
    ["issue=2024-11-19", /needs valuation=/],
    ["day_count=ACT/360", /Add issue=/],
    [`${ISSUED}; fixing=4%`, /a fixed rate has none/],
    ["funding=0.008", /Write basis points/],
    ["valuation=2031-01-10; issue=2024-11-19", /after the valuation date/],
  ])("refuses %s", (options, message) =>
    expect(call("CDO.CLN", POOL, 0.05, 0.15, "5Y", 0.03, 0.3, 0.06, options)).rejects.toThrow(message),
  );
});

describe("CDO.CLN", () => {
  it("on a whole pool that amortises is the mean of the names' own notes", async () => {
    const options = `${ISSUED}; funding=60`;
    const singles = await Promise.all(
      POOL.slice(1).map((row) => value("BASKET.CLN", [POOL[0], row], 1, "5Y", 0.03, 0, 0.06, options)),
    );
    expect(await value("CDO.CLN", POOL, 0, 1, "5Y", 0.03, 0.3, 0.06, options)).toBeCloseTo(sum(singles) / 20, 4);
  });

  it("follows from the swap's legs", async () => {
    const [{ Annuity, ExpectedLoss }] = await rowsOf("CDO.PRICE", POOL, 0.05, 0.15, 5, 0.038, 0.3, "accrual=FALSE");
    expect(await value("CDO.CLN", POOL, 0.05, 0.15, 5, 0.03, 0.3, 0.07, "funding=80")).toBeCloseTo(
      100 * (0.07 * Annuity + (1 - ExpectedLoss) * Math.exp(-0.19)),
      4,
    );
  });

  it("discounts at the issuer's spread, but builds curves without it", async () => {
    const quoted = [
      ["Name", "1Y", "5Y"],
      ["A", 100, 400],
      ["B", 300, 200],
    ];
    const price = (names) => value("CDO.CLN", names, 0, 0.3, 5, 0.03, 0.3, 0.07, "funding=500");
    expect(await price(quoted)).toBeCloseTo(await price(await call("CDS.CURVE", quoted, 0.03)), 9);
  });

  const TERMS = [
    "",
    `${ISSUED}; funding=80`,
    `${ISSUED}; floating=TRUE; fixing=3%; funding=50`,
    "valuation=2025-03-10",
  ];

  it.each(TERMS)(
    "has flows that add up, a coupon that gives its price, and a simulation that agrees, with %j",
    async (options) => {
      const args = [POOL, 0.1, 0.9, "5Y", 0.03, 0.3];
      const price = await value("CDO.CLN", ...args, 0.04, options);
      const flows = await rowsOf("CDO.CLN", ...args, 0.04, `${options}; show=flows`);
      expect(sum(flows.map(({ PV }) => PV))).toBeCloseTo(price, 4);
      const [{ ExpectedLoss }] = await rowsOf(
        "CDO.PRICE",
        POOL,
        0.1,
        0.9,
        options.includes("issue") ? "2029-11-19" : "5Y",
        0.03,
        0.3,
        options.split(";")[0],
      );
      expect(sum(flows.map(({ Principal }) => Principal))).toBeCloseTo(100 * (1 - ExpectedLoss), 4);
      expect(await value("CDO.COUPON", ...args, price, options)).toBeCloseTo(0.04, 6);
      expect(await value("CDO.CLN", ...args, 0.04, `${options}; method=montecarlo`)).toBeCloseTo(price, 1);
    },
  );

  it.each(TERMS)("has the risks that repricing gives, with %j", async (options) => {
    const spreads = ramp(12, 60, 300);
    const price = (shift, rate) =>
      value(
        "CDO.CLN",
        spreads.map((spread) => spread + shift),
        0.05,
        0.95,
        "5Y",
        rate,
        0.3,
        0.04,
        `${options}; tolerance=1e-5`,
      );
    const greeks = Object.fromEntries(
      await call("CDO.GREEKS", spreads, 0.05, 0.95, "5Y", 0.03, 0.3, `${options}; interest=4%`),
    );
    expect(greeks).toMatchObject({
      PV: expect.closeTo(await price(0, 0.03), 4),
      CS01: expect.closeTo(((await price(1, 0.03)) - (await price(-1, 0.03))) / 2, 5),
      Rate01: expect.closeTo(((await price(0, 0.0301)) - (await price(0, 0.0299))) / 2, 5),
    });
  });
});

it("BASKET.COUPON solves for par unless told, for each rank", async () => {
  const coupons = await call("BASKET.COUPON", [80, 120, 95], "all", 5, 0.03, 0.3, "funding=40");
  for (const [k, [coupon]] of coupons.entries())
    expect(await value("BASKET.CLN", [80, 120, 95], k + 1, 5, 0.03, 0.3, coupon, "funding=40")).toBeCloseTo(100, 5);
  await expect(call("BASKET.COUPON", [80, 120, 95], 1, 5, 0.03, 0.3, 0.985)).rejects.toThrow(/per 100/);
});
