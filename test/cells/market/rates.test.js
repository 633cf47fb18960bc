import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange, transpose } from "../../../src/cells/cell";
import { RATES } from "../../../src/cells/market/options";
import { NO_OPTIONS, readOptions } from "../../../src/cells/options";
import { SELECTION_OPTIONS } from "../../../src/cells/table/selection";
import { readRates } from "../../../src/cells/market/rates";
import { DeskError } from "../../../src/engine/errors";
import { TEXTBOOK } from "../../../src/engine/market/convention";
import { accumulatedRate } from "../../../src/engine/market/curve";
import { isda } from "../../engine/market/support";
import { sheet } from "../sheet";

const read = (text, unit, convention = TEXTBOOK) =>
  readRates(
    sheet(text),
    convention,
    readOptions(toRange(unit && (unit.includes("=") ? unit : `rates=${unit}`)), [RATES, ...SELECTION_OPTIONS]),
  );

/** Zero rates of 2%, 3% and 4% at 1, 2 and 5 years. */
function expectTheCurve(curve) {
  const totals = { 0.5: 0.01, 1: 0.02, 1.5: 0.04, 2: 0.06, 5: 0.2, 8: 0.34 };
  for (const [time, total] of Object.entries(totals))
    expect(accumulatedRate(curve, Number(time))).toBeCloseTo(total, 14);
}

const FACTORS = `1Y|${Math.exp(-0.02)}; 2Y|${Math.exp(-0.06)}; 5Y|${Math.exp(-0.2)}`;
const WIDE_HISTORY = "Date|1 Yr|2 Yr|5 Yr; 03/17/2025|5%|5%|5%; 03/14/2025|2%|3%|4%; 03/03/2025|1%|1%|1%";

