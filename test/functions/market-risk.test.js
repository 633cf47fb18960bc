import { describe, expect, it, vi } from "vitest";
import { normalCdf, normalQuantile } from "../../src/engine/math/special";
import { createDesk } from "../../src/functions/desk";
import { call } from "../support/call";
import { factorRows, fields } from "../support/histories";
import { withProgress } from "../support/progress";

const risk = async (...args) => fields(await call("RISK.VAR", ...args));
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const deviationOf = (values) => {
  const centre = mean(values);
  return Math.sqrt((mean(values.map((x) => (x - centre) ** 2)) * values.length) / (values.length - 1));
};
const returnsOf = (settings) =>
  factorRows({ loadings: [0.8, 0.7, 0.6], ...settings }).map((row) => row.map((x, j) => 0.001 + 0.01 * (j + 1) * x));
const history = returnsOf({ rows: 250, nu: 5 });
const columnOf = (j) => history.map((row) => row[j]);

describe("RISK.VAR", () => {
  it("gives a lognormal asset's closed form, in one batch or several", async () => {
    const [mu, sigma, z] = [mean(columnOf(1)), deviationOf(columnOf(1)), normalQuantile(0.05)];
    const shortfall = 1 - (Math.exp(mu + sigma ** 2 / 2) * normalCdf(z - sigma)) / 0.05;
    for (const paths of [1e5, 2e6]) {
      const { VaR, ES, Error } = await risk(history, "normal", `weights=0 1 0; confidence=95%; paths=${paths}`);
      const density = Math.exp(-(z ** 2) / 2 - mu - sigma * z) / (sigma * Math.sqrt(2 * Math.PI));
      expect(Math.abs(VaR - (1 - Math.exp(mu + sigma * z)))).toBeLessThan(4 * Error);
      expect(Math.abs(ES - shortfall)).toBeLessThan(5 * Error);
      expect(Math.abs((Error * density) / Math.sqrt((0.05 * 0.95) / paths) - 1)).toBeLessThan(0.2);
    }
  });

  it("has the sample's covariance, as small returns with a short position show", async () => {
    const small = history.map((row) => row.map((x) => x / 1000));
    const gains = small.map(([a, b, c]) => 1.5 * a + 0.3 * b - 0.8 * c);
    const { VaR, Error } = await risk(small, "normal", "weights=1.5 0.3 -0.8");
    expect(Math.abs(VaR + mean(gains) + normalQuantile(0.01) * deviationOf(gains))).toBeLessThan(4 * Error);
  });

  it.each(["t(rho=0.5, nu=1)", "clayton(theta=20)", "gumbel(theta=2, survival=TRUE)", "frank(theta=9)", "gaussian"])(
    "keeps a series' own history as its margin under %s",
    async (model) => {
      const sorted = columnOf(2).sort((a, b) => a - b);
      // The tail of 5% holds twelve and a half of the 250 rows.
      expect((await risk(history, model, "weights=0 0 1; confidence=0.95")).VaR).toBeCloseTo(
        -Math.expm1(sorted[12]),
        14,
      );
    },
  );

  it("agrees with a sum over every pair of rows, weighted by the copula's distribution", async () => {
    const rows = history.slice(0, 20).map((row) => row.slice(0, 2));
    const [first, second] = [0, 1].map((j) => rows.map((row) => Math.exp(row[j])).sort((a, b) => a - b));
    const clayton = (i, j) => (i && j ? ((i / 20) ** -2 + (j / 20) ** -2 - 1) ** -0.5 : 0);
    const outcomes = first.flatMap((a, i) =>
      second.map((b, j) => ({
        loss: 1 - 0.7 * a - 0.3 * b,
        chance: clayton(i + 1, j + 1) - clayton(i, j + 1) - clayton(i + 1, j) + clayton(i, j),
      })),
    );
    // Expected shortfall is the least value of this function (Rockafellar and Uryasev).
    const bound = (level) =>
      level + outcomes.reduce((total, { loss, chance }) => total + chance * Math.max(loss - level, 0), 0) / 0.2;
    const { ES } = await risk(rows, "clayton(theta=2)", "weights=70% 30%; confidence=0.8; paths=400000");
    expect(ES / Math.min(...outcomes.map(({ loss }) => bound(loss)))).toBeCloseTo(1, 2);
  });

  it("fits a family as COPULA.FIT does", async () => {
    expect(await risk(history, "t")).toEqual(await risk(history, await call("COPULA.FIT", history, "t")));
  });

  it("takes a period of several rows from the end, of returns or of prices", async () => {
    const logs = [[0, 0, 0]];
    for (const row of history) logs.push(row.map((x, j) => x + logs.at(-1)[j]));
    const prices = logs.map((row) => row.map((x) => 100 * Math.exp(x)));
    const weekly = prices.filter((_, k) => k % 7 === 250 % 7);
    const { VaR } = await risk(weekly, "normal", "data=prices");
    expect((await risk(history, "normal", "step=7")).VaR).toBeCloseTo(VaR, 10);
    expect((await risk(prices, "normal", "data=prices; step=7")).VaR).toBeCloseTo(VaR, 10);
  });

  it.each([
    [[history, "normal", "weights=0.5 0.5"], /weights: found 2, for 3 series/],
    [[history, "normal", "weights=1 1 2"], /add up to 4/],
    [[history, "normal", "confidence=0.01"], /confidence: found/],
    [[history, "normal", "paths=500"], /paths: 500 are too few.*at least 1,000/],
    [[history, "normal", "step=30"], /step: 250 rows make 8 periods of 30.*at most 25/],
    [[history, "t", "data=uniform"], /uniforms do not tell/],
    [[history.map((row) => row.map((x) => 100 * x)), "t"], /Name 1.*in percent/],
  ])("refuses bad input (%#)", async (args, message) => {
    await expect(risk(...args)).rejects.toThrow(message);
  });
});

