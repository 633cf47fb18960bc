// Exact values come from quadrature.
import { describe, expect, it } from "vitest";
import { FAMILIES, column, rowsOf, sum } from "../pricing/support.js";
import { MATRIX, RISKY, SAFE, byHazard, expectAgreement, ramp, studentList, withLoadings } from "./support.js";

const FIVE = RISKY.filter((_, i) => i % 2 === 0);
const simulate = (args, options = "") => rowsOf(...args, `method=montecarlo; ${options}`);

describe("the standard error", () => {
  it.each([
    ["Sobol points", [FIVE, 1, 5, 0.03, 0.3], "paths=2048; importance=FALSE"],
    ["pseudo-random points", [FIVE, 2, 5, 0.03, "clayton(theta=0.5)"], "paths=2000; sampler=random; importance=FALSE"],
    ["importance sampling", [FIVE, 4, 0.25, 0.03, 0.2], "paths=2000"],
  ])("of %s gives intervals of which about 19 in 20 hold the exact value", async (_, args, options) => {
    const [{ Spread: exact }] = await rowsOf("BASKET.PRICE", ...args, "tolerance=1e-6");
    const scores = [];
    for (let seed = 1; seed <= 300; seed++) {
      const [{ Spread, Error: error }] = await simulate(["BASKET.PRICE", ...args], `${options}; seed=${seed}`);
      scores.push((Spread - exact) / error);
    }
    // Each bound is three standard deviations of its statistic, over 300 seeds.
    const held = scores.filter((score) => Math.abs(score) < 2).length / scores.length;
    expect(held).toBeGreaterThan(0.91);
    expect(held).toBeLessThan(0.988);
    expect(Math.abs(sum(scores) / scores.length)).toBeLessThan(0.18);
  });

  it("is smaller on Sobol points than on pseudo-random ones", async () => {
    const args = ["BASKET.PRICE", RISKY, 1, 5, 0.03, MATRIX];
    const [[sobol], [random]] = [await simulate(args), await simulate(args, "sampler=random")];
    expect(sobol.Error).toBeLessThan(0.6 * random.Error);
  });

  it("covers the exact value where no path triggers", async () => {
    const args = ["BASKET.PRICE", SAFE, 7, 1, 0.03, 0.3];
    const [[found], [exact]] = [await simulate(args, "importance=FALSE; paths=20000"), await rowsOf(...args)];
    expect(found.Spread).toBe(0);
    expect(found.Error).toBeGreaterThan(exact.Spread);
  });

  it("is never 0 for a count that no path reached, or that every path did", async () => {
    const options = "importance=FALSE; paths=100; columns=Exactly, Error";
    const rows = await simulate(["BASKET.PROBABILITY", byHazard([1e-7, 1e-7]), 1, 0.3], options);
    expect(rows).toEqual([1, 0, 0].map((Exactly) => ({ Exactly, Error: 0.01 })));
  });

  it.each([1, 0.4])("meets tolerance=%d for every contract, and stops soon after", async (tolerance) => {
    const args = ["BASKET.PRICE", FIVE, column([2, 1]), 5, 0.03, 0.3];
    const rows = await simulate(args, `tolerance=${tolerance}`);
    expectAgreement(rows, await rowsOf(...args), 0.01);
    const largest = Math.max(...rows.map((row) => row.Error));
    expect(largest).toBeLessThanOrEqual(tolerance);
    expect(largest).toBeGreaterThan(tolerance / 3);
  });
});

describe("importance sampling", () => {
  const fifth = (names, copula) => ["BASKET.PRICE", names, 5, 1, 0.03, copula];

  // 2% at 100,000 paths is 4% at a quarter of them.
  it.each(Object.entries(FAMILIES))("finds a fifth default of ten safe names under %s", async (_, copula) => {
    expectAgreement(
      await simulate(fifth(SAFE, copula), "paths=25000"),
      await rowsOf(...fifth(SAFE, copula), "tolerance=1e-8"),
      0.04,
    );
  });

  it.each([
    ["Gaussian", MATRIX, "gaussian"],
    ["t", studentList(MATRIX, 6), "t(nu=6)"],
  ])("does so on a full %s matrix", async (_, matrix, byLoadings) => {
    const exact = await rowsOf(...fifth(withLoadings(SAFE), byLoadings), "tolerance=1e-3");
    expectAgreement(await simulate(fifth(SAFE, matrix), "paths=50000"), exact, 0.02);
  });

  it("finds a senior tranche that needs the largest names to default", async () => {
    const names = [["Hazard", "Notional"], ...ramp(40, 0.002, 0.02).map((hazard, i) => [hazard, i < 2 ? 20 : 1])];
    const args = ["CDO.PRICE", names, 0.3, 1, 1, 0.03, 0.1];
    expectAgreement(await simulate(args, "paths=20000"), await rowsOf(...args, "tolerance=1e-7"), 0.02);
  });

  it("leaves common ranks as they are without it, and does better on the others", async () => {
    const args = ["BASKET.PRICE", RISKY, "all", 5, 0.03, MATRIX];
    const [auto, none] = [await simulate(args, "paths=20000"), await simulate(args, "paths=20000; importance=FALSE")];
    for (let k = 0; k < 4; k++) expect(auto[k].Spread).toBeCloseTo(none[k].Spread, 9);
    auto.forEach((row, k) => expect(row.Error).toBeLessThan((k < 7 ? 1.2 : 0.3) * none[k].Error));
  });

  it("is used on a rank that is not rare if it is asked for", async () => {
    const args = ["BASKET.PRICE", RISKY, 4, 5, 0.03, 0.3];
    const [asked, auto] = [
      await simulate(args, "importance=TRUE; sampler=random"),
      await simulate(args, "sampler=random"),
    ];
    expectAgreement(asked, await rowsOf(...args), 0.01);
    expect(asked[0].Error).toBeLessThan(0.6 * auto[0].Error);
  });
});
