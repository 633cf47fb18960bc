import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { callKey, isSameCall } from "../../src/runtime/call-key";
import { ResultCache } from "../../src/runtime/result-cache";

const keyOf = (...ranges) => callKey("F", ranges);

describe("a call's key", () => {
  it("is the same exactly when the cells and shapes are", () => {
    const cells = [null, 0, 1, "1", true, "true", "#N/A", { error: "#N/A" }, "a", "a\0", "\0a", "abcd", "abce"];
    const range = fc.integer({ min: 1, max: 2 }).chain((width) => {
      const row = fc.array(fc.constantFrom(...cells), { minLength: width, maxLength: width });
      return fc.array(row, { minLength: 1, maxLength: 2 });
    });
    const calls = fc.sample(fc.array(range, { minLength: 1, maxLength: 2 }), 300);
    const keys = calls.map((ranges) => keyOf(...ranges));
    const wrong = calls.filter((first, i) =>
      calls.some((second, j) => isSameCall(keys[i], keys[j]) !== isDeepStrictEqual(first, second)),
    );
    expect(wrong).toEqual([]);
    expect(isSameCall(keyOf([[1, 2]]), keyOf([[1], [2]]))).toBe(false);
  });

  it("sees the last bit of the last cell of a large range", () => {
    const range = (last) => Array.from({ length: 30_000 }, (_, row) => [row === 29_999 ? last : row]);
    expect(isSameCall(keyOf(range(1)), keyOf(range(1)))).toBe(true);
    expect(isSameCall(keyOf(range(1)), keyOf(range(1 + Number.EPSILON)))).toBe(false);
  });

  it("tells functions apart", () => {
    expect(isSameCall(callKey("CDO.RISK", [[[1]]]), callKey("CDO.GRID", [[[1]]]))).toBe(false);
  });
});

describe("the result cache", () => {
  it("does not answer one call with the result of another that has its hash", () => {
    const cache = new ResultCache();
    const key = keyOf([[1]]);
    cache.set(key, [["one"]]);
    expect(cache.get({ ...keyOf([[2]]), hash: key.hash })).toBeUndefined();
    expect(cache.get(keyOf([[1]]))).toEqual([["one"]]);
  });

  it("keeps the last 16 calls of a cell that ticks, a steady call in its formula, and those of other cells", () => {
    const cache = new ResultCache();
    const ask = (cell, input) => {
      cache.noteCall(cell, keyOf([[input]]));
      if (!cache.get(keyOf([[input]]))) cache.set(keyOf([[input]]), [[tick]]);
    };
    let tick = 0;
    ask("B1", "other");
    for (; tick < 100; tick++) for (const input of ["steady", tick]) ask("A1", input);
    expect([0, 84, 85, 99].filter((input) => cache.get(keyOf([[input]])))).toEqual([85, 99]);
    expect(["steady", "other"].map((input) => cache.get(keyOf([[input]])))).toEqual([[[0]], [[0]]]);
  });

  it("drops the least recently used to stay within its bound, and holds nothing larger", () => {
    const cache = new ResultCache(60_000);
    const spill = (cells) => [Array(cells).fill(1)];
    const held = () => [1, 2, 3, 4].filter((input) => cache.get(keyOf([[input]])));
    cache.set(keyOf([[1]]), spill(1000));
    cache.set(keyOf([[2]]), spill(1000));
    cache.get(keyOf([[1]]));
    cache.set(keyOf([[3]]), spill(1000));
    cache.set(keyOf([[4]]), spill(10_000));
    expect(held()).toEqual([1, 3]);
  });
});
