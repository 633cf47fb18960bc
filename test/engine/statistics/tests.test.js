import { describe, expect, it } from "vitest";
import { coverageOf } from "../../../src/engine/statistics/market-risk/coverage";
import { kolmogorovPValue } from "../../../src/engine/statistics/kolmogorov";
import { LossTail } from "../../../src/engine/statistics/market-risk/loss-tail";

describe("Kolmogorov's p-value", () => {
  it.each([
    [0.06, 10, 0.9999999999628411, 1e-12],
    [0.25, 10, 0.4841115325, 1e-12],
    [0.6, 10, 0.0005681672, 1e-12],
    [0.1, 100, 0.2526927570063874, 1e-12],
    [0.21, 100, 0.00023947345214651332, 1e-12],
    // SciPy itself uses an expansion from 140 values.
    [0.03, 1262, 0.20198945969659643, 1e-7],
    [0.06, 1262, 0.00021627174047213478, 1e-12],
    [0.015, 2500, 0.6216068173664503, 1e-7],
    [0.015, 5000, 0.20846142096186204, 2e-5],
    [0.003, 100000, 0.3284563327726956, 2e-5],
  ])("at a distance of %f among %i values is SciPy's kstwo.sf", (distance, count, expected, tolerance) => {
    expect(Math.abs(kolmogorovPValue(distance, count) - expected)).toBeLessThan(tolerance);
  });
});

describe("the tests of coverage", () => {
  const exceptionsAt = (...places) => Array.from({ length: 250 }, (_, period) => places.includes(period));

  it("match the likelihood ratios under SciPy's χ²", () => {
    const { exceptions, expected, kupiec, christoffersen } = coverageOf(exceptionsAt(9, 10, 11, 80, 150, 200), 0.99);
    expect([exceptions, expected]).toEqual([6, 2.5]);
    expect(kupiec).toBeCloseTo(0.0593536189722889, 12);
    expect(christoffersen).toBeCloseTo(0.0028916972291637907, 12);
  });

  it("have values with no exception, with nothing else, and for one period", () => {
    expect(coverageOf(exceptionsAt(), 0.99).christoffersen).toBeCloseTo(0.99 ** 250, 12);
    expect(coverageOf([true, true, true], 0.9).christoffersen).toBeCloseTo(0.1 ** 3, 12);
    expect(coverageOf([false], 0.9).christoffersen).toBeCloseTo(0.9, 12);
  });
});

describe("the tail of the losses", () => {
  const riskOf = (losses, confidence) => {
    const tail = new LossTail(losses.length, confidence);
    tail.add(Float64Array.from(losses, (loss) => 1 - loss));
    return tail.risk();
  };

  it("gives the quantile and the mean beyond it, in any order", () => {
    for (const stride of [1, 387, 999]) {
      const losses = Array.from({ length: 1000 }, (_, k) => 1 + ((k * stride) % 1000));
      const { valueAtRisk, shortfall } = riskOf(losses, 0.9);
      expect(valueAtRisk).toBe(900);
      expect(shortfall).toBeCloseTo(950.5, 10);
    }
  });

  it("counts only the part of an atom that lies in the tail", () => {
    const losses = Array.from({ length: 1000 }, (_, k) => (k % 50 === 0 ? 3 : 1));
    expect(riskOf(losses, 0.9).shortfall).toBeCloseTo(1 + (0.02 * 2) / 0.1, 12);
  });
});
