import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { gaussian, trancheSpread } from "../pricing/enumeration.js";
import { rowsOf, sum } from "../pricing/support.js";
import { ramp } from "../simulation/support.js";
import { DATED, hazardsOf, INDEX, POOL, SKEW, SURFACE, value, keyed, near, quotesUnder } from "./support.js";

describe("CDS.INDEX", () => {
  const QUOTES = [
    ["Tenor", "Spread", "Coupon"],
    ["7Y", 140, 100],
    ["2Y", 80, 100],
    ["5Y", 121, 500],
  ];

  it.each(["", DATED])("gives curves whose mean upfront is the index's at every maturity, with %j", async (options) => {
    const curves = await call("CDS.INDEX", INDEX, QUOTES, 0.03, options);
    for (const [tenor, spread, coupon] of QUOTES.slice(1)) {
      const upfronts = (names) => rowsOf("CDS.PRICE", names, tenor, 0.03, `${options}; coupon=${coupon}`);
      expect(sum((await upfronts(curves)).map(({ Upfront }) => Upfront)) / 60).toBeCloseTo(
        (await upfronts(spread))[0].Upfront,
        10,
      );
    }
  });

  it("takes an upfront for the spread that it converts to, and a date for its tenor", async () => {
    const [{ Upfront, Maturity }] = await rowsOf("CDS.PRICE", 121, "5Y", 0.03, `${DATED}; coupon=100`);
    const [basis] = await rowsOf(
      "CDS.INDEX",
      INDEX,
      [
        ["Maturity", "Upfront"],
        [Maturity, Upfront],
      ],
      0.03,
      `${DATED}; show=basis`,
    );
    const [plain] = await rowsOf(
      "CDS.INDEX",
      INDEX,
      [
        ["Tenor", "Spread"],
        ["5Y", 121],
      ],
      0.03,
      `${DATED}; show=basis`,
    );
    expect(basis).toEqual({
      ...plain,
      Quoted: near(121, 1e-9),
      Basis: near(plain.Basis, 1e-7),
      Factor: near(plain.Factor, 1e-9),
    });
  });

  it("keeps the columns that say nothing of credit", async () => {
    const names = INDEX.map((row, i) => [...row, ...(i ? ["Banks", "BBB", i % 2] : ["Sector", "Rating", "Core"])]);
    expect((await rowsOf("CDS.INDEX", names, QUOTES, 0.03))[0]).toMatchObject({
      Name: "N0",
      Sector: "Banks",
      Rating: "BBB",
      Core: 1,
    });
  });

  it.each([
    [
      [
        ["5Y", 120],
        [5, 125],
      ],
      /row 2: the maturity 5Y is there twice/,
    ],
    [
      [
        ["3Y", 300],
        ["5Y", 20],
      ],
      /row 2: the quote at 5Y is so low/,
    ],
    [
      [
        ["3Y", 100],
        ["5Y", 0.012],
      ],
      /5Y, Spread: found 0.012/,
    ],
  ])("refuses the quotes %j", (rows, message) =>
    expect(call("CDS.INDEX", INDEX, [["Tenor", "Spread"], ...rows], 0.03)).rejects.toThrow(message),
  );
});

