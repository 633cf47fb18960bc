import { describe, expect, it } from "vitest";
import { normalQuantile } from "../../src/engine/math/special";
import { call } from "../support/call";
import { factorRows, fields, frailtyRows } from "../support/histories";
import { withProgress } from "../support/progress";

const gof = async (...args) => fields(await call("COPULA.GOF", ...args));
const loadings = [0.8, 0.7, 0.6];
const student = factorRows({ rows: 300, loadings, nu: 4 });

describe("the test of fit", () => {
  it("is Kolmogorov's distance on the sums that Clayton's closed form gives", async () => {
    const rows = frailtyRows({ family: "clayton", rows: 50, series: 2 });
    const sums = rows
      .map(([u, v]) => normalQuantile(u) ** 2 + normalQuantile((1 + u / v - u) ** -2) ** 2)
      .sort((a, b) => a - b);
    const levels = sums.map((sum) => 1 - Math.exp(-sum / 2));
    const distance = Math.max(...levels.flatMap((p, i) => [p - i / 50, (i + 1) / 50 - p]));
    expect((await gof(rows, "clayton(theta=1)", "data=uniform")).Statistic).toBeCloseTo(distance, 10);

    const [header, ...pairs] = await call("COPULA.GOF", rows, "clayton(theta=1)", "data=uniform; show=qq");
    expect(header).toEqual(["Sum", "Quantile"]);
    expect(pairs).toHaveLength(50);
    pairs.forEach(([sum, quantile], i) => {
      expect(sum).toBeCloseTo(sums[i], 9);
      expect(quantile).toBeCloseTo(-2 * Math.log(1 - (i + 0.5) / 50), 9);
    });
  });

  it.each([
    ["gaussian", "t", () => factorRows({ rows: 500, loadings: [...loadings, 0.7, 0.5], nu: 3 })],
    ["gumbel", "clayton", () => frailtyRows({ family: "clayton", rows: 500, series: 5 })],
    ["clayton", "gumbel", () => frailtyRows({ family: "gumbel", rows: 500, series: 5 })],
  ])("rejects %s for a history from %s, and keeps the latter", async (wrong, right, history) => {
    const options = "structure=full; data=returns; bootstrap=39";
    expect((await gof(history(), wrong, options)).PValue).toBe(1 / 40);
    expect((await gof(history(), right, options)).PValue).toBeGreaterThan(0.05);
  });

  const rounded = (rows) => rows.map((row) => row.map((x) => Math.round(2 * x)));
  const clayton = (seed) => frailtyRows({ family: "clayton", rows: 60, series: 2, seed });
  const gaussian = (seed) => factorRows({ rows: 60, loadings, seed });

  it.each([
    ["a known copula on uniforms", clayton, "clayton(theta=1)", "data=uniform"],
    ["a fitted Clayton copula", clayton, "clayton", "data=returns; bootstrap=9"],
    ["a fitted matrix", gaussian, "gaussian", "bootstrap=9"],
    ["a history full of ties", (seed) => rounded(gaussian(seed)), "gaussian", "bootstrap=9"],
  ])("holds its level for %s", async (_, history, copula, options) => {
    const trials = 200;
    const pValues = [];
    for (let seed = 1; seed <= trials; seed++) {
      pValues.push((await gof(history(seed), copula, `${options}; seed=${seed}`)).PValue);
    }
    for (const level of [0.1, 0.5]) {
      const rejected = pValues.filter((p) => p <= level).length / trials;
      expect(Math.abs(rejected - level)).toBeLessThan(3 * Math.sqrt((level * (1 - level)) / trials));
    }
  });

  it("fits a bare family as COPULA.FIT does, and knows that fit's list for an estimate", async () => {
    for (const [family, options] of [
      ["t(nu=4)", "structure=full"],
      ["gaussian", "structure=factor"],
      ["frank", "method=kendall"],
    ]) {
      const list = await call("COPULA.FIT", student, family, options);
      const all = `${options}; bootstrap=20`;
      expect(await gof(student, list, all)).toEqual(await gof(student, family, all));
    }
  });

  it("tests a copula that is never fitted, and takes 0 for a correlation", async () => {
    expect(await gof(student, 0)).toEqual(await gof(student, "independent"));
    const { Statistic } = await gof(student, "stochastic(rho1=0.5, rho2=0.5, p=0.3)");
    expect(Statistic).toBeCloseTo((await gof(student, 0.5)).Statistic, 8);
  });

  it("shows the bootstrap's progress, and gives the same p-value on any number of workers", async () => {
    const run = (workers) => withProgress(workers, "COPULA.GOF", student, "gaussian", "bootstrap=40");
    const { result, reports } = await run(1);
    expect((await run(5)).result).toEqual(result);
    expect(reports.map(({ fraction }) => fraction)).toEqual(Array.from({ length: 21 }, (_, k) => k / 20));
    expect(reports.at(-1).estimate.value).toBe(fields(result).PValue);
  });

  it("gives each rolling window the test that it would get alone", async () => {
    const dated = student.slice(0, 45).map((row, k) => [45_000 + k, ...row]);
    const history = [["Date", "Alder", "Birch", "Cedar"], ...dated.toReversed()];
    const options = "bootstrap=9; method=kendall";
    const [header, ...rows] = await call("COPULA.GOF", history, "clayton", `window=40; ${options}`);
    expect(header).toEqual(["End", "Date", "Statistic", "PValue"]);
    expect(rows).toHaveLength(6);
    for (const [k, row] of rows.entries()) {
      const { Statistic, PValue } = await gof(student.slice(k, k + 40), "clayton", options);
      expect(row).toEqual([40 + k, 45_039 + k, Statistic, PValue]);
    }
  });

  const stale = student.map(([first, second], k) => [first, k >= 100 && k < 130 ? 0 : second]);

  it.each([
    [[student, "comonotone"], /no density/],
    [[student, "double-t(nu=4)"], /needs rho/],
    [[student.slice(0, 6), 0.3], /6 rows.*at least 10/],
    [[student.map(([first]) => [first]), 0.3], /one series/],
    [[student, "t", "window=400"], /window: found 400, but data has 300/],
    [[student, "t", "window=50; show=qq"], /window: it does not go with show=qq/],
    [[stale, 0.3, "window=30"], /^data: in observations 101 to 130, Name 2 never moves/],
  ])("refuses bad input (%#)", async (args, message) => {
    await expect(gof(...args)).rejects.toThrow(message);
  });
});

