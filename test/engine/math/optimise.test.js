import { describe, expect, it } from "vitest";
import { dot, symmetricOf } from "../../../src/engine/math/matrix";
import { symmetricSpectrum } from "../../../src/engine/math/matrix-eigen";
import { minimise, minimiseScalar, stepwise, withDifferences } from "../../../src/engine/math/optimise";
import { finish } from "../../../src/engine/steps";

describe("the scalar search", () => {
  const search = (f, range) => finish(minimiseScalar(stepwise(f), range, 1e-8)).at;

  it("finds the minimum of x log x at 1/e, past points that have no value", () =>
    expect(search((x) => x * Math.log(x), [-0.5, 2])).toBeCloseTo(1 / Math.E, 7));

  it("returns an end exactly where the minimum is there", () => expect(search((x) => -x, [0, 3])).toBe(3));
});

describe("the descent", () => {
  it("follows Rosenbrock's valley to (1, 1)", () => {
    const valley = withDifferences(([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2, 1e-6);
    const { at } = finish(minimise(valley, [-1.2, 1], 1e-8));
    for (const coordinate of at) expect(coordinate).toBeCloseTo(1, 6);
  });

  it("reports its slope where there is no minimum", () => {
    const ramp = withDifferences(([x]) => x, 1e-3);
    expect(finish(minimise(ramp, [0], 1e-8)).slope).toBeCloseTo(1, 6);
  });
});

describe("the spectrum", () => {
  it.each([
    ["a full matrix", (i, j) => Math.sin(i * j + i + j)],
    ["repeated eigenvalues", (i, j) => (i === j ? 1 : 0.3)],
    ["a diagonal matrix", (i, j) => (i === j ? i % 3 : 0)],
  ])("gives back %s", (_, entry) => {
    const matrix = symmetricOf(20, entry);
    const { values, vectors } = finish(symmetricSpectrum(matrix));
    vectors.forEach((vector, k) => {
      matrix.forEach((row, i) => expect(dot(row, vector)).toBeCloseTo(values[k] * vector[i], 12));
      vectors.forEach((other, l) => expect(dot(vector, other)).toBeCloseTo(Number(k === l), 12));
    });
  });
});