describe("a surface", () => {
  const between = [
    ["Detach", "Correlation"],
    [0.03, 0.26],
    [0.07, 0.39],
    [0.15, 0.575],
  ];
  const price = (maturity, copula, options) => value("CDO.TRANCHE", POOL, 0.05, 0.1, maturity, 0.03, copula, options);
  const quotes = async (options) => {
    const rows = await Promise.all(
      [7, 3].map(async (years) =>
        (await quotesUnder(POOL, SURFACE, years, options)).map((row) => [`${years}Y`, ...row]),
      ),
    );
    return [["Tenor", "Attach", "Detach", "Spread"], ...rows.flat()];
  };

  it("is linear in maturity and flat outside, in rows or as a grid", async () => {
    const grid = [
      [null, "3Y", "7Y"],
      [0.03, 0.3, 0.22],
      [0.07, 0.42, 0.36],
      [0.15, 0.6, 0.55],
    ];
    for (const surface of [SURFACE, grid, grid.with(0, ["Detach", 3, 7])])
      expect(await price(5, surface)).toBeCloseTo(await price(5, between), 9);
    expect(await price(10, SURFACE)).toBe(await price(10, [SURFACE[0], ...SURFACE.slice(4)]));
  });

  it.each(["", DATED])("is found again from its own quotes, with %j", async (options) => {
    const surface = await call("CDO.SURFACE", POOL, await quotes(options), 0.03, options);
    expect(surface.slice(1).map(([, , rho]) => rho)).toEqual(
      SURFACE.slice(1).map(([, , rho]) => expect.closeTo(rho, 5)),
    );
    expect(await price(5, surface, options)).toBeCloseTo(await price(5, SURFACE, options), 2);
    const residuals = await rowsOf("CDO.SURFACE", POOL, await quotes(options), 0.03, `${options}; show=residuals`);
    expect(Math.max(...residuals.map(({ Difference }) => Math.abs(Difference)))).toBeLessThan(0.01);
  });

  it("is followed by a grid's maturities, and by the slope in maturity", async () => {
    const grid = await call(
      "CDO.GRID",
      POOL,
      0.05,
      0.1,
      5,
      0.03,
      SURFACE,
      [["maturity"], [4], [6]],
      [["recovery", 0.4]],
    );
    expect(grid.flat()).toEqual([near(await price(4, SURFACE), 1e-6), near(await price(6, SURFACE), 1e-6)]);
    const pv = async (years) =>
      (await rowsOf("CDO.PRICE", POOL, 0.05, 0.1, years, 0.03, SURFACE, "coupon=100; tolerance=1e-5"))[0].PV;
    const greeks = await keyed("CDO.GREEKS", POOL, 0.05, 0.1, 5.1, 0.03, SURFACE, "coupon=100");
    expect(greeks.MaturityDelta).toEqual(near(((await pv(5.11)) - (await pv(5.09))) / 0.02, 1e-3));
  });

  it("names the row of a gap, of a tranche twice, and of a quote out of reach", async () => {
    const good = await quotes("");
    const fit = (table) => call("CDO.SURFACE", POOL, table, 0.03);
    await expect(fit(good.toSpliced(2, 1))).rejects.toThrow(
      /row 2: the tranche from 7% to 15% at 7Y attaches where no other/,
    );
    await expect(fit([...good, good[4].with(0, 3)])).rejects.toThrow(/row 7: .* at 3Y is there twice/);
    await expect(fit(good.with(4, good[4].with(3, 9000)))).rejects.toMatchObject({ kind: "no-solution", row: 4 });
  });
});

describe("CDO.MAP", () => {
  const BESPOKE = hazardsOf(30, 0.01, 0.06);
  const baseLoss = async (names, detach, rho) =>
    detach * (await rowsOf("CDO.PRICE", names, 0, detach, 5, 0.03, rho))[0].ExpectedLoss;

  it("keeps each base tranche's share of the expected loss", async () => {
    const mapped = await rowsOf("CDO.MAP", BESPOKE, POOL, SKEW, 5, 0.03);
    for (const [k, { Detach, Correlation }] of mapped.entries()) {
      const share = async (names, detach) =>
        (await baseLoss(names, detach, Correlation)) / (await baseLoss(names, 1, Correlation));
      expect([Correlation, await share(BESPOKE, Detach)]).toEqual([
        SKEW[k + 1][1],
        near(await share(POOL, SKEW[k + 1][0]), 1e-6),
      ]);
    }
  });

  it("leaves out a point that no loss can pass", async () => {
    const mapped = await rowsOf("CDO.MAP", hazardsOf(30, 0.1, 0.15), POOL, SKEW, 5, 0.03, "mapping=atm");
    expect(mapped.map(({ Correlation }) => Correlation)).toEqual([0.26, 0.39]);
  });

  it("scales only the index by index=, and says which table is at fault", async () => {
    const scaled = await call(
      "CDS.INDEX",
      POOL,
      [
        ["Tenor", "Spread"],
        ["5Y", 150],
      ],
      0.03,
    );
    const [byOption, byTable] = await Promise.all([
      rowsOf("CDO.MAP", BESPOKE, POOL, SKEW, 5, 0.03, "index=150"),
      rowsOf("CDO.MAP", BESPOKE, scaled, SKEW, 5, 0.03),
    ]);
    expect(byOption[1].Detach).toBeCloseTo(byTable[1].Detach, 9);
    await expect(call("CDO.MAP", BESPOKE, POOL.with(2, ["x"]), SKEW, 5, 0.03)).rejects.toThrow(/^index, row 2/);
    await expect(call("CDO.MAP", BESPOKE, POOL, 0.3, 5, 0.03)).rejects.toThrow(/^skew: found a copula/);
  });
});

