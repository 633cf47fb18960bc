import { describe, expect, it } from "vitest";
import { PricingContext } from "../../../src/engine/context";
import { createDesk, findFunction } from "../../../src/functions/desk";
import { call } from "../../support/call.js";

const names = (count) => Array.from({ length: count }, (_, i) => 50 + (i % 100));
const axis = (key, count, valueAt) => [key, ...Array.from({ length: count }, (_, j) => valueAt(j))];
const shifts = (count) => axis("shift", count, (j) => j);
const recoveries = (count) => axis("recovery", count, (j) => 0.1 + j / 1000);

describe("a large grid", () => {
  it("holds only as many markets as its workers can use", async () => {
    const held = [];
    const stop = new Error("enough");
    const job = {
      context: new PricingContext(),
      parallelism: 2,
      report() {},
      run: (_, { underlyings }) => (held.push(...underlyings), new Promise((_, fail) => setTimeout(fail, 0, stop))),
    };
    const declared = findFunction("CDO.GRID");
    const desk = createDesk(undefined, [{ ...declared, evaluate: (...args) => declared.evaluate(...args.slice(0, 2), job) }]);
    await expect(desk.call("CDO.GRID", names(2000), 0.03, 0.07, 5, 0.03, 0.3, shifts(100), recoveries(100))).rejects.toThrow("enough");
    expect(held).toHaveLength(6);
  });

  it("puts each price in its own cell, however its maturities are grouped", async () => {
    const maturities = axis("maturity", 300, (j) => 1 + j / 100);
    const pool = [["Hazard"], [0.02], [0.03]];
    const grid = await call("BASKET.GRID", pool, 1, 5, 0.03, 0.3, maturities, ["hazard", 0.01, 0.04]);
    for (const row of [0, 255, 256, 299]) {
      const [[alone]] = await call("BASKET.SPREAD", [["Hazard"], [0.04], [0.04]], 1, maturities[row + 1], 0.03, 0.3);
      expect(grid[row][1]).toBeCloseTo(alone, 2);
    }
  });
});

it.each([
  ["CDO.GRID", names(2000), 0.03, 0.07, 5, 0.03, 0.3, shifts(400), recoveries(400)],
  ["CDO.TRANCHE", names(2000), 0.03, 0.07, 5, 0.03, 0.3, "method=montecarlo; paths=1e9; importance=FALSE"],
])("refuses a %s that would take hours, and states the limit", async (...args) => {
  await expect(call(...args)).rejects.toThrow(/about [\d.]+ hours of one processor, and the limit is 1\./);
});
