import erfcinv from "@stdlib/math-base-special-erfcinv";
import { expect, it } from "vitest";
import { normalQuantile } from "../../../src/engine/math/special";

it("gives the inverse error function's digits inside its table, at the ends of its pieces and outside it", () => {
  for (let octave = 1; octave <= 30; octave++) {
    for (let step = 0; step < 320; step++) {
      for (const nudge of [1, 1 - Number.EPSILON]) {
        const p = 2 ** -octave * (1 + step / 320) * nudge;
        expect(Math.abs(normalQuantile(p) + Math.SQRT2 * erfcinv(2 * p))).toBeLessThan(1e-14);
      }
    }
  }
});

it("is infinite at 0 and 1, and has no value outside them", () => {
  expect([0, 1, -0.1, NaN].map(normalQuantile)).toEqual([-Infinity, Infinity, NaN, NaN]);
});