describe("COPULA.COMPARE", () => {
  const turned = (rows) => rows.map((row) => row.map((u) => 1 - u));

  it.each([
    ["t", student],
    ["clayton", frailtyRows({ family: "clayton", rows: 400, series: 3 })],
    ["frank", frailtyRows({ family: "frank", rows: 400, series: 3 })],
    ["gumbel(survival=TRUE)", turned(frailtyRows({ family: "gumbel", rows: 400, series: 3 }))],
  ])("puts %s first for a history from it", async (family, history) => {
    const [header, ...rows] = await call("COPULA.COMPARE", history, "data=returns");
    expect(header).toEqual(["Family", "LogLik", "AIC", "BIC", "PValue"]);
    expect(rows[0][0]).toBe(family);
    expect(rows.map((row) => row[2])).toEqual(rows.map((row) => row[2]).sort((a, b) => a - b));
  });

  it.each(["", "bootstrap=9"])("has the figures of COPULA.FIT and COPULA.GOF for each family: %s", async (options) => {
    const history = student.slice(0, 80);
    const [, ...rows] = await call("COPULA.COMPARE", history, options);
    expect(rows).toHaveLength(7);
    for (const [family, ...figures] of rows) {
      const { LogLik, AIC, BIC } = fields(await call("COPULA.FIT", history, family));
      expect(figures).toEqual([LogLik, AIC, BIC, (await gof(history, family, options)).PValue]);
    }
  });
});

describe("test=cvm", () => {
  it("is the integral that defines it, on Clayton's closed transform", async () => {
    const rows = frailtyRows({ family: "clayton", rows: 30, series: 2 });
    const points = rows.map(([u, v]) => [u, (1 + u / v - u) ** -2]);
    // The points' distribution function is constant on each cell of their grid, where (D − uv)² integrates exactly.
    const [us, vs] = [0, 1].map((k) => [0, ...points.map((point) => point[k]).sort((a, b) => a - b), 1]);
    const moment = (cuts, i, power) => (cuts[i + 1] ** (power + 1) - cuts[i] ** (power + 1)) / (power + 1);
    let integral = 0;
    for (let i = 0; i <= 30; i++) {
      for (let j = 0; j <= 30; j++) {
        const share = points.filter(([u, v]) => u <= us[i] && v <= vs[j]).length / 30;
        const [area, first, second] = [0, 1, 2].map((power) => moment(us, i, power) * moment(vs, j, power));
        integral += share ** 2 * area - 2 * share * first + second;
      }
    }
    const { Statistic } = await gof(rows, "clayton(theta=1)", "data=uniform; test=cvm; bootstrap=1");
    expect(Statistic).toBeCloseTo(30 * integral, 10);
  });

  it("rejects what the default test lets pass", async () => {
    const opposed = factorRows({ rows: 400, loadings: [0.63, -0.63] });
    expect((await gof(opposed, "clayton")).PValue).toBeGreaterThan(0.05);
    const [, ...table] = await call("COPULA.COMPARE", opposed, "test=cvm; bootstrap=49; columns=Family PValue");
    const pValues = Object.fromEntries(table);
    expect(pValues.clayton).toBe(1 / 50);
    expect(pValues.gaussian).toBeGreaterThan(0.05);
  });

  it("gives even p-values where the family is right", async () => {
    const pValues = [];
    for (let seed = 1; seed <= 100; seed++) {
      const rows = frailtyRows({ family: "clayton", rows: 50, series: 2, seed });
      pValues.push((await gof(rows, "clayton", `data=returns; test=cvm; bootstrap=19; seed=${seed}`)).PValue);
    }
    // Three standard errors each.
    expect(Math.abs(pValues.reduce((a, b) => a + b) / 100 - 0.525)).toBeLessThan(0.087);
    expect(Math.abs(pValues.filter((p) => p <= 0.2).length - 20)).toBeLessThan(12);
  });

  it.each([
    [student, "test=cvm; bootstrap=0", /no p-value without/],
    [student, "test=cvm; show=qq", /sums of test=ks/],
    [factorRows({ rows: 5000, loadings }), "test=cvm; bootstrap=1e6", /the limit is 53,333 histories/],
  ])("is refused with its cause (%#)", (rows, options, message) =>
    expect(gof(rows, "gaussian", options)).rejects.toThrow(message),
  );
});
