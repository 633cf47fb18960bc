import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { call } from "../../support/call.js";
import { basketSpread, gaussian, trancheSpread } from "./enumeration.js";
import { column, rowsOf, sum, tableOf } from "./support.js";

const alike = (count, Hazard = 0.01) => tableOf(Array.from({ length: count }, () => ({ Hazard })));
const spreads = async (...args) => (await call(...args)).flat();

const MIXED = [
  { Hazard: 0.02, Loading: 0.6, Recovery: 0.25, Notional: 3 },
  { Hazard: 0.05, Loading: -0.3, Recovery: 0.4137, Notional: Math.SQRT2 },
  { Hazard: 0.008, Loading: 0.75, Recovery: 0.55, Notional: 2 },
  { Hazard: 0.03, Loading: 0.4, Recovery: 0.1, Notional: 1 },
];

describe.each([
  ["simd", 0.03],
  ["scalar", 0.04],
])("with the %s kernels", (build, rate) => {
  beforeAll(() => loadKernels(build));
  afterAll(() => loadKernels("simd"));
  const total = sum(MIXED.map(({ Notional }) => Notional));
  const lossOf = (set) => sum(set.map(({ Notional, Recovery }) => Notional * (1 - Recovery))) / total;
  const terms = { maturity: 3, rate, model: gaussian(MIXED.map(({ Loading }) => Loading)) };

  it.each(["quadrature", "fft"])("%s agrees with enumeration for ranks and layers", async (method) => {
    const equal = MIXED.map((name) => ({ ...name, Recovery: 0.4, Notional: 1 }));
    for (const names of [equal, MIXED]) {
      for (const ranks of [[1], [3], [2, 4]]) {
        const [found] = await spreads(
          "BASKET.SPREAD",
          tableOf(names),
          ranks.join(".."),
          3,
          rate,
          "gaussian",
          `method=${method}`,
        );
        expect(found).toBeCloseTo(basketSpread(names, ranks, terms), 2);
      }
    }
  });

  it.each(["quadrature", "fft"])("%s agrees with enumeration for a tranche that amortises", async (method) => {
    const [found] = await spreads(
      "CDO.TRANCHE",
      tableOf(MIXED),
      0.1,
      0.8,
      3,
      rate,
      "gaussian",
      `amortise=TRUE; method=${method}`,
    );
    expect(found).toBeCloseTo(trancheSpread(MIXED, 0.1, 0.8, { ...terms, amortise: true }), 2);
  });

  it("pays the loss of whichever independent name is first", async () => {
    const hazard = sum(MIXED.map(({ Hazard }) => Hazard));
    const payment = sum(MIXED.map((name) => name.Hazard * 4 * lossOf([name]))) / hazard;
    const [{ Protection }] = await rowsOf("BASKET.PRICE", tableOf(MIXED), 1, 5, rate, "independent");
    expect(Protection).toBeCloseTo((payment * hazard * -Math.expm1(-5 * (hazard + rate))) / (hazard + rate), 7);
  });

  it("tables a heavy-tailed link", async () => {
    expect((await spreads("BASKET.SPREAD", 90, 1, 5, rate, "double-t(rho=0.4, nu=3)"))[0]).toBeCloseTo(90, 2);
  });
});

