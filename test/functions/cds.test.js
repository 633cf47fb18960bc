import { afterEach, describe, expect, it, vi } from "vitest";
import { parseDate } from "../../src/cells/dates";
import { NO_OPTIONS } from "../../src/cells/options";
import { readRates } from "../../src/cells/market/rates";
import { accumulatedRate } from "../../src/engine/market/curve";
import { isda } from "../engine/market/support";
import { call } from "../support/call";
import { ADD_IN, MARKIT, ROLLS } from "./cds-figures";

const records = ([headers, ...rows]) => rows.map((row) => Object.fromEntries(headers.map((key, j) => [key, row[j]])));
const prices = async (...args) => records(await call("CDS.PRICE", ...args));
const price = async (...args) => (await prices(...args))[0];
const expectWithin = (got, want, relative) => expect(Math.abs(got / want - 1)).toBeLessThan(relative);

describe("CDS.PRICE under the ISDA standard model", () => {
  afterEach(() => vi.unstubAllEnvs());

  it.each(MARKIT.upfronts)("gives Markit's upfronts to %s", async (maturity, upfronts) => {
    const curve = await call("CDS.DISCOUNT", MARKIT.usd2009, "2009-05-21", "type=libor");
    const names = [
      ["Spread", "Recovery"],
      [10, 0.2],
      [10, 0.4],
      [1000, 0.2],
      [1000, 0.4],
    ];
    const rows = await prices(names, maturity, curve, "valuation=2009-05-21; coupon=100; notional=1e7");
    rows.forEach(({ PV }, row) => expectWithin(PV, upfronts[row], 1e-7));
  });

  it("gives Markit's value on negative euro rates", async () => {
    const curve = await call("CDS.DISCOUNT", MARKIT.eur2021, "2021-07-26", "type=libor; currency=EUR");
    const { PV, Accrued, Cash } = await price(67.13, "5Y", curve, "valuation=2021-07-26; coupon=100; notional=1e6");
    // Markit's figure is the value on the trade date, three days before settlement.
    expectWithin(PV * Math.exp((-curve[1][1] * 3) / 365), -16070.7, 1e-5);
    expect(Accrued).toBeCloseTo(1000, 9);
    expect(Cash).toBeCloseTo(PV - 1000, 9);
  });

  it("turns an upfront into the ISDA add-in's quoted spread", async () => {
    const curve = [["Days", "Rate"], ...ADD_IN.zeroRates2008];
    const { Spread } = await price(
      [
        ["Upfront", "Coupon"],
        [0.007, 100],
      ],
      "2015-12-20",
      curve,
      "valuation=2008-09-19",
    );
    expect(Spread).toBeCloseTo(111.12592882846, 8);
  });

  it.each(MARKIT.accrued)("rebates Markit's accrued on %s", async (date, accrued) => {
    const { Accrued } = await price(100, "2014-06-20", 0.02, `valuation=${date}; coupon=100; notional=1e7`);
    expect(Accrued).toBeCloseTo(accrued, 2);
  });

  it.each(ROLLS)("rolls as ISDA does on %s", async (date, start, short, long) => {
    for (const [tenor, end] of [
      ["3M", short],
      [5, long],
    ]) {
      const { Start, Maturity, Spread } = await price(100, tenor, 0.02, `valuation=${date}`);
      expect([Start, Maturity]).toEqual([parseDate(start), parseDate(end)]);
      expect(Spread).toBeCloseTo(100, 9);
    }
  });

  it("gives QuantLib 1.29's upfront on a leap day, in every time zone", async () => {
    for (const [notional, zone] of ["UTC", "Pacific/Kiritimati", "America/Sao_Paulo", "Pacific/Pago_Pago"].entries()) {
      vi.stubEnv("TZ", zone);
      // Another notional keeps the answer from coming out of the cache.
      const row = await price(
        310,
        "10Y",
        0.045,
        `valuation=29-Feb-2024; coupon=500; recovery=0.3; notional=${notional + 1}`,
      );
      expect(Math.abs(row.Upfront + 0.125096811)).toBeLessThan(5e-6);
      expect([row.Start, row.Maturity]).toEqual([45280, 48933]);
    }
  });

  it("gives QuantLib 1.29's figures for the worked example of the conventions page", async () => {
    const row = await price(240, "5Y", 0.025, "valuation=2009-06-19; coupon=100; notional=1e7");
    expect(row.Upfront).toBeCloseTo(0.0604200186, 9);
    expect(row.Accrued).toBeCloseTo(25555.56, 2);
  });

  it("counts every day once in a contract that ends off the quarterly dates", async () => {
    for (const frequency of [1, 2, 4, 12]) {
      const { Annuity } = await price(
        [["Hazard"], ["0%"]],
        "2026-02-07",
        0,
        `valuation=2024-11-19; frequency=${frequency}`,
      );
      expect(Annuity).toBeCloseTo((parseDate("2026-02-07") - parseDate("2024-11-19")) / 360, 13);
    }
  });

  it("takes a plain PD for one year, and PD 1Y to the standard maturity", async () => {
    const survival = async (header, end) =>
      (await price([[header], [0.05]], end, 0.02, "valuation=2025-03-21")).Survival;
    expect(await survival("PD", "2026-03-21")).toBeCloseTo(0.95, 14);
    expect(await survival("PD 1Y", "2026-06-20")).toBeCloseTo(0.95, 14);
  });
});

