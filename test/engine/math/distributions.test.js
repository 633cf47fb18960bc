import betainc from "@stdlib/math-base-special-betainc";
import { describe, expect, it } from "vitest";
import { KRONROD, integrate } from "../../../src/engine/math/kronrod";
import { logGammaMeasure } from "../../../src/engine/math/measure";
import { logStableMeasure } from "../../../src/engine/math/distributions/positive-stable";
import { normalCdf } from "../../../src/engine/math/special";
import { student } from "../../../src/engine/math/distributions/student";

const relativeGap = (found, wanted) => Math.abs(found / wanted - 1);

describe("Kronrod's rule", () => {
  const moment = (weights, power) => KRONROD.points.reduce((sum, x, j) => sum + weights[j] * x ** power, 0);

  it("is exact to degree 31, and its check to degree 19", () => {
    for (let power = 0; power <= 30; power += 2)
      expect(moment(KRONROD.weights, power)).toBeCloseTo(2 / (power + 1), 14);
    for (let power = 0; power <= 18; power += 2) expect(moment(KRONROD.checks, power)).toBeCloseTo(0, 14);
  });
});

describe("Student's distribution", () => {
  it("is Cauchy's at one degree of freedom, far into the tail", () => {
    for (const x of [0.01, 1, 1.49, 1.51, 30, 1e8, 1e40]) {
      expect(relativeGap(student(1).cdf(-x), Math.atan(1 / x) / Math.PI)).toBeLessThan(1e-13);
    }
  });

  it.each([1.5, 2, 4, 7.3, 60])("agrees with the incomplete beta function at nu = %d", (nu) => {
    for (const x of [0.3, 1.4, 1.6, 4, 12]) {
      const tail = betainc(nu / (nu + x * x), nu / 2, 0.5) / 2;
      expect(relativeGap(student(nu).cdf(-x), tail)).toBeLessThan(1e-12);
    }
  });

  it("becomes the normal distribution", () => {
    for (const x of [-7, -2, -0.5, 1.5]) expect(relativeGap(student(1e18).cdf(x), normalCdf(x))).toBeLessThan(1e-13);
  });

  it.each([1, 2.5, 30, 1e9])("has a quantile that inverts it at nu = %d", (nu) => {
    const { cdf, quantile } = student(nu);
    for (const p of [1e-30, 1e-9, 0.01, 0.4999, 0.5, 0.9]) expect(relativeGap(cdf(quantile(p)), p)).toBeLessThan(1e-12);
  });
});

describe("frailties", () => {
  it.each([1 + 1e-9, 1.001, 1.1, 1.5, 2, 6, 40, 5000])(
    "the stable one has transform exp(−t^(1/θ)) at θ = %d",
    (theta) => {
      const [{ breaks, density }] = logStableMeasure(theta);
      for (const logT of [-Infinity, -3 * theta, 0, 0.7 * theta]) {
        const turns = [-30, -8, 0, 4].map((y) => y - logT).filter((x) => x > breaks[0] && x < breaks.at(-1));
        const panels = [...breaks, ...turns].sort((a, b) => a - b);
        const transform = integrate((x) => density(x) * Math.exp(-Math.exp(x + logT)), panels);
        expect(Math.abs(transform - Math.exp(-Math.exp(logT / theta)))).toBeLessThan(2e-13);
      }
    },
  );

  it.each([0.05, 2, 1e3, 1e12])("the gamma one of shape %d sums to 1 at the step that it states", (shape) => {
    const [{ step, density }] = logGammaMeasure(shape);
    const width = step(1e-13);
    let sum = 0;
    for (let j = -4000; j <= 4000; j++) sum += width * density(j * width);
    expect(Math.abs(sum - 1)).toBeLessThan(1e-12);
  });
});
