// Expected roots are those of closed forms.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { everyRoot } from "../../../src/engine/risk/implied/every-root";
import { stepwise } from "../../../src/engine/math/optimise";
import { finish } from "../../../src/engine/steps";

const search = (f, touch = 0) =>
  finish(
    everyRoot(
      stepwise((at) => ({ at, value: f(at), error: 1e-13 })),
      touch,
    ),
  );
const rootsOf = (f, touch) => search(f, touch).roots.map(({ at }) => at);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("everyRoot", () => {
  it("tells two roots apart wherever they lie and however close they are", () => {
    const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);
    fc.assert(
      fc.property(between(0.002, 0.99), between(-4, -2.1), (first, exponent) => {
        const second = first + 10 ** exponent;
        expect(rootsOf((x) => (x - first) * (x - second) * Math.exp(3 * x))).toEqual(near([first, second], 7));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("finds all roots of a function that turns often", () => {
    const roots = Array.from({ length: 13 }, (_, k) => (k * Math.PI) / 40);
    expect(rootsOf((x) => Math.sin(40 * x))).toEqual(near(roots, 10));
  });

  it("counts a turn or an end that comes within reach as one root", () => {
    expect(rootsOf((x) => (x - 0.37) ** 2 + 1e-7, 1e-6)).toEqual(near([0.37], 4));
    expect(rootsOf((x) => x + 1e-7, 1e-6)).toEqual([0]);
    expect(rootsOf((x) => (x - 0.37) ** 2 + 1e-5, 1e-6)).toEqual([]);
  });

  it("gives the extremes of a function that has no root", () => {
    const { lowest, highest } = search((x) => 2 + Math.sin(3 * x));
    expect([lowest.value, highest.value]).toEqual(near([2, 3], 4));
  });
});
