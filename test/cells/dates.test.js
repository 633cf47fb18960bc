import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dateOrderOf, parseDate, readContractDate, readDate } from "../../src/cells/dates";
import { DeskError } from "../../src/engine/errors";
import { formatDay } from "../../src/engine/market/calendar";

describe("dates", () => {
  // Excel gives 45371 for DATE(2024, 3, 20).
  it.each([
    45371,
    45371.75,
    "45371",
    20240320,
    "20240320",
    "2024-03-20",
    " 2024/3/20 ",
    "2024.03.20",
    "2024-Mar-20",
    "2024-03-20T23:30:00+09:00",
    "2024-03-20 16:00",
    "20-Mar-24",
    "20MAR2024",
    "20th March 2024",
    "March 20, 2024",
    "Wed, 20 Mar 2024",
    "20/03/2024",
    "3/20/24",
    "20.03.2024",
    "3/20/2024 4:00 PM",
  ])("reads %j", (cell) => expect(parseDate(cell)).toBe(45371));

  it.each([
    5,
    2024,
    -45371,
    1e300,
    true,
    null,
    "5Y",
    "Mar 2024",
    "2023-02-29",
    "31-Apr-24",
    "13/13/2024",
    "20-Foo-24",
    "0024-03-20",
  ])("takes %j for no date", (cell) => expect(parseDate(cell)).toBeUndefined());

  it("never guesses the day and the month", () => {
    expect(() => readDate("03/04/2024", "maturity")).toThrow(/maturity.*Write 2024-04-03 or 2024-03-04/);
    expect(formatDay(readDate("04/04/2024", ""))).toBe("2024-04-04");
  });

  it("takes their order from a column that proves it", () => {
    expect(formatDay(parseDate("03/04/2024", dateOrderOf(["03/04/2024", "03/14/2024"])))).toBe("2024-03-04");
    expect(formatDay(parseDate("03/04/2024", dateOrderOf(["Date", "14/03/2024"])))).toBe("2024-04-03");
    expect(dateOrderOf(["14/03/2024", "03/14/2024"])).toBeUndefined();
  });

  it("refuses a trade date that depends on the time zone", () => {
    expect(() => readContractDate("2024-03-19T23:00:00.000Z", "valuation")).toThrow(/time zone/);
    expect(() => readContractDate("2024-03-19T10:00:00.000Z", "valuation")).toThrow(/time zone/);
    expect(readContractDate("2024-03-20T00:00:00Z", "valuation")).toBe(45371);
  });

  it("reads back every date that it writes", () => {
    fc.assert(fc.property(fc.integer({ min: 18264, max: 109574 }), (day) => parseDate(formatDay(day)) === day));
  });

  it("gives a whole day or one of our messages for any text", () => {
    const piece = fc.constantFrom("0", "1", "13", "20", "2024", "-", "/", ".", " ", ":", "mar", "T", "Z");
    const text = fc.oneof(
      fc.string(),
      fc.double(),
      fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join("")),
    );
    const isHandled = (cell) => {
      try {
        return Number.isInteger(readContractDate(cell, ""));
      } catch (error) {
        return error instanceof DeskError;
      }
    };
    fc.assert(fc.property(text, isHandled), { numRuns: 3000 });
  });
});
