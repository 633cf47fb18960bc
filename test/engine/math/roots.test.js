import { describe, expect, it, vi } from "vitest";
import { findRoot } from "../../../src/engine/math/roots";

describe("findRoot", () => {
  it.each([
    ["a square root", (x) => x * x - 2, 0, 2, Math.SQRT2],
    ["a logarithm, on a falling function", (x) => 10 - Math.exp(x), -3, 5, Math.LN10],
    ["a root of the sine, with the ends swapped", Math.sin, 4, 2, Math.PI],
  ])("finds %s to the last digits in a few steps", (_, f, low, high, root) => {
    const counted = vi.fn(f);
    expect(Math.abs(findRoot(counted, low, high) - root)).toBeLessThan(4e-15);
    expect(counted.mock.calls.length).toBeLessThan(16);
  });

  it("closes in on a jump and on a flat root", () => {
    expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 14);
    expect(findRoot((x) => (x - 0.3) ** 9, 0, 1)).toBeCloseTo(0.3, 14);
  });

  it("returns an end that is a root", () => {
    expect(findRoot((x) => x, 0, 1)).toBe(0);
    expect(findRoot((x) => x - 1, 0, 1)).toBe(1);
  });

  it("stops at the tolerance, and does not evaluate ends that are known", () => {
    const f = vi.fn((x) => x ** 3 - 2);
    const root = findRoot(f, 0, 2, { tolerance: 1e-4, atLow: -2, atHigh: 6 });
    expect(Math.abs(root - Math.cbrt(2))).toBeLessThan(1e-4);
    expect(f.mock.calls.flat().filter((x) => x === 0 || x === 2)).toEqual([]);
  });

  it("refuses ends of the same sign", () => {
    expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/sign change/);
  });
});