describe("CDS.PRICE without dates", () => {
  it("gives the closed forms of a flat hazard and rate", async () => {
    const row = await price([["Hazard"], [0.02]], 5, 0.03, "accrual=FALSE; coupon=100; upfront=1%; notional=200");
    const protection = ((0.6 * 0.02) / 0.05) * -Math.expm1(-0.25);
    const annuity = (0.25 * -Math.expm1(-0.25)) / Math.expm1(0.0125);
    expect(row.Protection).toBeCloseTo(protection, 14);
    expect(row.Annuity).toBeCloseTo(annuity, 13);
    expect(row.PV).toBeCloseTo(200 * (protection - 0.01 * annuity - 0.01), 12);
    expect(row).toMatchObject({ Accrued: 0, Start: 0, Maturity: 5 });
  });

  it("leaves a defaulted name's row empty", async () => {
    const table = await call(
      "CDS.PRICE",
      [
        ["Name", "Spread", "Defaulted"],
        ["Alder", null, true],
      ],
      5,
      0.03,
    );
    expect(table).toEqual([
      ["Name", "Spread", "Upfront", "PV", "Protection", "Annuity", "Accrued", "Cash", "Start", "Maturity", "Survival"],
      ["Alder", "", "", "", "", "", "", "", "", "", 0],
    ]);
  });

  it("scales like names to the index's quote", async () => {
    for (const { Spread } of await prices([[80], [80]], 5, 0.03, "index=95; recovery=0.3"))
      expect(Spread).toBeCloseTo(95, 9);
  });

  it.each([
    [48202, "", /maturity: found 48202, which is a date.*valuation=/],
    [0, "", /maturity: found 0/],
    [101, "", /up to 100/],
    [[[3], [5]], "", /maturity: found 2 values/],
    ["2020-06-20", "valuation=2024-11-19", /after the valuation date, 2024-11-19/],
    ["7M", "valuation=2024-11-19", /maturity "7M": no standard CDS/],
    ["0M", "valuation=2016-06-20", /ended on 2016-06-20/],
    ["06/12/2029", "valuation=2024-11-19", /Write 2029-12-06 or 2029-06-12/],
    [5, "valuation=2024-11-19; frequency=5", /frequency: found 5/],
    [5, "index=0.0055", /index.*basis points/],
    [5, "index_coupon=500", /Add index=/],
  ])("refuses the maturity %j with options %j", async (maturity, options, message) => {
    await expect(call("CDS.PRICE", 100, maturity, 0.03, options)).rejects.toThrow(message);
  });
});

