import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseTenor, tenorInDays } from "../../src/cells/tenors";

describe("a tenor", () => {
  it.each([
    ["6M", 6],
    [" 84m", 84],
    ["6 Mo", 6],
    ["5 Yr", 60],
    ["5-year", 60],
    ["10 yrs.", 120],
    ["0,5Y", 6],
    ["1Y6M", 18],
    ["1 year 6 months", 18],
  ])("%j is %d months", (text, months) => {
    expect(parseTenor(text)).toBe(months);
  });

  it.each([
    ["ON", 1],
    ["30D", 30],
    ["2W", 14],
    ["52 weeks", 364],
  ])("%j is %d days", (text, days) => {
    expect(tenorInDays(parseTenor(text))).toBe(days);
  });

  it.each([5, "5", "Y", "", "-1Y", "6M1Y", "5Y5Y", "5 May", "5Y CDS", "1Y x 5Y", null])("is not %j", (cell) => {
    expect(parseTenor(cell)).toBeUndefined();
  });

  it("is a finite number of months, or nothing, for any text", () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."0159.,-ymwdr ") }), (text) => {
        const months = parseTenor(text) ?? 0;
        expect(months >= 0 && months < Infinity).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });
});
