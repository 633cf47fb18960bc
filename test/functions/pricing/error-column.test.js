// The true error is taken from the same price at a tolerance a thousand times tighter.
import fc from "fast-check";
import { expect, it } from "vitest";
import { call } from "../../support/call.js";
import { RANDOM_DEALS, worstErrors } from "./random-deals.js";

it.each(Object.entries(RANDOM_DEALS))("the true error of %s stays within Error, and that within 0.01 bp", (_, deals) =>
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
