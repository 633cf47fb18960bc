import { expect, it } from "vitest";
import { withTailSqueezed } from "../../../src/engine/loss/squeezed-tail";
import { planTrapezoid } from "../../../src/engine/loss/trapezoid";
import { logGammaMeasure } from "../../../src/engine/math/measure";
import { logGamma } from "../../../src/engine/math/special";

/** The rule's points in the original variable, and their weights. */
function ruleOf(factor) {
  const { points, weights } = planTrapezoid(factor.measure[0], 1, 1e-11, 10).nodes(0);
  return { places: points.map(factor.given), weights };
}

const scaleOf = (nu, levelsOff) => ({ measure: logGammaMeasure(nu / 2), sharpness: 1, levelsOff, given: (x) => x });

it.each([1, 2.5, 4, 30, 1000].flatMap((nu) => [1, -4.2, -20].map((levelsOff) => [nu, levelsOff])))(
  "keeps the mass and the mean of √(χ²/ν) at ν = %s, from %s",
  (nu, levelsOff) => {
    const { places, weights } = ruleOf(withTailSqueezed(scaleOf(nu, levelsOff)));
    const meanOf = (f) => places.reduce((sum, x, j) => sum + weights[j] * f(x), 0);
    expect(meanOf(() => 1)).toBeCloseTo(1, 10);
    expect(meanOf((x) => Math.exp(x / 2))).toBeCloseTo(
      Math.exp(logGamma((nu + 1) / 2) - logGamma(nu / 2)) / Math.sqrt(nu / 2),
      10,
    );
  },
);

it("halves the nodes of a long tail", () => {
  const factor = scaleOf(2, -4);
  expect(ruleOf(withTailSqueezed(factor)).places.length).toBeLessThan(ruleOf(factor).places.length / 2);
});