describe("a rate curve", () => {
  it.each([
    [FACTORS, "rates=discount"],
    [WIDE_HISTORY, "date=2025-03-14"],
    ["Tenor|2025-03-13|2025-03-14; 1Y|1%|2%; 2Y|1%|3%; 5Y|1%|4%", "date=last"],
    ["Date|Tenor|OIS_Rate; 45729|1Y|1; 45729|2Y|1; 45730|1Y|2; 45730|2Y|3; 45730|5Y|4", "date=last; rates=percent"],
    ["Tenor|Yield|Old yield|Rate; 1Y|0.01|0.01|0.02; 2Y|0.01|0.01|0.03; 5Y|0.01|0.01|0.04", "ignore=Yield"],
  ])("reads %j with %s", (text, options) => expectTheCurve(read(text, options)));

  it("keeps its own dates, whatever day date= takes from other tables", () => {
    for (const text of [
      "Date|Rate; 46024|0.02; 46389|0.03; 47484|0.04",
      "Date|Tenor|Rate; 46024|1Y|0.02; 46389|2Y|0.03; 47484|5Y|0.04",
    ])
      expectTheCurve(read(text, "date=last", isda("2025-01-02")));
  });

  it.each([[[1, 2, 3, 5, 7, 10, 12, 15, 20, 30, 40, 50]], [[1, 2, 3, 4, 5, 6]], [[2, 30]], [[0.5, 3, 6, 12]]])(
    "takes the bare tenors %j as years",
    (years) => {
      const curve = read(years.map((year, i) => `${year}|${0.02 + i / 1000}`).join(";"));
      expect(curve.knots).toEqual(years.slice(0, -1));
    },
  );

  it("refuses discount factors as rates in percent, but not low rates that fall", () => {
    expect(() => read(FACTORS, "percent")).toThrow(/rates=discount/);
    expect(() => read(FACTORS)).not.toThrow(/rates=percent/);
    expect(accumulatedRate(read("1Y|0.95; 2Y|0.9; 5Y|0.8", "percent"), 5)).toBeCloseTo(0.04, 14);
  });

  it("refuses one rate typed as a percentage among rates in percent", () => {
    expect(() => read("1Y|2.9; 2Y|0.03; 5Y|3.2", "percent")).toThrow(/rate at 2Y: found 0.03, which may be 3%/);
  });

  describe.each([
    ["tenors", "1Y|0.02; 2Y|0.03; 5Y|0.04"],
    ["years", "1|0.02; 2|0.03; 5|0.04"],
    ["any order and spelling", "5 yr|4%; 12M|200bp; 2Y|0,03; 1Y|2%"],
    ["a header in percent", "Tenor|Zero rate (%); 1Y|2; 2Y|3; 5Y|4"],
    ["a header in basis points", "Term|Yield (bp); 1Y|200; 2Y|300; 5Y|400"],
    ["months under their header", "Months|Rate; 12|0.02; 24|0.03; 60|0.04"],
    ["headers that are not ours", "Laufzeit|Zins (%); 1|2; 2|3; 5|4"],
    ["a file's headers", "tenor(y)|zero_cpn_yield; 1|0.02; 2|0.03; 5|0.04"],
    [
      "the rate first, and other columns",
      "Rate|Source|Maturity|Discount factor; 0.02|x|1Y|0.98; 0.03|x|2Y|0.94; 0.04|x|5Y|0.82",
    ],
    ["zero rates beside forwards", "Tenor|Forward rate|Zero; 1Y|0.02|0.02; 2Y|0.04|0.03; 5Y|0.047|0.04"],
    ["a title, a row of units and notes", "Dollar curve|; |; Tenor|Rate; years|%; 1|2; 2|3; 5|4; |; Source: our desk|"],
    ["a title alone", "USD zero rates|; 1Y|0.02; 2Y|0.03; 5Y|0.04"],
    ["blanks that arrive as zero", "1Y|0.02|0; 0|0|0; 2Y|0.03|0; 5Y|0.04|0; 0|0|0"],
    ["missing rates", "1Y|0.02; 2Y|0.03; 3Y|; 4Y|#N/A N/A; 5Y|0.04"],
    ["a bid and an ask", "Tenor|Bid|Ask; 1Y|0.019|0.021; 2Y|2.9%|3.1%; 5Y|0.039|0.041"],
    ["a zero for today", "Tenor|Rate; 0M|0; 1Y|0.02; 2Y|0.03; 5Y|0.04"],
    ["discount factors", `Tenor|Discount Factor; ${FACTORS}`],
    ["discount factors from today", `T|DF; 0|1; ${FACTORS}`],
    ["discount factors under Discount", `Term|Discount; ${FACTORS}`],
    ["discount rates under Discount", "Term|Discount; 1Y|0.02; 2Y|0.03; 5Y|0.04"],
    ["discount factors beside swap rates", `Swap rate|Tenor|DF; ${FACTORS.replace(/\dY/g, "0.5|$&")}`],
    ["one day of a history", "Date|1 Yr|2 Yr|3 Yr|5 Yr; 03/04/2025|2%|3%|N/A|4%"],
    ["one day under headers with words", "Date|Ccy|Zero_1Y (%)|Zero_2Y (%)|Zero_5Y (%); 45730|USD|2|3|4"],
    ["one day on every row", "Date|Term|Rate; 45730|1Y|0.02; 45730|2Y|0.03; 45730|5Y|0.04"],
    ["a point for today, and an average", "0|0.019; 1|0.02; 2|0.03; 5|0.04; Average|0.027"],
  ])("with %s", (_, text) => {
    it("reads upright", () => expectTheCurve(read(text)));
    it("reads on its side", () => expectTheCurve(readRates(transpose(sheet(text)), TEXTBOOK, NO_OPTIONS)));
  });

  it("reads dates on ACT/365F", () => {
    const convention = isda("2025-01-02");
    expectTheCurve(read("Date|Rate; 46024|0.02; 46389|0.03; 47484|0.04", undefined, convention));
    expectTheCurve(read("2026-01-02|0.02; 2 Jan 2027|0.03; 01/01/2030|0.04", undefined, convention));
  });

  it.each([
    ["0.03", undefined, 0.03],
    ["-0.5%", undefined, -0.005],
    ["3", "percent", 0.03],
    ["3%", "percent", 0.03],
    ["0.3", "fraction", 0.3],
    ["5Y|0.03", undefined, 0.03],
    ["1Y|0; 5Y|0", undefined, 0],
    ["1Y|5Y; 0.03|0.03", undefined, 0.03],
    ["1|5; 0.03|0.03", undefined, 0.03],
    ["Tenor|Rate (%); 1Y|0.05", "percent", 0.0005],
    ["Tenor|Rate (%); 1Y|0.05", "fraction", 0.05],
  ])("is flat for %j with rates=%s", (text, unit, rate) => {
    expect(read(text, unit)).toEqual({ knots: [], rates: [expect.closeTo(rate, 16)] });
  });

  it("gives back every point of a daily curve", () => {
    const points = Array.from({ length: 1000 }, (_, day) => [(day + 1) / 365, 0.03 + 0.01 * Math.sin(day / 100)]);
    const curve = readRates(points, TEXTBOOK, NO_OPTIONS);
    for (const [time, rate] of points) expect(accumulatedRate(curve, time) / time).toBeCloseTo(rate, 14);
  });

  it("may start at zero, and cross it", () => {
    expect(accumulatedRate(read("1Y|0; 5Y|0.02"), 1)).toBe(0);
    expect(accumulatedRate(read("1Y|-0.006; 5Y|0; 10Y|0.007"), 5)).toBeCloseTo(0, 16);
  });

  it.each([
    ["", /rate: found a blank/],
    ["3", /rate: found 3 with no unit.*rates=percent/],
    ["1Y|0.1; 5Y|0.45", /rate at 5Y.*rates=percent/],
    ["Tenor|Rate (%); 1Y|0.03; 5Y|0.04", /says percent.*rates=fraction/],
    ["1Y|0.03; 3Y|0; 5Y|0.04", /rate at 3Y: found 0, which may be a blank/],
    ["1Y|0.03; 5Y|#REF!", /rate at 5Y: found the error #REF!/],
    ["1Y|0.03; 5Y|call desk", /rate at 5Y: found "call desk"/],
    ["1Y|call desk; 2Y|0.03; 5Y|0.03", /rate at 1Y: found "call desk"/],
    ["1Y|0.03; 5X|0.04; 7Y|0.04", /found "5X"/],
    ["1Y|0.03; |0.04; 7Y|0.04", /found a blank beside 0.04/],
    ["1Y|0.03; 0|0.04; 7Y|0.04", /found 0 beside 0.04/],
    ["1Y|0.03; 12M|0.04", /both 3% and 4%/],
    ["46024|0.03; 47000|0.04", /valuation=/],
    ["30|0.03; 360|0.04", /found 360.*90D/],
    ["0.03; 0.04; 0.05", /two columns/],
    ["0.03; 0.04", /two columns/],
    ["0.03|1; 0.04|5", /two columns/],
    ["1Y|0.03|0.031; 2Y|0.04|0.041; 5Y|0.04|0.041", /two columns/],
    ["Tenor|Swap rate; 1Y|0.03; 5Y|0.04", /CDS.DISCOUNT/],
    ["Tenor|Rate|Type; 1Y|0.03|deposit; 5Y|0.04|swap", /CDS.DISCOUNT/],
    [FACTORS, /rates=discount/],
    ["Tenor|DF; 0|0.99; 1|0.97", /rate at 0: .*today's is 1/],
    ["Tenor|DF; 1|0.97; 2|0; 5|0.8", /rate at 2: found a discount factor of 0\./],
    ["Tenor|Rate; 1|0.03; 3|0.031; 6|0.032; 12|0.033", /may be days, months or years/],
    ["1|0.03; 2|0.03; 3|0.031; 4|0.03; 5|0.03; 6|0.032; 12|0.033; 24|0.03", /months/],
    [WIDE_HISTORY, /3 days, from 2025-03-03 to 2025-03-17. Add date=/],
    ["10Y|0.03; 121M|0.24", /forward rate of 2544%/],
  ])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));

  it("gives finite rates or one of our messages for any cells", () => {
    const cell = fc.constantFrom(
      null,
      0,
      1,
      5,
      0.03,
      -0.01,
      46024,
      1e300,
      true,
      "1Y",
      "ON",
      "3%",
      "n/a",
      "Tenor",
      "Rate",
      "%",
      "x",
      "1/2/26",
      { error: "#N/A" },
    );
    const isHandled = (rows) => {
      try {
        return readRates(toRange(rows), isda("2025-01-02"), NO_OPTIONS).rates.every(Number.isFinite);
      } catch (error) {
        if (error instanceof DeskError) return true;
        throw error;
      }
    };
    fc.assert(fc.property(fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 4 }), isHandled), { numRuns: 5000 });
  });
});