describe("published figures", () => {
  // Hull and White (2004), as QuantLib's tests give them. They are whole basis points, on a dated schedule.
  const expectPublished = (found, published, slack) =>
    published.forEach((spread, k) => expect(Math.abs(found[k] - spread)).toBeLessThanOrEqual(slack + 0.015 * spread));

  it.each([
    [0, [603, 98, 12, 1, 0]],
    [0.3, [440, 139, 53, 21, 8, 3, 1]],
    [0.6, [293, 137, 79, 49, 31, 19, 12, 7, 3, 1]],
    ["double-t(rho=0.3, nu=5)", [455, 116, 44, 22, 13, 8, 5, 4, 2, 1]],
    ["double-t(rho=0.3, nu_factor=5)", [419, 127, 51, 24, 13, 8, 5, 3, 2, 1]],
    ["double-t(rho=0.3, nu_noise=5)", [474, 127, 44, 18, 7, 3, 1]],
  ])("Hull and White's baskets under %s", async (copula, published) => {
    expectPublished(await spreads("BASKET.SPREAD", alike(10), "all", 5, 0.05, copula), published, 1);
  });

  it.each([
    [0.1, [2279, 450, 89, 1]],
    [0.3, [1487, 472, 203, 7]],
  ])("Hull and White's tranches at %s", async (rho, published) => {
    const ends = [column([0, 0.03, 0.06, 0.1]), column([0.03, 0.06, 0.1, 1])];
    expectPublished(await spreads("CDO.TRANCHE", alike(100), ...ends, 5, 0.05, rho), published, 2.5);
  });

  it("Umeorah, Mashele and Ehrhardt's (2020) Table 4", async () => {
    const rows = await rowsOf("BASKET.PROBABILITY", alike(10), 5, 0.35 ** 2);
    [0.64445, 0.2556, 0.074922, 0.019307, 0.0045344, 0.0009697].forEach((chance, k) =>
      expect(rows[k].Exactly / chance).toBeCloseTo(1, 3),
    );
  });
});

it("prices a long contract whose coupon dates fall on the ends of its spans of time", async () => {
  const names = [0.013, 0.02, 0.016].map((Hazard) => ({ Hazard, Recovery: 0.4, Notional: 1 }));
  const [found] = await spreads("BASKET.SPREAD", tableOf(names), 1, 40, 0.03, 0.85, "tolerance=2.5e-6");
  expect(found).toBeCloseTo(basketSpread(names, [1], { maturity: 40, rate: 0.03, model: gaussian(0.85 ** 0.5) }), 5);
});