describe("CDS.CURVE", () => {
  const names = [
    ["Name", "6M", "2Y", "5Y", "Recovery", "Notional", "Loading", "Defaulted"],
    ["Alder", 30, null, 90, "0%", 2, 0.5, false],
    ["Birch", 200, 260, null, 0.25, 1, 0.3, false],
    ["Cedar", null, null, null, 0.1, 1, 0.4, true],
  ];

  it.each(["", "valuation=2025-01-10", "index=150"])(
    "gives a portfolio that prices as its quotes do, with %j",
    async (options) => {
      const direct = await prices(names, 7, 0.03, options.replace("index=150", ""));
      const quoted = await prices(names, 5, 0.03, options);
      for (const show of ["hazard", "survival"]) {
        const curves = await call("CDS.CURVE", names, 0.03, `show=${show}; ${options}`);
        const [years, want] = options.startsWith("index") ? [5, quoted] : [7, direct];
        const got = await prices(curves, years, 0.03, options.replace("index=150", ""));
        for (const row of [0, 1]) expect(got[row].Spread).toBeCloseTo(want[row].Spread, 9);
      }
    },
  );

  it("keeps the portfolio's other terms", async () => {
    const table = await call("CDS.CURVE", names, 0.03);
    expect(table[0]).toEqual([
      "Name",
      "Hazard 6M",
      "Hazard 2Y",
      "Hazard 5Y",
      "Recovery",
      "Notional",
      "Loading",
      "Defaulted",
    ]);
    expect(table[3]).toEqual(["Cedar", "", "", "", 0.1, 1, 0.4, true]);
  });

  it("refuses spreads at more tenors than the limit", async () => {
    const tenors = Array.from({ length: 61 }, (_, quarter) => `${3 * (quarter + 1)}M`);
    await expect(call("CDS.CURVE", [tenors, tenors.map(() => 100)], 0.03)).rejects.toThrow(/more than 60 tenors/);
  });

  it("takes a bare spread for five years", async () => {
    expect(await call("CDS.CURVE", 120, 0)).toEqual([
      ["Hazard 5Y", "Recovery"],
      [expect.closeTo(0.02, 15), 0.4],
    ]);
  });

  it("finds the hazard above 1 that an independent quadrature gives", async () => {
    const table = await call(
      "CDS.CURVE",
      [
        ["Recovery", "6M", "1Y", "2Y", "3Y"],
        [0.6, 1200, 1750, 2450, 2800],
      ],
      0.02,
    );
    expect(records(table)[0]["Hazard 3Y"]).toBeCloseTo(1.6574795375, 8);
  });
});

describe("CDS.DISCOUNT", () => {
  it("gives the ISDA add-in's zero rates from the spot date", async () => {
    const table = await call("CDS.DISCOUNT", ADD_IN.usd2013, "2013-05-29", "type=libor");
    const forwards = readRates(table, isda("2013-05-29"), NO_OPTIONS);
    for (const [days, zeroRate] of ADD_IN.zeroRates2013) {
      const fromSpot = accumulatedRate(forwards, (days + 2) / 365) - accumulatedRate(forwards, 2 / 365);
      // The tolerance is the one published with the figures.
      expect(Math.abs(fromSpot / (days / 365) - zeroRate)).toBeLessThan(1e-10);
    }
  });

  it("puts overnight indexed swaps at par, paying yearly on ACT/360", async () => {
    const quotes = [
      ["Tenor", "Rate (%)", "Type"],
      ["2Y", 4, "OIS"],
      ["1W", 4.6, "ois"],
      ["1Y", 4.3, "ois"],
    ];
    const [, week, first, second] = await call("CDS.DISCOUNT", quotes, "2024-11-19");
    expect([week[0], first[0], second[0]]).toEqual(
      ["2024-11-28", "2025-11-21", "2026-11-23"].map((date) => parseDate(date)),
    );
    const discount = ([day, rate]) => Math.exp((-rate * (day - 45615)) / 365);
    const spot = discount([45617, week[1]]);
    expect(spot / discount(week)).toBeCloseTo(1 + (0.046 * 7) / 360, 14);
    expect(spot / discount(first)).toBeCloseTo(1 + (0.043 * 365) / 360, 14);
    expect(discount(second) + (0.04 * (365 * discount(first) + 367 * discount(second))) / 360).toBeCloseTo(spot, 14);
  });

  it.each([
    [[["1Y", 0.04]], "", /instruments at 1Y.*type=ois or type=libor/],
    [
      [
        ["Tenor", "Rate", "Type"],
        ["1Y", 0.04, "future"],
      ],
      "",
      /"future". Write deposit, swap or ois/,
    ],
    [[["1Y", 4.2]], "type=ois", /rates=percent/],
    [
      [
        ["12M", 0.04],
        ["1Y", 0.041],
      ],
      "type=libor",
      /both 4% and 4.1%/,
    ],
    [
      [
        ["29Y", 0.01],
        ["30Y", 0.2],
      ],
      "type=libor",
      /instruments at 30Y: no forward rate/,
    ],
    [[["2025-06-20", 0.04]], "type=ois", /Write a tenor/],
  ])("refuses %j with options %j", async (instruments, options, message) => {
    await expect(call("CDS.DISCOUNT", instruments, "2024-11-19", options)).rejects.toThrow(message);
  });
});
