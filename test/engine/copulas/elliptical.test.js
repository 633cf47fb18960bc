import { describe, expect, it } from "vitest";
import {
  distancesOf,
  ellipticalLogDensities,
  latentOf,
  logLikelihoodOf,
} from "../../../src/engine/copulas/elliptical/density";
import { studentLevels } from "../../../src/engine/copulas/elliptical/student-levels";
import { pointsOfUniforms } from "../../../src/engine/copulas/points";
import { student } from "../../../src/engine/math/distributions/student";
import { sum } from "../../../src/engine/math/lists";
import { finish } from "../../../src/engine/steps";

const uniforms = Float64Array.from({ length: 1001 }, (_, k) => 0.499 * 0.988 ** k);

describe("Student's quantiles of many levels", () => {
  it.each([
    [1, (u) => -1 / Math.tan(Math.PI * u)],
    [2, (u) => (2 * u - 1) / Math.sqrt(2 * u * (1 - u))],
    [6.3, student(6.3).quantile],
    [1e9, student(1e9).quantile],
  ])("are those of a closed form or of root finding, at ν = %d", (nu, quantile) => {
    const levels = studentLevels(pointsOfUniforms([uniforms]), nu);
    const errors = levels.map((level, k) => Math.abs(level / quantile(uniforms[k]) - 1));
    expect(Math.max(...errors)).toBeLessThan(nu < 3 ? 1e-9 : 1e-10);
  });
});

describe("a t copula's likelihood", () => {
  it.each([1, 4.5, 1000, 1e13])("is the sum of its log densities, with far outliers, at ν = %d", (nu) => {
    const outlying = uniforms.map((u, k) => (k % 50 < 5 ? 1e-90 : 1 - u));
    const latent = latentOf(pointsOfUniforms([uniforms, outlying]), nu);
    const distances = finish(distancesOf({ parameters: { rho: 0.4 } }, latent.columns));
    expect(logLikelihoodOf(latent, distances) / sum(ellipticalLogDensities(latent, distances))).toBeCloseTo(1, 12);
  });
});
