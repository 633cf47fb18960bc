import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange } from "../../src/cells/cell";
import { readTranches } from "../../src/cells/tranches";
import { anyTable, readOrRefuse } from "./arbitrary";

const read = (attach, detach) => readTranches(toRange(attach), toRange(detach));
const pairs = (attach, detach) => read(attach, detach).tranches.map((tranche) => [tranche.attach, tranche.detach]);

describe("tranches", () => {
  it("pair the two ranges, without the blanks after them", () => {
    expect(pairs([0, "3%", 0], [0.03, "7 %", 0])).toEqual([
      [0, 0.03],
      [0.03, 0.07],
    ]);
  });

  it("share a single point among the other range's", () => {
    expect(pairs(0, [0.03, 0.07, null])).toEqual([
      [0, 0.03],
      [0, 0.07],
    ]);
    expect(pairs([0, 0.3, 0], 1)).toEqual([
      [0, 1],
      [0.3, 1],
    ]);
  });

  it("take their shape from attach where one is a row and one a column", () => {
    expect(read([[0, 0.03]], [0.03, 0.07]).shape).toEqual({ rows: 1, columns: 2 });
  });

  it("allow a detachment that is 100% but for rounding", () => {
    expect(pairs(0.3, 1 + Number.EPSILON)).toEqual([[0.3, 1]]);
  });

  it.each([
    [3, 7, /^attach: found 3.*write 3% or 0.03/],
    [0, 7, /^detach: found 7.*write 7% or 0.07/],
    [0.07, 0.03, /^detach: found 0.03, which is not above attach/],
    [[0, 0.03], [0.03, "top"], /^detach, cell 2: found "top"/],
    [[0, 0.03], [0.03, 0.07, 0.1], /2 × 1 cells and detach is 3 × 1/],
  ])("refuse %j to %j", (attach, detach, message) => {
    expect(() => read(attach, detach)).toThrow(message);
  });

  it("rise within the portfolio, or are refused with their own error, for any cells", () => {
    fc.assert(
      fc.property(anyTable, anyTable, (attach, detach) => {
        for (const [low, high] of readOrRefuse(() => pairs(attach, detach)) ?? []) {
          expect(low >= 0 && low < high && high <= 1).toBe(true);
        }
      }),
      { numRuns: 1000 },
    );
  });
});
