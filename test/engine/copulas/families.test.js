// What must hold for every family, listed or yet to come. Each property sets two of a family's members against each other.
import { describe, expect, it } from "vitest";
import { logDensities } from "../../../src/engine/copulas/density";
import { FAMILIES } from "../../../src/engine/copulas/families";
import { pointsOfUniforms } from "../../../src/engine/copulas/points";
import { associationMatrix } from "../../../src/engine/fitting/association";
import { cumulativeProbabilities } from "../../../src/engine/statistics/cdf/cdf";
import { sampleCopula } from "../../../src/engine/statistics/sample";
import { finish } from "../../../src/engine/steps";
import { typicalCopula } from "../../support/copulas";
import { distanceFromUniform } from "../simulation/support";

const ROWS = 10_000;
const CASES = FAMILIES.flatMap((family) => [false, true].map((survival) => [family.name, survival, family]));

describe.each(CASES)("the family %s, with survival %s,", (_, survival, family) => {
  const copula = { ...typicalCopula(family), survival };
  const columns = finish(sampleCopula({ copula, rows: ROWS, given: [0, 0], seed: 3 }));
  const cdf = (...point) => finish(cumulativeProbabilities({ copula, points: [point] }))[0].value;

  it("draws uniform margins", () => {
    for (const column of columns) expect(distanceFromUniform(column)).toBeLessThan(2.2);
  });

  it("draws pairs with its own Kendall's tau", () => {
    const found = finish(associationMatrix(columns, "kendall"))[0][1];
    // Four standard errors under independence, 2 / (3√n) each.
    expect(Math.abs(found - family.tau(copula))).toBeLessThan(8 / (3 * Math.sqrt(ROWS)));
  });

  it("draws pairs with its own distribution function", () => {
    for (const [u, v] of [
      [0.05, 0.1],
      [0.5, 0.3],
      [0.9, 0.95],
    ]) {
      const share = columns[0].filter((first, row) => first <= u && columns[1][row] <= v).length / ROWS;
      const chance = cdf(u, v);
      expect(Math.abs(share - chance)).toBeLessThan(4 * Math.sqrt((chance * (1 - chance)) / ROWS));
    }
  });

  it("has the mixed derivative of that function as its density, unless its names move as one", () => {
    const density = (u, v) =>
      Math.exp(finish(logDensities(copula, pointsOfUniforms([u, v].map((x) => Float64Array.of(x)))))[0]);
    if (family.tau(copula) === 1) return expect(() => density(0.2, 0.3)).toThrow(/no density/);
    const h = 5e-4;
    for (const [u, v] of [
      [0.2, 0.3],
      [0.9, 0.4],
    ]) {
      const mass = cdf(u + h, v + h) - cdf(u + h, v - h) - cdf(u - h, v + h) + cdf(u - h, v - h);
      expect(mass / (4 * h * h) / density(u, v)).toBeCloseTo(1, 3);
    }
  });

  it("has C(u, u) / u near its tail dependence, far into the lower tail", () => {
    const { lower, upper } = family.tails(copula.parameters);
    expect(cdf(1e-12, 1e-12) / 1e-12).toBeCloseTo(survival ? upper : lower, 1);
  });
});
