import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { gaussian, trancheSpread } from "./enumeration.js";
import { hardBaskets, hardTranches } from "./hard-deals.js";
import { INDEPENDENT_SPREADS } from "./independent-spreads.js";
import { RANDOM_DEALS, worstErrors } from "./random-deals.js";
import { rowsOf, tableOf } from "./support.js";

/** The true error is within the stated one, and that within the promise. Other pricers are good to about 9 digits. */
function expectHonest({ Spread, Error: stated }, exact, promised = Math.max(0.01, 1e-6 * exact)) {
  expect(Math.abs(Spread - exact)).toBeLessThanOrEqual(stated + 1e-8 + 1e-9 * exact);
  expect(stated).toBeLessThanOrEqual(promised);
}

const withNoCommonUnit = (exact) => Math.max(0.05, 1e-4 * exact);

describe.each(["quadrature", "fft"])("the Error of %s", (method) => {
  it.each(INDEPENDENT_SPREADS)("holds an independent pricer's spreads: $name", async ({ deal, spreads }) => {
    const rows = await rowsOf(...deal, `method=${method}`);
    expect(rows).toHaveLength(spreads.length);
    rows.forEach((row, k) => expectHonest(row, spreads[k]));
  });

  it.each(
    [
      ["baskets", hardBaskets([1, 4]), 40, () => undefined],
      ["tranches of a few names", hardTranches([1, 6]), 40, () => undefined],
      ["tranches whose losses are split", hardTranches([12, 14]), method === "fft" ? 0 : 25, withNoCommonUnit],
    ].filter(([, , runs]) => runs > 0),
  )("holds the count of every subset, for lopsided %s", (_, deals, numRuns, promised) =>
    fc.assert(
      fc.asyncProperty(deals, async (deal) => {
        const [[row], exact] = [await rowsOf(...deal.call, `method=${method}`), deal.exact()];
        expectHonest(row, exact, promised(exact));
      }),
      { numRuns, endOnFailure: true },
    ),
  );

  it.each([10, 41])("pays the riskiest of %d comonotone names' own spread on the first default", async (count) => {
    const names = Array.from({ length: count }, (_, i) => ({ Spread: 50 + 20 * i, Recovery: i % 2 ? 0.25 : 0.4 }));
    const [row] = await rowsOf("BASKET.PRICE", tableOf(names), 1, 5, 0.04, 1, `method=${method}`);
    expectHonest(row, count === 10 ? 210 : 850);
  });
});

it("gives all of a comonotone first to default's sensitivity to the riskiest name", async () => {
  const names = Array.from({ length: 41 }, (_, i) => ({ Spread: 50 + 20 * i }));
  const risks = (pool) => rowsOf("BASKET.RISK", tableOf(pool), 1, 5, 0.04, 1, "coupon=100; notional=1e7");
  const [all, [alone]] = [await risks(names), await risks(names.slice(-1))];
  expect(all[40].CS01 / alone.CS01).toBeCloseTo(1, 4);
  expect(all[39].CS01).toBeCloseTo(0, 6);
});

it("holds the spread of small names beside one a thousand times their size", async () => {
  const notionals = [1000, ...Array.from({ length: 39 }, (_, i) => 1 + 0.023 * i)];
  const names = tableOf(notionals.map((Notional) => ({ Hazard: 0.02, Notional })));
  const [row] = await rowsOf("CDO.PRICE", names, 0.03, 0.04, 5, 0.04, 0.9);
  // From an independent pricer that counts every subset.
  expectHonest(row, 201.13713852, 0.05);
});

// Every family, curves and 125 names are beyond counting subsets. This finds errors of convergence, and no others.
it.each(Object.entries(RANDOM_DEALS))("a far tighter tolerance moves %s by less than Error", (_, deals) =>
  fc.assert(
    fc.asyncProperty(deals, async (deal) => {
      const { ofStated, ofAllowed } = await worstErrors(call, deal);
      expect(ofStated).toBeLessThanOrEqual(1);
      expect(ofAllowed).toBeLessThanOrEqual(1);
    }),
    { numRuns: 40, endOnFailure: true },
  ),
);

it("meets a tolerance of 1e-8 bp, against a closed form", async () => {
  const [, [spread, error]] = await call("BASKET.PRICE", 137, 1, 5, 0.03, 0.6, "tolerance=1e-8; columns=Spread, Error");
  expect(error).toBeLessThanOrEqual(1e-8);
  expect(Math.abs(spread - 137)).toBeLessThanOrEqual(1e-8);
});

it("says so where a tolerance cannot be met", async () => {
  const names = Array.from({ length: 60 }, (_, i) => [0.01, 2 + Math.sin(i)]);
  const price = call("CDO.TRANCHE", [["Hazard", "Notional"], ...names], 0.03, 0.07, 5, 0.03, 0.3, "tolerance=1e-8");
  await expect(price).rejects.toThrow(/tolerance cannot be met.*no common unit/);
});

it("prices a remote tranche whose split losses leave its expected loss a trace below 0", async () => {
  const small = Array.from({ length: 14 }, (_, i) => ({ Hazard: 4e-4, Notional: 1 + Math.sin(i) ** 2 / 10 }));
  const names = [...small, { Hazard: 0.03, Notional: 530 }].map((name) => ({ ...name, Recovery: 0.4 }));
  for (const attach of [0.586, 0.588, 0.59, 0.592]) {
    const [row] = await rowsOf("CDO.PRICE", tableOf(names), attach, attach + 0.001, 0.25, 0.03, 0.36);
    const exact = trancheSpread(names, attach, attach + 0.001, { maturity: 0.25, rate: 0.03, model: gaussian(0.6) });
    expectHonest(row, exact, 0.05);
  }
});
