// Quadrature's sensitivities, which central differences confirm, are the expected values.
import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { FAMILIES, rowsOf } from "../pricing/support.js";
import { MATRIX, RISKY, SAFE, UNEQUAL, ZERO_RATES, studentList, withLoadings } from "./support.js";

const KEYS = ["CS01", "HedgeRatio", "JumpToDefault", "Recovery01", "HazardDelta", "LoadingDelta"];
const WITH_ERRORS = `columns=${KEYS.flatMap((key) => [key, `${key}Error`])}`;
const SIMULATED = "method=montecarlo; paths=32768";

/** Within five standard errors, which are at most `relative` of `scale`, and the error of quadrature. */
function expectSteady(label, found, error, exact, scale, relative) {
  if (exact === "") return expect([found, error], label).toEqual(["", ""]);
  expect(error, label).toBeLessThanOrEqual(relative * scale + 1e-15);
  expect(Math.abs(found - exact), `${label}: ${found} for ${exact}`).toBeLessThanOrEqual(
    5 * error + 2e-4 * scale + 1e-15,
  );
}

function expectRisks(simulated, exact, relative, keys = KEYS) {
  expect(simulated).toHaveLength(exact.length);
  for (const key of keys) {
    const largest = Math.max(...exact.map((row) => Math.abs(row[key])));
    simulated.forEach((row, i) =>
      expectSteady(`${key} ${i}`, row[key], row[`${key}Error`], exact[i][key], largest, relative),
    );
  }
}

async function compareRisks(args, options, engine = SIMULATED) {
  const simulated = await rowsOf(...args, `${options}; ${engine}; ${WITH_ERRORS}`);
  expectRisks(simulated, await rowsOf(...args, options), 0.04);
}

const { comonotone, ...WITH_NOISE } = FAMILIES;

describe("simulated risk by name", () => {
  it.each(Object.entries(WITH_NOISE))("agrees with quadrature under %s", async (_, copula) => {
    await compareRisks(["BASKET.RISK", UNEQUAL, "2..3", 5, ZERO_RATES, copula], "coupon=150");
    await compareRisks(["CDO.RISK", UNEQUAL, 0.17, 0.37, 5, ZERO_RATES, copula], "coupon=300");
  });

  const BASE_CORRELATION = [
    ["Detach", "Correlation"],
    [0.1, 0.2],
    [0.4, 0.45],
  ];

  it.each([
    ["ISDA conventions", ["BASKET.RISK", UNEQUAL, 2, "5Y", 0.03, 0.3], "coupon=100; valuation=2024-04-11"],
    ["a note", ["BASKET.RISK", RISKY, 2, 3.1, 0.03, 0.3], "interest=6%"],
    ["amortisation", ["CDO.RISK", RISKY, 0.25, 0.9, 5, 0.03, 0.3], "coupon=100; amortise=TRUE"],
    ["base correlation", ["CDO.RISK", RISKY, 0.1, 0.25, 5, 0.03, BASE_CORRELATION], "coupon=100"],
    [
      "stochastic recovery",
      ["CDO.RISK", RISKY, 0.1, 0.25, 5, 0.03, 0.3],
      "coupon=100; recovery_levels=0.1 0.6; recovery_weights=0.4 0.6",
    ],
    ["a fifth to default on safe names", ["BASKET.RISK", SAFE, 5, 1, 0.03, 0.3], "coupon=0"],
  ])("agrees with quadrature for %s", (_, args, options) => compareRisks(args, options, "method=montecarlo"));

  it.each([
    ["Gaussian", MATRIX, "gaussian"],
    ["t", studentList(MATRIX, 5), "t(nu=5)"],
  ])("serves a full %s matrix unasked", async (_, matrix, family) => {
    const simulated = await rowsOf("BASKET.RISK", RISKY, 2, 5, 0.03, matrix, `coupon=100; ${WITH_ERRORS}`);
    expectRisks(simulated, await rowsOf("BASKET.RISK", withLoadings(RISKY), 2, 5, 0.03, family, "coupon=100"), 0.02);
  });

  it("has intervals that hold the exact CS01 about 95 times in 100", async () => {
    const args = ["BASKET.RISK", RISKY, 2, 5, 0.03, 0.3];
    const exact = await rowsOf(...args, "coupon=100");
    const held = [];
    for (let seed = 1; seed <= 40; seed++) {
      const rows = await rowsOf(...args, `coupon=100; method=montecarlo; paths=4096; seed=${seed}; ${WITH_ERRORS}`);
      held.push(...rows.map(({ CS01, CS01Error }, i) => Math.abs(CS01 - exact[i].CS01) < 2 * CS01Error));
    }
    const share = held.filter(Boolean).length / held.length;
    expect(share).toBeGreaterThan(0.9);
    expect(share).toBeLessThan(0.99);
  });

  it("has standard errors by tenor, and none under quadrature", async () => {
    const args = ["BASKET.RISK", UNEQUAL, 2, 5, 0.03, 0.3];
    const columns = "coupon=100; by=tenor; columns=3Y, 3YError";
    const exact = await rowsOf(...args, columns);
    expectRisks(await rowsOf(...args, `${columns}; ${SIMULATED}`), exact, 0.1, ["3Y"]);
    expect(new Set(exact.map((row) => row["3YError"]))).toEqual(new Set([""]));
  });

  it("says so where paths cannot show a slope", async () => {
    const risk = (names, copula) => call("BASKET.RISK", names, 1, 5, 0.03, copula, SIMULATED);
    await expect(risk(RISKY, comonotone)).rejects.toThrow(/too closely tied to the other names/);
    await expect(risk([...RISKY, [1e-12]], 0.3)).rejects.toThrow(/too few paths come near the default of Name 11/);
  });
});

describe("simulated Greeks", () => {
  it.each([0.3, "t(rho=0.4, nu=6)", "clayton(tau=0.3)"])("agree with quadrature under %s", async (copula) => {
    for (const [name, ...contract] of [
      ["BASKET.GREEKS", 2],
      ["CDO.GREEKS", 0.17, 0.37],
    ]) {
      const args = [name, UNEQUAL, ...contract, 4.1, ZERO_RATES, copula];
      const [, ...exact] = await call(...args, "coupon=100");
      const [, ...simulated] = await call(...args, "coupon=100; method=montecarlo; columns=Value, Error");
      simulated.forEach(([key, found, error], k) =>
        expectSteady(key, found, error, exact[k][1], Math.abs(exact[k][1]), 0.25),
      );
    }
  });

  const correlation01 = async (names, copula, options = "") =>
    (await call("BASKET.GREEKS", names, 2, 5, 0.03, copula, `coupon=100; columns=Value, Error; ${options}`))[3].slice(
      1,
    );

  it("move every pair of a matrix for Correlation01", async () => {
    const matrix = MATRIX.map((row, i) => row.map((_, j) => (i === j ? 1 : 0.4)));
    const [[exact], [found, error]] = [await correlation01(RISKY, 0.4), await correlation01(RISKY, matrix, SIMULATED)];
    expectSteady("Correlation01", found, error, exact, Math.abs(exact), 0.25);
  });

  it("move every squared loading for Correlation01", async () => {
    const names = RISKY.map((row, i) => [...row, i === 0 ? "Loading" : 0.2 + 0.06 * i]);
    const [[exact], [found, error]] = [
      await correlation01(names, "gaussian"),
      await correlation01(names, "gaussian", SIMULATED),
    ];
    expectSteady("Correlation01", found, error, exact, Math.abs(exact), 0.1);
  });
});
