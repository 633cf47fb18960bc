// Expected values come from quadrature, which shares no code with the paths but the market's.
import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { FAMILIES, column, rowsOf, sum } from "../pricing/support.js";
import { MATRIX, RISKY, UNEQUAL, ZERO_RATES, byHazard, compareEngines, expectAgreement } from "./support.js";
import { ramp, studentList, withLoadings } from "./support.js";

const POOL = byHazard(ramp(15, 0.01, 0.04));
const POINTS = [column([0, 0.05, 0.15, 0.3]), column([0.05, 0.15, 0.3, 1])];
const LEVELS = "recovery_levels=0.1 0.4 0.7; recovery_weights=0.25 0.5 0.25";
const SIMULATED = "method=montecarlo; paths=20000";

function expectClose(found, exact, relative) {
  expect(Math.abs(found - exact)).toBeLessThanOrEqual(relative * Math.abs(exact));
}

describe.each(Object.entries(FAMILIES))("simulation under %s", (_, copula) => {
  it("prices every rank of unequal names on ISDA conventions", async () => {
    const args = ["BASKET.PRICE", UNEQUAL, "all", 5, ZERO_RATES, copula];
    const { simulated, exact } = await compareEngines(args, "valuation=2024-03-05");
    exact.forEach(({ Probability, Annuity }, k) => {
      expectClose(simulated[k].Probability, Probability, 0.08);
      expectClose(simulated[k].Annuity, Annuity, 0.01);
    });
  });

  it("prices amortising tranches with stochastic recovery", async () => {
    const args = ["CDO.PRICE", POOL, ...POINTS, 4.9, ZERO_RATES, copula];
    const { simulated, exact } = await compareEngines(args, `amortise=TRUE; ${LEVELS}`, 0.08);
    exact.forEach(({ Annuity }, k) => expectClose(simulated[k].Annuity, Annuity, 0.01));
  });
});

describe("simulation", () => {
  it.each(["sampler=random", "accrual=FALSE; frequency=1", "index=200"])("prices a layer with %s", async (options) => {
    await compareEngines(["BASKET.PRICE", UNEQUAL, "1..4", 7.3, -0.01, 0.3], options, 0.02);
  });

  it("prices tranches that earlier defaults have eroded", async () => {
    await compareEngines(["CDO.PRICE", UNEQUAL, ...POINTS, 5, 0.03, 0.3], "amortise=TRUE");
  });

  it("prices tranches on a base correlation", async () => {
    const curve = [
      ["Detach", "Correlation"],
      [0.05, 0.2],
      [0.15, 0.3],
      [0.3, 0.45],
    ];
    await compareEngines(["CDO.PRICE", POOL, ...POINTS, 5, 0.03, curve], "valuation=2024-03-05");
  });

  it("prices notes", async () => {
    const args = ["BASKET.CLN", UNEQUAL, [[2, 3]], 4.9, 0.03, 0.3, 0.06];
    const [[simulated], [exact]] = [await call(...args, SIMULATED), await call(...args)];
    exact.forEach((price, k) => expectClose(simulated[k], price, 0.003));
  });

  it("returns its own quote for one name", async () => {
    const [{ Spread, Error: error }] = await rowsOf("BASKET.PRICE", 250, 1, 5, 0.03, 0.3, "method=montecarlo");
    expect(Math.abs(Spread - 250)).toBeLessThan(4.5 * error);
    expect(error).toBeLessThan(0.002 * 250);
  });

  it("gives exactly 0 where no default can reach a contract", async () => {
    const [basket] = await rowsOf("BASKET.PRICE", byHazard([0.02, 0, 0.01]), 3, 5, 0.03, 0.3, SIMULATED);
    const [tranche] = await rowsOf("CDO.PRICE", POOL, 0.6, 1, 5, 0.03, 0.3, SIMULATED);
    for (const row of [basket, tranche]) expect(row).toMatchObject({ Spread: 0, Error: 0 });
  });

  it.each([
    ["BASKET.PROBABILITY", UNEQUAL, "Defaults", "Exactly", ""],
    ["CDO.LOSS", POOL.slice(0, 5), "Loss", "Probability", LEVELS],
  ])("gives every row of %s, with its standard error", async (name, table, value, chance, options) => {
    const args = [name, table, 2, "t(rho=0.2, nu=6)"];
    const simulated = await rowsOf(...args, `${SIMULATED}; ${options}; columns=${value}, ${chance}, Error`);
    const exact = await rowsOf(...args, options);
    expect(simulated.map((row) => row[value])).toEqual(exact.map((row) => row[value]));
    expect(sum(simulated.map((row) => row[chance]))).toBeCloseTo(1, 12);
    for (const [k, row] of exact.entries()) {
      expect(Math.abs(simulated[k][chance] - row[chance])).toBeLessThanOrEqual(4.5 * simulated[k].Error);
      expect(Number(simulated[k].Error)).toBeLessThanOrEqual(0.15 * row[chance]);
    }
  });

  it("keeps the mean of losses that share no unit", async () => {
    const names = [["Hazard", "Notional"], ...ramp(30, 0.01, 0.04).map((hazard, i) => [hazard, Math.sqrt(i + 2)])];
    const mean = async (options) =>
      sum((await rowsOf("CDO.LOSS", names, 5, 0.3, options)).map(({ Loss, Probability }) => Loss * Probability));
    expectClose(await mean(SIMULATED), await mean(""), 0.01);
  });

  it("gives a grid's cells the same random numbers, so that tiny steps keep their slope", async () => {
    const args = ["BASKET.GRID", RISKY, 1, 5, 0.03, 0.3, column(["rho", 0.3, 0.31]), [["shift", 0, 1]]];
    const [simulated, exact] = [await call(...args, SIMULATED), await call(...args)];
    expect([[simulated[0][0]]]).toEqual(await call("BASKET.SPREAD", RISKY, 1, 5, 0.03, 0.3, SIMULATED));
    expectClose(simulated[1][0] - simulated[0][0], exact[1][0] - exact[0][0], 0.2);
    expectClose(simulated[0][1] - simulated[0][0], exact[0][1] - exact[0][0], 0.2);
  });
});