describe("closed forms", () => {
  it("comonotone names default in the order of their spreads", async () => {
    const found = await spreads("BASKET.SPREAD", column([80, 200, 45, 120]), "all", 5, 0.03, "comonotone");
    [200, 120, 80, 45].forEach((spread, k) => expect(found[k]).toBeCloseTo(spread, 2));
  });

  it("all names have defaulted with the probability that Clayton's formula gives", async () => {
    const sumOfInverses = sum(MIXED.map(({ Hazard }) => (-Math.expm1(-7 * Hazard)) ** -1.5 - 1));
    const rows = await rowsOf("BASKET.PROBABILITY", tableOf(MIXED), 7, "clayton(theta=1.5)");
    expect(rows[4].Exactly).toBeCloseTo((1 + sumOfInverses) ** (-1 / 1.5), 8);
  });

  it("the middle ranks of 2,000 names keep their accuracy", async () => {
    // With a chance of ½ and a correlation of ½, the conditional probability is uniform, and so is the count.
    const rows = await rowsOf("BASKET.PROBABILITY", alike(2000, Math.LN2 / 5), 5, 0.5);
    for (const count of [0, 700, 1000, 2000]) expect(rows[count].Exactly).toBeCloseTo(1 / 2001, 8);
    const [{ Probability }] = await rowsOf("BASKET.PRICE", alike(2000, Math.LN2 / 5), 1000, 5, 0.03, 0.5);
    expect(Probability).toBeCloseTo(1001 / 2001, 7);
  });

  it("factors that point one way are one factor", async () => {
    const turned = MIXED.map(({ Hazard, Loading }) => ({
      Hazard,
      "Loading 1": 0.6 * Loading,
      "Loading 2": -0.8 * Loading,
    }));
    const single = MIXED.map(({ Hazard, Loading }) => ({ Hazard, Loading }));
    const [[two], [one]] = await Promise.all(
      [turned, single].map((names) => spreads("BASKET.SPREAD", tableOf(names), 2, 5, 0.03, "gaussian")),
    );
    expect(two).toBeCloseTo(one, 2);
  });

  it("three factors that split the names leave three independent pairs", async () => {
    const pairs = [0.5, 0.7, 0.3].map((loading, factor) => {
      const name = { Hazard: 0.02 + 0.01 * factor };
      return {
        rho: loading ** 2,
        name,
        loaded: {
          ...name,
          ...Object.fromEntries([0, 1, 2].map((k) => [`Loading ${k + 1}`, k === factor ? loading : 0])),
        },
      };
    });
    const noDefault = async (names, copula) =>
      (await rowsOf("BASKET.PROBABILITY", tableOf(names), 5, copula))[0].Exactly;
    const apart = await Promise.all(pairs.map(({ rho, name }) => noDefault([name, name], rho)));
    expect(
      await noDefault(
        pairs.flatMap(({ loaded }) => [loaded, loaded]),
        "gaussian",
      ),
    ).toBeCloseTo(apart[0] * apart[1] * apart[2], 7);
  });

  it("a note on one name is its coupons, recovery and principal", async () => {
    const decay = 0.02 + 0.03;
    const coupons = sum([1, 2, 3].map((year) => 0.06 * Math.exp(-decay * year)));
    const expected = 100 * (coupons + Math.exp(-3 * decay) + (0.4 * 0.02 * -Math.expm1(-3 * decay)) / decay);
    expect((await spreads("BASKET.CLN", alike(1, 0.02), 1, 3, 0.03, 0.3, 0.06, "frequency=1"))[0]).toBeCloseTo(
      expected,
      4,
    );
  });

  it("stochastic recovery keeps the expected loss, and reaches past the usual largest", async () => {
    const levels = "recovery_levels=0.1 0.4 0.7; recovery_weights=0.25 0.5 0.25";
    const price = async (attach, options) =>
      (await spreads("CDO.TRANCHE", alike(20, 0.03), attach, 1, 5, 0.03, 0.7, options))[0];
    expect(await price(0, levels)).toBeCloseTo(await price(0, ""), 2);
    expect(await price(0.6, "")).toBe(0);
    expect(await price(0.6, levels)).toBeGreaterThan(1);
  });

  it("scales the levels to each name's own recovery", async () => {
    const names = [
      ["Hazard", "Recovery"],
      [0.03, 0.2],
      [0.05, 0.5],
    ];
    const levels = "recovery_levels=0.2 0.6; recovery_weights=0.5 0.5";
    const [, ...losses] = await call("CDO.LOSS", names, 5, 0, levels);
    // The first name recovers 0.1 or 0.3, and the second 0.25 or 0.75.
    const [first, second] = [0.03, 0.05].map((hazard) => -Math.expm1(-5 * hazard));
    const chanceOf = (loss) => losses.find(([value]) => Math.abs(value - loss) < 1e-12)[1];
    expect(chanceOf(0.9 / 2)).toBeCloseTo((first / 2) * (1 - second), 9);
    expect(chanceOf((0.7 + 0.25) / 2)).toBeCloseTo((first * second) / 4, 9);
  });
});

describe("a seasoned deal", () => {
  const names = (defaults) =>
    tableOf(Array.from({ length: 10 }, (_, i) => ({ Hazard: 0.02, Defaulted: i < defaults })));

  it("has used up a rank for each default", async () => {
    const [first, second, ...rest] = await spreads("BASKET.SPREAD", names(2), "all", 5, 0.03, 0.3);
    expect([first, second]).toEqual(["", ""]);
    (await spreads("BASKET.SPREAD", alike(8, 0.02), "all", 5, 0.03, 0.3)).forEach((spread, k) =>
      expect(rest[k]).toBeCloseTo(spread, 2),
    );
    await expect(call("BASKET.SPREAD", names(2), 2, 5, 0.03, 0.3)).rejects.toThrow(/rank: 2 is already used up/);
  });

  it("has lost subordination", async () => {
    const [seasoned] = await spreads("CDO.TRANCHE", names(2), 0.1, 0.2, 5, 0.03, 0.3);
    expect(seasoned).toBeCloseTo((await spreads("CDO.TRANCHE", alike(8, 0.02), 0, 0.1, 5, 0.03, 0.3))[0], 2);
    await expect(call("CDO.TRANCHE", names(2), 0, 0.12, 5, 0.03, 0.3)).rejects.toThrow(/already wiped out/);
  });
});

