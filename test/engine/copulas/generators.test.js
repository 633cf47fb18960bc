import { describe, expect, it } from "vitest";
import { familyOf } from "../../../src/engine/copulas/families";
import { integrate } from "../../../src/engine/math/kronrod";

const CASES = [
  ["clayton", [1e-6, 0.5, 8, 300]],
  ["gumbel", [1.0001, 1.5, 8, 300]],
  ["frank", [-6, 1e-6, 3, 40, 900]],
].flatMap(([name, thetas]) => thetas.map((theta) => [name, theta]));

const slopeOf = (f, x, step) => (f(x + step) - f(x - step)) / (2 * step);

describe.each(CASES)("the generator of %s at theta = %d", (name, theta) => {
  const family = familyOf(name);
  const { generator } = family.jointLaw({ parameters: { theta } }, 2);

  it("is inverted by its inverse", () => {
    for (const u of [1e-12, 0.01, 0.5, 0.97]) expect(generator.value(generator.logInverse(u)) / u).toBeCloseTo(1, 11);
  });

  it("has derivatives that agree with central differences", () => {
    for (const u of [0.05, 0.6]) {
      const x = generator.logInverse(u);
      expect(Math.exp(generator.logInverseSlope(u) - x) / slopeOf(generator.logInverse, u, 1e-6)).toBeCloseTo(-1, 6);
      expect(generator.logDerivative(1)(x) + generator.logInverseSlope(u)).toBeCloseTo(0, 9);
      for (const order of theta < 0 ? [1] : [1, 2, 9, 60]) {
        const [lower, higher] = [generator.logDerivative(order), generator.logDerivative(order + 1)];
        expect(Math.exp(x + higher(x) - lower(x)) / slopeOf(lower, x, 1e-4)).toBeCloseTo(-1, 5);
      }
    }
  });

  it("gives Kendall's tau as 1 + 4 ∫ φ/φ′ (Genest and MacKay, 1986)", () => {
    const ratio = (u) => Math.exp(generator.logInverse(u) - generator.logInverseSlope(u));
    const tau = 1 - 4 * integrate(ratio, [0, 0.01, 0.5, 0.99, 1]);
    expect(family.kendall.tau(theta)).toBeCloseTo(tau, 9);
    expect(family.kendall.parameter(family.kendall.tau(theta)) / theta).toBeCloseTo(1, 9);
  });
});