describe("a full matrix", () => {
  const ranks = column([1, 3, 7]);
  const byLoadings = (copula) => rowsOf("BASKET.PRICE", withLoadings(RISKY), ranks, 5, 0.03, copula, "tolerance=0.05");

  it("is simulated without being asked, and gives the price of the factors that made it", async () => {
    expectAgreement(await rowsOf("BASKET.PRICE", RISKY, ranks, 5, 0.03, MATRIX), await byLoadings("gaussian"), 0.01);
  });

  it("is matched to the names by its labels under t", async () => {
    const named = RISKY.map((row, i) => [i === 0 ? "Name" : `Firm ${i - 1}`, ...row]);
    const order = [4, 9, 0, 7, 2, 5, 1, 8, 3, 6];
    const list = studentList(
      MATRIX,
      4,
      order,
      order.map((i) => `Firm ${i}`),
    );
    expectAgreement(await rowsOf("BASKET.PRICE", named, ranks, 5, 0.03, list), await byLoadings("t(nu=4)"), 0.01);
  });

  it("may be singular", async () => {
    const ones = MATRIX.map((row) => row.map(() => 1));
    const exact = await rowsOf("BASKET.PRICE", RISKY, ranks, 5, 0.03, "comonotone");
    expectAgreement(await rowsOf("BASKET.PRICE", RISKY, ranks, 5, 0.03, ones), exact, 0.01);
  });

  it("is priced by quadrature on its nearest form with factors=", async () => {
    const found = await rowsOf("BASKET.PRICE", RISKY, ranks, 5, 0.03, MATRIX, "factors=2");
    (await byLoadings("gaussian")).forEach(({ Spread }, k) => {
      expect(found[k].Method).toBe("quadrature");
      expect(Math.abs(found[k].Spread - Spread)).toBeLessThan(0.06);
    });
  });

  it("keeps the names' own protection under negative dependence, which has no factor form", async () => {
    const protection = (rows) => sum(rows.map(({ Protection }) => Protection));
    const rows = await rowsOf("BASKET.PRICE", RISKY, "all", 5, 0.03, -0.1, "paths=20000");
    expect(rows[0].Method).toBe("montecarlo");
    expectClose(protection(rows), protection(await rowsOf("CDS.PRICE", RISKY, 5, 0.03)), 0.01);
  });
});

it.each([
  [
    /COPULA\.NEAREST/,
    [
      [1, 0.9, -0.9],
      [0.9, 1, 0.9],
      [-0.9, 0.9, 1],
    ],
    "",
  ],
  [/matrix is for 10 names/, MATRIX, ""],
  [/option sampler.*sobol, random/, 0.3, "sampler=halton"],
  [/option importance.*auto, TRUE or FALSE/, 0.3, "importance=often"],
  [/option paths/, 0.3, "paths=2e9"],
  [/tolerance: 1e-8 bp cannot be met within 1,000,000,000 paths/, 0.3, "method=montecarlo; tolerance=1e-8"],
  [
    /tolerance: 0.1 bp cannot be met within 1,000 paths.*more paths/,
    0.3,
    "method=montecarlo; tolerance=0.1; paths=1000",
  ],
])("refuses with %s", async (message, copula, options) => {
  await expect(call("BASKET.SPREAD", [80, 90, 100], 1, 5, 0.03, copula, options)).rejects.toThrow(message);
});