describe("layouts", () => {
  it("values a coupon and an upfront from the legs", async () => {
    const [row] = await rowsOf("CDO.PRICE", alike(20), 0, 0.1, 5, 0.03, 0.3, "coupon=500; upfront=2%; notional=1e7");
    expect(Object.keys(row).join()).toBe(
      "Attach,Detach,Spread,Upfront,PV,Protection,Annuity,ExpectedLoss,Error,Method",
    );
    expect(row.Upfront).toBeCloseTo(row.Protection - 0.05 * row.Annuity, 14);
    expect(row.PV).toBeCloseTo(1e7 * (row.Upfront - 0.02), 6);
  });

  it("spills in the direction of the ranks", async () => {
    expect((await call("BASKET.SPREAD", alike(3), [[1, 2, 3]], 5, 0.03, 0.3)).map((row) => row.length)).toEqual([3]);
  });

  it("gives each cell of a grid its own price", async () => {
    const [taus, maturities] = [
      [0.1, 0.5],
      [0.7, 3, 8],
    ];
    const grid = await call(
      "CDO.GRID",
      alike(20),
      0.05,
      0.15,
      5,
      0.03,
      "gumbel",
      ["tau", ...taus],
      ["maturity", ...maturities],
    );
    for (const [i, tau] of taus.entries()) {
      for (const [j, maturity] of maturities.entries()) {
        const [alone] = await spreads(
          "CDO.TRANCHE",
          alike(20),
          0.05,
          0.15,
          maturity,
          0.03,
          `gumbel(tau=${tau})`,
          "tolerance=1e-4",
        );
        expect(Math.abs(grid[i][j] - alone)).toBeLessThan(0.01);
      }
    }
  });

  it("varies the rank and shifts the spreads in a grid", async () => {
    const grid = await call(
      "BASKET.GRID",
      [80, 120, 95],
      1,
      5,
      0.03,
      0.3,
      ["rank", 1, 2],
      ["shift", 0, 25],
      "show=Probability",
    );
    const [{ Probability }] = await rowsOf("BASKET.PRICE", [105, 145, 120], 2, 5, 0.03, 0.3);
    expect(grid[1][1]).toBeCloseTo(Probability, 7);
  });
});

it.each([
  [
    /Loading|loading/,
    "BASKET.SPREAD",
    tableOf([{ Hazard: 0.01, "Loading 1": 0.8, "Loading 2": 0.7 }]),
    1,
    5,
    0.03,
    "gaussian",
  ],
  [
    /add up to/,
    "BASKET.SPREAD",
    alike(2),
    1,
    5,
    0.03,
    [
      ["Weight", "Mean", "Sigma"],
      [0.5, 0, 1],
      [0.4, 1, 1],
    ],
  ],
  [/method=montecarlo/, "BASKET.SPREAD", alike(3), 1, 5, 0.03, -0.2, "method=quadrature"],
  [
    /their mean is 0.2, .* would pass 100%/,
    "CDO.TRANCHE",
    alike(3),
    0,
    0.1,
    5,
    0.03,
    0.3,
    "recovery_levels=0 0.8; recovery_weights=0.75 0.25",
  ],
  [/down: .*rho/, "BASKET.GRID", alike(3), 1, 5, 0.03, 0.3, ["roh", 0.1], ["maturity", 5]],
])("refuses with %s", async (message, ...args) => {
  await expect(call(...args)).rejects.toThrow(message);
});
