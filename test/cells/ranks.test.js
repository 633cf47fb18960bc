import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange } from "../../src/cells/cell";
import { readRanks } from "../../src/cells/ranks";
import { spillInShape } from "../../src/cells/shape";
import { anyTable, readOrRefuse } from "./arbitrary";

const read = (argument) => readRanks(toRange(argument), 4);

function firstRanks(argument) {
  const { layers, shape } = read(argument);
  return spillInShape(
    layers.map(({ first }) => first),
    shape,
  );
}

describe("ranks", () => {
  it("spill in the shape of their range, without the blanks after them", () => {
    expect(firstRanks([[3, "1", 0]])).toEqual([[3, 1]]);
    expect(
      firstRanks([
        [1, "2nd"],
        [3, 4],
        [null, ""],
      ]),
    ).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  it("spill down for all", () => {
    expect(firstRanks(" ALL")).toEqual([[1], [2], [3], [4]]);
  });

  it.each(["2..4", "2 .. 4", "2…4", "2 to 4"])("make one layer of %j", (text) => {
    expect(read(text).layers).toEqual([{ first: 2, last: 4 }]);
  });

  it.each([[5], [0], [1.5], [-1], ["4..2"], ["2..5"], ["100%"], [true], [[1, null, 2]], [["all", 1]]])(
    "refuse %j",
    (argument) => {
      expect(() => read(argument)).toThrow(/^rank.*from 1 to 4/);
    },
  );

  it("fill their shape, or are refused with their own error, for any cells", () => {
    fc.assert(
      fc.property(anyTable, (argument) => {
        const ranks = readOrRefuse(() => read(argument));
        if (ranks) expect(ranks.layers).toHaveLength(ranks.shape.rows * ranks.shape.columns);
      }),
      { numRuns: 1000 },
    );
  });
});
