import { describe, expect, it } from "vitest";
import { call } from "../support/call";
import { factorRows, fields, frailtyRows } from "../support/histories";

const errorsOf = async (rows, family, options = "") =>
  (await call("COPULA.FIT", rows, family, `show=errors; ${options}`)).slice(1);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const expectNear = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const loadings = [0.8, 0.7, 0.6];

describe("the standard errors of a fit", () => {
  it("are (1 − ρ²)/√n for a Gaussian pair's ranks, and less by √(1 + ρ²) for its uniforms", async () => {
    // Genest, Ghoudi and Rivest (1995), and the information of a normal pair with known margins.
    const uniforms = await call("COPULA.SAMPLE", 0.6, 20_000);
    const [[, rho, ofRanks]] = await errorsOf(uniforms, "gaussian");
    expectNear(ofRanks, (1 - rho ** 2) / Math.sqrt(20_000), 0.03);
    const [[, , ofUniforms]] = await errorsOf(uniforms, "gaussian", "data=uniform");
    expectNear(ofUniforms, (1 - rho ** 2) / Math.sqrt(20_000 * (1 + rho ** 2)), 0.03);
  });

  it.each([
    ["clayton", "", (seed) => frailtyRows({ family: "clayton", rows: 300, series: 2, seed })],
    ["gumbel", "", (seed) => frailtyRows({ family: "gumbel", rows: 300, series: 3, seed })],
    ["frank", "", (seed) => frailtyRows({ family: "frank", rows: 300, series: 2, seed })],
    ["gumbel(survival=TRUE)", "", (seed) => frailtyRows({ family: "clayton", rows: 300, series: 2, seed })],
    ["gaussian", "", (seed) => factorRows({ rows: 300, loadings, nu: 3, seed })],
    ["gaussian", "structure=factor", (seed) => factorRows({ rows: 300, loadings, seed })],
    ["t(nu=4)", "structure=exchangeable", (seed) => factorRows({ rows: 300, loadings, nu: 4, seed })],
  ])("match the spread of refits to fresh histories: %s %s", async (family, options, draw) => {
    const fits = [];
    for (let seed = 1; seed <= 200; seed++) fits.push(await errorsOf(draw(seed), family, `data=returns; ${options}`));
    fits[0].forEach((_, k) => {
      const centre = mean(fits.map((fit) => fit[k][1]));
      const spread = Math.sqrt(mean(fits.map((fit) => (fit[k][1] - centre) ** 2)));
      // The spread of 200 is itself uncertain by 5%.
      expectNear(mean(fits.map((fit) => fit[k][2])), spread, 0.15);
    });
  });

  it("agree with leaving out each row in turn, nu included", async () => {
    const rows = factorRows({ rows: 250, loadings, nu: 3 });
    const refits = [];
    for (let row = 0; row < rows.length; row++) {
      const { rho, nu } = fields(await call("COPULA.FIT", rows.toSpliced(row, 1), "t", "structure=exchangeable"));
      refits.push([rho, nu]);
    }
    (await errorsOf(rows, "t", "structure=exchangeable")).forEach(([, , error], k) => {
      const centre = mean(refits.map((refit) => refit[k]));
      expectNear(error, Math.sqrt(249 * mean(refits.map((refit) => (refit[k] - centre) ** 2))), 0.15);
    });
  });

  it("are those of the estimator in use", async () => {
    // Kendall's tau of an independent pair has the variance 2(2n + 5)/(9n(n − 1)), and ρ = sin(πτ/2).
    const rows = factorRows({ rows: 300, loadings: [0, 0] });
    const [[, , error]] = await errorsOf(rows, "gaussian", "method=kendall");
    expectNear(error, (Math.PI / 2) * Math.sqrt((2 * 605) / (9 * 300 * 299)), 0.1);
  });

  it("name what was estimated, as the list does", async () => {
    const rows = [["A", "B", "C"], ...factorRows({ rows: 100, loadings, nu: 3 })];
    const names = async (...args) => (await errorsOf(rows, ...args)).map(([name]) => name);
    expect(await names("t")).toEqual(["A / B", "A / C", "B / C", "nu"]);
    expect(await names("t(nu=4)", "factor=B")).toEqual(["A", "C"]);
    expect(await names("t(rho=0.4)")).toEqual(["nu"]);
    const { table, nu } = fields(await call("COPULA.FIT", rows, "t"));
    expect((await errorsOf(rows, "t")).map(([, value]) => value)).toEqual([table[0][1], table[0][2], table[1][2], nu]);
    await expect(errorsOf(rows, "clayton(theta=1)")).rejects.toThrow(/nothing to estimate/);
  });

  it("are blank at the end of a parameter's range", async () => {
    const opposed = factorRows({ rows: 100, loadings: [0.7, -0.7] });
    expect(await errorsOf(opposed, "clayton")).toEqual([["theta", 0, ""]]);
    expect((await errorsOf(opposed, "frank"))[0][2]).toBeGreaterThan(0);
  });
});