describe("CDO.CHECK", () => {
  it("gives the spreads of counting every subset, and no arbitrage under one copula", async () => {
    const names = ramp(8, 0.01, 0.05).map((Hazard) => ({ Hazard, Recovery: 0.4, Notional: 1 }));
    const slices = await rowsOf("CDO.CHECK", hazardsOf(8, 0.01, 0.05), 5, 0.03, 0.36, "step=0.04; to=0.1");
    const terms = { maturity: 5, rate: 0.03, model: gaussian(0.6) };
    expect(slices).toMatchObject(
      [
        [0, 0.04],
        [0.04, 0.08],
        [0.08, 0.1],
      ].map(([Attach, Detach]) => ({
        Attach,
        Detach,
        Spread: expect.closeTo(trancheSpread(names, Attach, Detach, terms), 2),
        Arbitrage: false,
      })),
    );
  });

  it("marks a slice that pricing refuses, and the one that loses more than it", async () => {
    const kinked = [SKEW[0], [0.03, 0.2], [0.07, 0.3], [0.1, 0.6]];
    await expect(call("CDO.TRANCHE", POOL, 0.08, 0.1, 5, 0.03, kinked)).rejects.toThrow(/arbitrage/);
    const slices = await rowsOf("CDO.CHECK", POOL, 5, 0.03, kinked, "step=0.02; to=0.12");
    expect(slices.map(({ Arbitrage }) => Arbitrage)).toEqual([false, false, false, false, true, true]);
  });
});

describe("a tranche's hedges", () => {
  it.each([
    [SKEW, ""],
    ["t(rho=0.3, nu=5)", DATED],
  ])("CDO.DELTA is the ratio of the changes as hazards are scaled", async (copula, dated) => {
    const values = async (factor) => {
      const names = hazardsOf(50, 0.004, 0.03, factor);
      const index = sum((await rowsOf("CDS.PRICE", names, 5, 0.03, `${dated}; coupon=500`)).map(({ PV }) => PV)) / 50;
      return [
        index,
        ...(
          await rowsOf(
            "CDO.PRICE",
            names,
            [0, 0.07],
            [0.03, 0.15],
            5,
            0.03,
            copula,
            `${dated}; coupon=100; tolerance=1e-5`,
          )
        ).map(({ PV }) => PV),
      ];
    };
    const [up, down] = [await values(1.002), await values(0.998)];
    const deltas = await call(
      "CDO.DELTA",
      POOL,
      [0, 0.07],
      [0.03, 0.15],
      5,
      0.03,
      copula,
      `${dated}; coupon=100; index_coupon=500`,
    );
    expect(deltas.flat()).toEqual([1, 2].map((k) => near((up[k] - down[k]) / (up[0] - down[0]), 2e-4)));
  });

  it("by=detach adds up to Correlation01, and simulation agrees", async () => {
    const args = [POOL, 0.05, 0.07, 5, 0.03, SKEW];
    const points = (await rowsOf("CDO.RISK", ...args, "coupon=100; by=detach")).map(
      ({ Correlation01 }) => Correlation01,
    );
    expect([sum(points), points[2]]).toEqual([
      near((await keyed("CDO.GREEKS", ...args, "coupon=100")).Correlation01, 1e-4),
      0,
    ]);
    const simulated = await rowsOf("CDO.RISK", ...args, "coupon=100; by=detach; method=montecarlo");
    expect(simulated[0].Correlation01).toEqual(near(points[0], 0.1));
  });

  it("per=outstanding restates prices, risks and quotes for what is left", async () => {
    const seasoned = [["Hazard", "Defaulted"], ...ramp(40, 0.004, 0.03).map((hazard, i) => [hazard, i === 0])];
    const args = [seasoned, 0, 0.03, 5, 0.03];
    const [[whole], [left]] = await Promise.all(
      ["", "per=outstanding"].map((per) => rowsOf("CDO.PRICE", ...args, 0.3, `coupon=500; ${per}`)),
    );
    expect(left).toMatchObject({
      Spread: whole.Spread,
      Upfront: near(2 * whole.Upfront, 1e-12),
      Annuity: near(2 * whole.Annuity, 1e-12),
    });
    const greeks = await Promise.all(
      ["", "per=outstanding"].map((per) => keyed("CDO.GREEKS", ...args, 0.3, `coupon=500; ${per}`)),
    );
    expect(greeks[1]).toMatchObject({ PV: near(left.PV, 1e-9), CS01: near(2 * greeks[0].CS01, 1e-9) });
    const quotes = [
      ["Attach", "Detach", "Coupon", "Upfront"],
      [0, 0.03, 500, left.Upfront],
    ];
    expect((await rowsOf("CDO.BASECORR", seasoned, quotes, 5, 0.03, "per=outstanding"))[0].Correlation).toBeCloseTo(
      0.3,
      5,
    );
    expect(await value("CDO.IMPLIED", ...args, "gaussian", left.Upfront, "coupon=500; per=outstanding")).toBeCloseTo(
      0.3,
      5,
    );
  });
});
