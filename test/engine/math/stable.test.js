import { describe, expect, it } from "vitest";
import { fitStable } from "../../../src/engine/fitting/margins";
import { normalCdf } from "../../../src/engine/math/special";
import { stable } from "../../../src/engine/math/distributions/stable";
import { finish } from "../../../src/engine/steps";
import { draws } from "../../support/histories";

const standard = (alpha, beta) => stable({ alpha, beta, scale: 1, location: 0 });

describe("the stable distribution", () => {
  // The characteristic function, inverted with mpmath at 25 digits.
  it.each([
    [1.5, 0.5, -3, 0.0190320671951, 0.0257902242196],
    [1.5, 0.5, 0.5, 0.254112686602, 0.598389078434],
    [1.8, -0.2, 12, 0.000135618096292, 0.999132627238],
    [0.7, 0.4, 1.3, 0.0998308484071, 0.684711515017],
    [1, 0.6, -1, 0.188733028843, 0.149955689597],
    [1.001, -0.9, 2, 0.0146756236051, 0.983942113056],
    [1.2, 1, -2.5, 0.00319864695209, 0.000485540540089],
    [1.999, 0.3, 8, 3.21640011813e-6, 0.9999886676],
  ])("agrees with Fourier inversion at α = %s, β = %s, x = %s", (alpha, beta, x, density, probability) => {
    const law = standard(alpha, beta);
    const digits = alpha === 1 ? 6 : 9;
    expect(law.density(x) / density).toBeCloseTo(1, digits);
    expect(law.cdf(x) / probability).toBeCloseTo(1, digits);
    expect(law.quantile(probability)).toBeCloseTo(x, 6);
  });

  it("is normal at α = 2, and Lévy's law at α = ½ and β = 1", () => {
    expect(stable({ alpha: 2, beta: 0, scale: 3, location: 1 }).cdf(-5)).toBeCloseTo(normalCdf(-Math.SQRT2), 10);
    expect(standard(0.5, 1).cdf(3)).toBeCloseTo(2 * normalCdf(-0.5), 10);
    expect(standard(0.5, 1).density(-1.5)).toBe(0);
  });

  it("is recovered from a sample by Chambers, Mallows and Stuck's method", () => {
    const { uniform, exponential } = draws(3);
    const [alpha, skew] = [1.5, 0.5 * Math.tan(0.75 * Math.PI)];
    const sample = Float64Array.from({ length: 4000 }, () => {
      const angle = Math.PI * (uniform() - 0.5);
      const turned = alpha * angle + Math.atan(skew);
      const size = ((1 + skew ** 2) ** 0.5 / Math.cos(angle)) ** (1 / alpha) * Math.sin(turned);
      return 1 + 2 * (size * (Math.cos(angle - turned) / exponential()) ** (1 / alpha - 1) - skew);
    });
    const fitted = finish(fitStable(sample, "sample"));
    // Three standard errors.
    expect(Math.abs(fitted.alpha - 1.5)).toBeLessThan(0.07);
    expect(Math.abs(fitted.beta - 0.5)).toBeLessThan(0.13);
    expect(Math.abs(fitted.scale - 2)).toBeLessThan(0.1);
    expect(Math.abs(fitted.location - 1)).toBeLessThan(0.17);
  });
});
