import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { FAMILIES, familyOf } from "../../../src/engine/copulas/families";
import { COPULAS, copulaOf, typicalCopula } from "../../support/copulas";

const dependenceOf = (copula, names = 3) => familyOf(copula.family).dependence(copula, names);
const MOVABLE = FAMILIES.filter((family) => dependenceOf(typicalCopula(family)));

describe.each(MOVABLE)("the dependence of $name", (family) => {
  const copula = typicalCopula(family);
  const { values, room, moved } = dependenceOf(copula);

  it("moves by the shift, and Kendall's tau with it", () => {
    dependenceOf(moved(0.01)).values.forEach((value, k) => expect(value - values[k]).toBeCloseTo(0.01, 12));
    expect(family.tau(moved(0.01))).toBeGreaterThan(family.tau(copula));
  });

  it.each([
    ["up", 1],
    ["down", -1],
  ])("has all its room %s, and no more", (side, sign) => {
    const atEnd = moved(sign * room()[side]);
    expect(dependenceOf(atEnd).room()[side]).toBeCloseTo(0, 10);
    for (const { key, allows, problemAmong } of family.parameters.filter(({ key }) => key in atEnd.parameters)) {
      expect(allows(atEnd.parameters[key]) && !problemAmong?.(atEnd.parameters[key], 3)).toBe(true);
    }
  });
});

describe("dependence", () => {
  it("is Kendall's tau for an Archimedean copula, and negative only for two names of Frank's", () => {
    expect(dependenceOf(copulaOf("clayton", { theta: 2 })).moved(0.1).parameters.theta).toBeCloseTo(3, 12);
    const frank = copulaOf("frank", { theta: 0 });
    expect(dependenceOf(frank, 3).room().down).toBe(0);
    expect(dependenceOf(frank, 2).room().down).toBeGreaterThan(0.99);
  });

  it("is each squared loading, whose sign stays", () => {
    const { room, moved } = dependenceOf(copulaOf("t", { nu: 4 }, { loadings: [[0.6], [-0.8], [0.6]] }));
    expect(moved(0.13).loadings.flat()).toEqual([0.7, -Math.sqrt(0.77), 0.7].map((x) => expect.closeTo(x, 12)));
    expect(room()).toEqual({ up: expect.closeTo(0.36, 12), down: expect.closeTo(0.36, 12) });
  });

  it.each([
    [COPULAS["a Gaussian matrix"].matrix],
    [
      [
        [1, 0.3, 0.3],
        [0.3, 1, 0.3],
        [0.3, 0.3, 1],
      ],
    ],
    [
      [
        [1, -0.9],
        [-0.9, 1],
      ],
    ],
    [
      [
        [1, 1, 0.2],
        [1, 1, 0.2],
        [0.2, 0.2, 1],
      ],
    ],
  ])("is every pair of a matrix, up to where it turns singular (%#)", (matrix) => {
    const { room, moved } = dependenceOf(copulaOf("gaussian", {}, { matrix }));
    const leastEigenvalue = (shift) =>
      Math.min(
        ...new EigenvalueDecomposition(matrix.map((row, i) => row.map((x, j) => (i === j ? 1 : x + shift))))
          .realEigenvalues,
      );
    expect(moved(-0.01).matrix[0].slice(0, 2)).toEqual([1, matrix[0][1] - 0.01]);
    for (const [shift, past] of [
      [room().up, 1e-6],
      [-room().down, -1e-6],
    ]) {
      expect(leastEigenvalue(shift)).toBeCloseTo(0, 10);
      expect(leastEigenvalue(shift + past)).toBeLessThan(0);
    }
  });

  it.each(["a mixture", "a t copula on two factors", "independence"])("is nothing to move for %s", (name) => {
    expect(dependenceOf(COPULAS[name])).toBeUndefined();
  });
});
