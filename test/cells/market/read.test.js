import { describe, expect, it } from "vitest";
import { HORIZON_OPTIONS, MARKET_OPTIONS, readHorizon, readUnderlying } from "../../../src/cells/market/read";
import { readOptions } from "../../../src/cells/options";
import { resolve } from "../../../src/engine/market/underlying";
import { context, named } from "../../engine/market/support";

const portfolio = { names: [named("spread", 0.012)], labelled: false, loadings: undefined };
const horizon = (cell, options) => readHorizon(portfolio, [[cell]], readOptions([[options]], HORIZON_OPTIONS));

describe("readHorizon", () => {
  it("bootstraps at a zero rate, where the credit triangle is exact", () => {
    const { obligors, schedule } = resolve(horizon("18M", null), context);
    expect(schedule.maturity).toBe(1.5);
    expect(obligors[0].hazard.rates[0]).toBeCloseTo(0.02, 15);
  });

  it("takes its rate from the options, with its unit", () => {
    expect(horizon(1, "rate=3; rates=percent").market.forwards.rates).toEqual([0.03]);
    expect(() => horizon(1, "rate=3")).toThrow(/option rate.*rates=percent/);
  });

  it("counts the days to a date, and names the horizon in its messages", () => {
    expect(horizon("2025-03-01", "valuation=February 28, 2024").terms.maturity).toBe(367 / 365);
    expect(() => horizon(-1, null)).toThrow(/^horizon: found -1/);
  });
});

describe("readUnderlying", () => {
  it("lets an option overrule the product's accrual", () => {
    const accrual = (options) =>
      readUnderlying(portfolio, [[5]], [[0.03]], readOptions([[options]], MARKET_OPTIONS), { accrual: false }).terms
        .accrual;
    expect([accrual(null), accrual("accrual=TRUE")]).toEqual([false, true]);
  });
});
