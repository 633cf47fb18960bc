import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange } from "../../src/cells/cell";
import { readBoolean, readNumber } from "../../src/cells/numbers";
import { readOptions } from "../../src/cells/options";
import { anyTable, readOrRefuse } from "./arbitrary";

const ACCEPTED = Object.entries({
  coupon: readNumber,
  quote_coupon: readNumber,
  amortise: readBoolean,
  columns: String,
  jump_copula: String,
}).map(([key, read]) => ({ key, help: "", read }));

function read(argument) {
  const options = readOptions(toRange(argument), ACCEPTED);
  return Object.fromEntries(ACCEPTED.map((option) => [option.key, options.get(option)]));
}

describe("options", () => {
  it.each([
    ["coupon=500; quote_coupon=1,5"],
    [" Coupon = 500 ;; Quote coupon=1.5; "],
    ["coupon=500, quote_coupon=1,5"],
    ["coupon=500 quote_coupon=1.5"],
    ["coupon='500'\nquote-coupon=1.5; coupon=500"],
    [["coupon=500", null, "quote_coupon=1.5"]],
    [[["coupon=500", "quote_coupon=1.5"]]],
    [
      [
        ["Coupon", 500],
        [null, null],
        ["Quote coupon:", "1.5"],
        ["columns", ""],
      ],
    ],
    [
      [
        ["Option", "Value"],
        ["coupon", 500],
        ["quote_coupon", 1.5],
        [0, 0],
      ],
    ],
    [
      [
        [null, "coupon", 500, null],
        [null, "quote_coupon", 1.5, null],
      ],
    ],
    [
      [
        ["coupon", "quote_coupon"],
        [500, 1.5],
      ],
    ],
  ])("are read from %j", (argument) => {
    expect(read(argument)).toEqual({ coupon: 500, quote_coupon: 1.5 });
  });

  it.each([[null], [""], [0], [[[0, 0]]]])("are absent for %j", (argument) => {
    expect(read(argument)).toEqual({});
  });

  it("keep a value's own commas and brackets", () => {
    expect(read("columns=Spread, PV; jump_copula=t(rho=0.3; nu=4), amortize=no")).toEqual({
      columns: "Spread, PV",
      jump_copula: "t(rho=0.3; nu=4)",
      amortise: false,
    });
  });

  it("take a zero as a value", () => {
    expect(read([["coupon", 0]])).toEqual({ coupon: 0 });
    expect(
      read([
        ["coupon", "quote_coupon"],
        [0, 0],
      ]),
    ).toEqual({ coupon: 0, quote_coupon: 0 });
  });

  it.each([
    ["cuopon=500", /"cuopon" is not an option here. Did you mean coupon/],
    [[["colums", null]], /Did you mean columns/],
    ["coupon=500; coupon=100", /coupon is given twice/],
    ["coupon=", /coupon has no value/],
    ["amortise", /amortise has no value/],
    ["coupon: 500", /key=value/],
    [500, /found 500.*key=value/],
    ["coupon=high", /option coupon: found "high"/],
    [[["coupon", { error: "#N/A" }]], /option coupon: found the error #N\/A/],
    [
      [
        ["coupon", 500],
        [null, 100],
      ],
      /a blank for the key of 100/,
    ],
    [[["coupon", 500, 100]], /second value, 100/],
    [
      [
        ["coupon", 0],
        [0, 0],
      ],
      /0 or a blank/,
    ],
    [new Array(1000).fill("coupon=1"), /more than 500 cells/],
  ])("refuse a fault (%#)", (argument, message) => {
    expect(() => read(argument)).toThrow(message);
  });

  it("are read, or refused with their own error, for any cells", () => {
    const text = fc.string({ unit: fc.constantFrom("coupon", "columns", ..."=;,( )1\n'") });
    fc.assert(
      fc.property(fc.oneof(text, anyTable), (argument) => {
        expect(Number.isFinite(readOrRefuse(() => read(argument))?.coupon ?? 0)).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });
});
