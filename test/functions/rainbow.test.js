import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/engine/math/special";
import { call } from "../support/call";

const HEADERS = ["Name", "Spot", "Volatility", "Dividend"];
const ROWS = [
  ["Alder", 100, 0.3, 0],
  ["Birch", 90, 0.15, 0.03],
  ["Cedar", 120, 0.5, 0.01],
  ["Dogwood", 80, 0.25, 0],
];
const assets = (count) => [HEADERS, ...ROWS.slice(0, count)];
const price = async (...args) => (await call("OPTION.RAINBOW", ...args)).flat();

function blackScholes([, spot, volatility, dividend], strike, years, rate, sign) {
  const deviation = volatility * Math.sqrt(years);
  const d = (Math.log(spot / strike) + (rate - dividend) * years) / deviation + deviation / 2;
  const received = spot * Math.exp(-dividend * years) * normalCdf(sign * d);
  return sign * (received - strike * Math.exp(-rate * years) * normalCdf(sign * (d - deviation)));
}

const COPULAS = [
  "independent",
  "comonotone",
  "gaussian(rho=-0.3)",
  "t(rho=0.5, nu=4)",
  "clayton(tau=0.5)",
  "gumbel(tau=0.4, survival=TRUE)",
  "frank(tau=0.4)",
  "double-t(rho=0.3, nu=4)",
  "stochastic(rho1=0.9, rho2=0.1, p=0.3)",
];

describe("OPTION.RAINBOW", () => {
  it.each([
    ["call", 1, 95],
    ["call", 1, 1],
    ["call", 1, 400],
    ["put", -1, 95],
    ["put", -1, 1e4],
  ])("is Black and Scholes's %s on one asset", async (type, sign, strike) => {
    const [found] = await price(assets(1), "max", strike, 2, 0.03, 0, `type=${type}`);
    expect(found / blackScholes(ROWS[0], strike, 2, 0.03, sign)).toBeCloseTo(1, 6);
  });

  it.each([-0.9, 0.4, 1])("is Margrabe's price of the better of two assets, with a correlation of %s", async (rho) => {
    const [[, first, a], [, second, b, dividend]] = ROWS;
    const exchanged = blackScholes([0, first, Math.sqrt(a * a + b * b - 2 * rho * a * b), 0], second, 2, dividend, 1);
    const matrix = [
      [1, rho],
      [rho, 1],
    ];
    const [found] = await price(assets(2), "max", 0, 2, 0.03, matrix);
    expect(found).toBeCloseTo(exchanged + second * Math.exp(-2 * dividend), 5);
  });

  it.each(
    COPULAS.flatMap((copula) => [
      [copula, "call", 1],
      [copula, "put", -1],
    ]),
  )(
    "under %s, has %s prices that add up to the single options' and agree with simulation",
    async (copula, type, sign) => {
      const exact = await price(assets(3), "all", 95, 1, 0.03, copula, `type=${type}`);
      const singles = ROWS.slice(0, 3).map((row) => blackScholes(row, 95, 1, 0.03, sign));
      expect(exact[0] + exact[1] + exact[2]).toBeCloseTo(singles[0] + singles[1] + singles[2], 5);
      const options = `type=${type}; method=montecarlo; paths=8192; columns=Price, Error`;
      const [, ...rows] = await call("OPTION.RAINBOW", assets(3), "all", 95, 1, 0.03, copula, options);
      rows.forEach(([simulated, error], k) => {
        expect(Math.abs(simulated - exact[k])).toBeLessThan(4.5 * error);
        expect(error).toBeLessThan(0.08);
      });
    },
  );

  it("simulates a full matrix, matched by name, to the price of the loadings that made it", async () => {
    const loadings = [0.8, -0.4, 0.6, 0.3];
    const loaded = [[...HEADERS, "Loading"], ...ROWS.map((row, i) => [...row, loadings[i]])];
    const order = [2, 0, 3, 1];
    const matrix = [
      ["", ...order.map((i) => ROWS[i][0])],
      ...order.map((i) => [ROWS[i][0], ...order.map((j) => (i === j ? 1 : loadings[i] * loadings[j]))]),
    ];
    const [exact] = await price(loaded, "min", 90, 1, 0.03, "gaussian", "type=put");
    const found = (options) => call("OPTION.RAINBOW", assets(4), "min", 90, 1, 0.03, matrix, `type=put; ${options}`);
    const [, [simulated, error, method]] = await found("columns=Price, Error, Method; paths=20000");
    expect(method).toBe("montecarlo");
    expect(Math.abs(simulated - exact)).toBeLessThan(4 * error);
    expect(await found("factors=1")).toEqual([[expect.closeTo(exact, 4)]]);
  });

  it("counts a tenor and a date from the valuation date, with no roll", async () => {
    const after = (maturity) => price(assets(2), [["min", "max"]], 95, maturity, 0.03, 0.3, "valuation=2025-02-03");
    const undated = await price(assets(2), [[1, 2]], 95, 1, 0.03, 0.3);
    expect(await after("1Y")).toEqual(undated);
    expect(await after("2026-02-03")).toEqual(undated);
  });

  it("reads percentages, and other words for its columns", async () => {
    const table = [
      ["Underlying", "Price", "Implied Vol (%)", "Div Yield"],
      ["Alder", 100, 30, null],
      ["Birch", 90, 15, "3%"],
    ];
    expect(await price(table, 1, 95, 1, 0.03, 0.3)).toEqual(await price(assets(2), 1, 95, 1, 0.03, 0.3));
  });

  it.each([
    [[HEADERS, ["Alder", 100, 30, 0]], 1, 95, /assets, Alder, Volatility: found 30\. .*\(%\)/],
    [[HEADERS, ["Alder", 100, 0, 0]], 1, 95, /assets, Alder, Volatility: found 0/],
    [[HEADERS, ["Alder", 100, 0.3, 2.5]], 1, 95, /Alder, Dividend: found 2.5\. Write a yearly yield/],
    [[HEADERS, ["Alder", -1, 0.3, 0]], 1, 95, /Alder, Spot: found -1/],
    [[HEADERS, ["Alder", 100, "400%", 0]], 1, 95, /Alder: .* above 3, the limit for a call/],
    [[HEADERS, ROWS[0], ROWS[0]], 1, 95, /assets: "Alder" is there twice/],
    [[HEADERS.with(3, "Dividnd"), ROWS[0]], 1, 95, /Did you mean Dividend/],
    [assets(2), 3, 95, /rank: found 3/],
    [assets(2), 1, -5, /strike: found -5/],
  ])("refuses bad input by name (%#)", async (table, rank, strike, message) => {
    await expect(price(table, rank, strike, 1, 0.03, 0.3)).rejects.toThrow(message);
  });

  it("gives no simulated price where hardly any path pays", async () => {
    await expect(price(assets(2), "min", 400, 1, 0.03, 0.3, "method=montecarlo; paths=4096")).rejects.toThrow(
      /too few paths pay/,
    );
  });
});