describe("RISK.BACKTEST", () => {
  it.each([
    ["growing", () => 0],
    ["moving", (k) => k],
    ["100", (k) => 109 + k],
  ])("forecasts each period by RISK.VAR on the rows before it, with window=%s", async (window, startOf) => {
    const dated = [["Date", "Alder", "Birch", "Cedar"], ...history.map((row, k) => [45_000 + k, ...row])];
    const [header, ...rows] = await call(
      "RISK.BACKTEST",
      dated,
      "clayton",
      41,
      `window=${window}; show=path; paths=2000`,
    );
    expect(header).toEqual(["Period", "Date", "VaR", "ES", "Loss", "Exception"]);
    expect(rows).toHaveLength(41);
    for (const k of [0, 1, 2, 40]) {
      const { VaR, ES } = await risk(history.slice(startOf(k), 209 + k), "clayton", "paths=2000");
      const loss = 1 - mean(history[209 + k].map(Math.exp));
      expect(rows[k]).toEqual([k + 1, 45_209 + k, VaR, ES, expect.closeTo(loss, 14), Number(loss > VaR)]);
    }
  });

  it("passes the right model, and fails one that ignores dependence", async () => {
    const rows = returnsOf({ rows: 900, loadings: [0.9, 0.9, 0.9], seed: 2 });
    const backtest = async (model) =>
      fields(await call("RISK.BACKTEST", rows, model, 500, "confidence=0.95; paths=2000"));
    const right = await backtest("normal");
    expect(right).toMatchObject({ Periods: 500, Expected: 25 });
    expect(Math.min(right.Kupiec, right.Christoffersen)).toBeGreaterThan(0.05);
    expect((await backtest("independent")).Kupiec).toBeLessThan(1e-4);
  });

  it("shows its progress, and gives the same path on any number of workers", async () => {
    const run = (workers) => withProgress(workers, "RISK.BACKTEST", history, "gaussian", 40, "show=path; paths=1000");
    const { result, reports } = await run(1);
    expect((await run(4)).result).toEqual(result);
    expect(reports.map(({ fraction }) => fraction)).toEqual(Array.from({ length: 20 }, (_, k) => (k + 1) / 20));
  });

  it("can be cancelled part of the way", async () => {
    const desk = createDesk();
    const running = desk.call("RISK.BACKTEST", returnsOf({ rows: 1250 }), "gaussian", 1000, "paths=20000");
    await vi.waitFor(() => expect(desk.jobs.list()[0].fraction).toBeGreaterThan(0), { timeout: 30_000 });
    desk.jobs.cancel(desk.jobs.list()[0].id);
    await expect(running).rejects.toThrow(/cancel/i);
    expect(desk.jobs.list()).toEqual([]);
  });

  it.each([
    [[245], /periods: found 245, but data has 250.*at most 240/],
    [[200, "window=100"], /needs 100.*at most 150/],
    [[20, "window=sliding"], /growing, moving or a number/],
    [[20, "columns=VaR"], /show=path/],
  ])("refuses bad input (%#)", async (args, message) => {
    await expect(call("RISK.BACKTEST", history, "normal", ...args)).rejects.toThrow(message);
  });
});
