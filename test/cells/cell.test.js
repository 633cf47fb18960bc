import { describe, expect, it } from "vitest";
import { isMissing, quoteCell, toRange } from "../../src/cells/cell";

describe("toRange", () => {
  it.each([[null], [undefined], [""], [" \u00a0\u200b"], [[]], [[[]]], [{ type: "Empty", basicValue: "" }]])(
    "makes %j one blank",
    (argument) => {
      expect(toRange(argument)).toEqual([[null]]);
    },
  );

  it("makes a list a column, and pads short rows", () => {
    expect(toRange(new Float64Array([1, 2]))).toEqual([[1], [2]]);
    expect(toRange([["a", 1], [], 2])).toEqual([
      ["a", 1],
      [null, null],
      [2, null],
    ]);
  });

  it("unwraps Excel's formatted numbers and errors", () => {
    const cells = [
      { type: "FormattedNumber", basicValue: 0.4, numberFormat: "0%" },
      { type: "Error", errorType: "Div0", basicValue: "#DIV/0!" },
      { type: "Entity", basicType: "Error", basicValue: "#VALUE!" },
      { code: "#N/A" },
      NaN,
    ];
    expect(toRange([cells])).toEqual([
      [0.4, { error: "#DIV/0!" }, { error: "#VALUE!" }, { error: "#N/A" }, { error: "#NUM!" }],
    ]);
  });

  it("writes a Date at midnight UTC as its day", () => {
    expect(toRange(new Date("2026-03-20"))).toEqual([["2026-03-20"]]);
  });

  it("refuses long text and vast ranges before copying them", () => {
    expect(() => toRange("x".repeat(40_000))).toThrow(/40,000 characters.*32,767/);
    expect(() => toRange(new Array(1e9))).toThrow(/1,000,000,000 cells.*5,000,000/);
    expect(() => toRange([new Array(1e7), []])).toThrow(/20,000,000 cells/);
  });
});

describe("a cell", () => {
  it("is missing when it holds a vendor's text for no value", () => {
    const missing = [null, "-", "--", "n/a", "N.A.", "NA", "NULL", "NaN", "#N/A N/A", "#N/A Field Not Applicable"];
    expect(missing.filter((cell) => !isMissing(cell))).toEqual([]);
  });

  it("is not missing when it is an error, or a value that is still to come", () => {
    expect([0, "call", { error: "#N/A" }, "#REF!", "#N/A Requesting Data..."].filter(isMissing)).toEqual([]);
  });

  it("is quoted briefly", () => {
    expect(quoteCell("x".repeat(1000))).toBe(`"${"x".repeat(60)}…"`);
    expect(quoteCell("one\r\ntwo")).toBe('"one↵two"');
  });
});
