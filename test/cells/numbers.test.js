import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decimalMarkOf,
  parseQuantity,
  readBoolean,
  readNumber,
  readSpread,
  readWholeNumber,
} from "../../src/cells/numbers";

describe("a number written as text", () => {
  it.each([
    [" 12.5 ", 12.5],
    ["12,5", 12.5],
    ["0,125", 0.125],
    ["1234,567", 1234.567],
    ["1.036", 1.036],
    ["1,036.23", 1036.23],
    ["1.036,23", 1036.23],
    ["1 036,23", 1036.23],
    ["1’036.23", 1036.23],
    ["10,000,000", 1e7],
    ["10.000.000", 1e7],
    ["1,00,000", 1e5],
    [".5", 0.5],
    ["1E-3", 0.001],
    ["−2", -2],
    ["(2.5)", -2.5],
    ["5 %", 0.05],
    ["(5%)", -0.05],
    ["250 bps", 0.025],
  ])("%j is %d", (text, value) => {
    expect(readNumber(text, "here")).toBeCloseTo(value, 12);
  });

  it.each([
    "",
    ".",
    "-",
    "1.2.3",
    "1,2,3",
    "12,34.5",
    "0.1 0.4",
    "80 120 95",
    "80/90",
    "0x10",
    "1e999",
    "Infinity",
    "5Y",
    "3%%",
  ])("%j is not read", (text) => {
    expect(parseQuantity(text)).toBeUndefined();
  });

  it("with one comma before three digits needs its column to settle it", () => {
    expect(() => readNumber("1,036", "here")).toThrow(/^here: found "1,036".*1036 or 1.0360/);
    expect(parseQuantity("1,036", decimalMarkOf(["2.5", 7])).value).toBe(1036);
    expect(parseQuantity("1,036", decimalMarkOf(["2,5", null])).value).toBe(1.036);
    expect(parseQuantity("1.036", decimalMarkOf(["2,5", "2.5"]))).toBeUndefined();
  });

  it("is read back from any country's format, as Intl writes it", () => {
    const formats = ["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE"].map(
      (locale) => new Intl.NumberFormat(locale, { minimumFractionDigits: 2 }),
    );
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...formats), (cents, format) => {
        expect(parseQuantity(format.format(cents / 100)).value).toBe(cents / 100);
      }),
      { numRuns: 1000 },
    );
  });

  it("is read back from any double that JavaScript prints", () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(parseQuantity(String(value)).value).toBe(value + 0);
      }),
      { numRuns: 1000 },
    );
  });
});

describe("readers of one cell", () => {
  it("take a spread in bp unless it has a unit", () => {
    expect(readSpread(500, "here")).toBe(0.05);
    expect(readSpread("5%", "here")).toBe(0.05);
  });

  it("take a count with separators, and state its range", () => {
    expect(readWholeNumber("100,000", "paths", 1, 1e9)).toBe(100_000);
    expect(() => readWholeNumber("100.000", "paths", 1, 1e9)).toThrow(/paths/);
    expect(() => readWholeNumber(2.5, "paths", 1, 1e9)).toThrow(/from 1 to 1,000,000,000/);
  });

  it("take yes and no", () => {
    expect([true, "Yes", 1, "FALSE", "n", 0].map((cell) => readBoolean(cell, "here"))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    expect(() => readBoolean("maybe", "here")).toThrow(/TRUE or FALSE/);
  });
});
