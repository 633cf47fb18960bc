import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addressOf, parseAddress } from "../../src/taskpane/area";

describe("addresses", () => {
  it("are read in each form that Excel gives", () => {
    const cell = { sheet: "My deal", row: 11, column: 27, rows: 1, columns: 1 };
    for (const address of ["My deal!AB12", "'My deal'!$AB$12", "='[Book1.xlsx]My deal'!AB12"]) {
      expect(parseAddress(address)).toEqual(cell);
    }
  });

  it("are not read from a formula or a whole column", () => {
    expect(["=0.03", "=SUM(A1:A2)", "Deal!A:A"].map((text) => parseAddress(text))).toEqual(Array(3).fill(undefined));
  });

  it("read back as the area that was written", () => {
    const size = fc.integer({ min: 1, max: 99 });
    const sheet = fc.constantFrom("Deal", "Q1", "Tom's deal", "Yes!");
    const area = fc.record({ sheet, row: fc.nat(1e6), column: fc.nat(16_000), rows: size, columns: size });
    fc.assert(fc.property(area, (one) => void expect(parseAddress(addressOf(one, "$"))).toEqual(one)));
  });
});
