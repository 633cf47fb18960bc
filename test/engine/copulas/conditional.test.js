import { describe, expect, it } from "vitest";
import { conditionalSampler, rosenblattScores } from "../../../src/engine/copulas/conditional";
import { selectNames } from "../../../src/engine/copulas/copula";
import { logDensities } from "../../../src/engine/copulas/density";
import { pointsOfUniforms } from "../../../src/engine/copulas/points";
import { normalCdf } from "../../../src/engine/math/special";
import { finish } from "../../../src/engine/steps";
import { COPULAS, copulaOf } from "../../support/copulas";

const pointsOf = (rows) => pointsOfUniforms(rows[0].map((_, j) => Float64Array.from(rows, (row) => row[j])));
const lastScores = (copula, rows) => finish(rosenblattScores(copula, pointsOf(rows))).at(-1);
const density = (copula, point) =>
  Math.exp(finish(logDensities(selectNames(copula, [...point.keys()]), pointsOf([point])))[0]);

function seeded() {
  let state = 12345;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

describe.each(Object.entries(COPULAS))("the conditional laws of %s", (_, copula) => {
  it("have the ratio of the densities as their slope", () => {
    for (const [a, b, c] of [
      [0.2, 0.7, 0.4],
      [0.002, 0.01, 0.03],
      [0.99, 0.9, 0.97],
    ]) {
      const step = 1e-6;
      const [low, high] = lastScores(copula, [
        [a, b, c - step],
        [a, b, c + step],
      ]).map(normalCdf);
      expect((high - low) / (2 * step) / (density(copula, [a, b, c]) / density(copula, [a, b]))).toBeCloseTo(1, 5);
    }
  });

  it("are the laws of the draws, whichever name is fixed", () => {
    const [draw, random, count] = [conditionalSampler(copula, 3, [1])([0.05]), seeded(), 600];
    const rows = Array.from({ length: count }, () => {
      const out = new Float64Array(3);
      draw(random, out);
      return [out[1], out[0], out[2]];
    });
    expect(rows.every(([fixed]) => fixed === 0.05)).toBe(true);
    for (const column of finish(rosenblattScores(selectNames(copula, [1, 0, 2]), pointsOf(rows))).slice(1)) {
      const gaps = column.sort().map((score, i) => Math.abs(normalCdf(score) - (i + 0.5) / count));
      // Kolmogorov's 99.9% point.
      expect(Math.max(...gaps)).toBeLessThan(1.95 / Math.sqrt(count));
    }
  });
});

describe("conditional laws", () => {
  it("match Clayton's closed form, far into the upper tail", () => {
    const [score] = lastScores(copulaOf("clayton", { theta: 8 }), [[0.001, 0.9]]);
    expect(normalCdf(-score) / ((1 + 1 / 8) * 0.001 ** 8 * (0.9 ** -8 - 1))).toBeCloseTo(1, 9);
  });

  it("copy a value to the names that move as one with it, and refuse values that contradict that", () => {
    const sampler = conditionalSampler(copulaOf("comonotone"), 3, [0, 2]);
    const out = new Float64Array(3);
    sampler([0.2, 0.2])(seeded(), out);
    expect(out[1]).toBeCloseTo(0.2, 12);
    expect(() => sampler([0.2, 0.3])).toThrow(/cannot take these values/);
    expect(() => lastScores(copulaOf("comonotone"), [[0.2, 0.3]])).toThrow(/no density/);
  });

  it.each([
    ["clayton", 10000],
    ["gumbel", 10000],
    ["frank", 10000],
    ["gumbel", 1.000001],
    ["frank", -500],
  ])("stay inside the cube for %s with a theta of %d", (family, theta) => {
    const out = new Float64Array(theta < 0 ? 2 : 5);
    const random = seeded();
    for (const u of [1e-12, 0.5, 1 - 1e-12]) {
      const draw = conditionalSampler(copulaOf(family, { theta }), out.length, [0])([u]);
      for (let i = 0; i < 20; i++) {
        draw(random, out);
        expect(out.every((value) => value > 0 && value < 1)).toBe(true);
        if (Math.abs(theta) > 100) expect(out[1]).toBeCloseTo(theta < 0 ? 1 - u : u, 1);
      }
    }
  });
});
