import gammainc from "@stdlib/math-base-special-gammainc";
import { describe, expect, it } from "vitest";
import { RandomStream } from "../../../src/engine/math/random";
import { logGammaOfScore } from "../../../src/engine/math/distributions/gamma";
import { normalCdf, normalDensity, normalQuantile } from "../../../src/engine/math/special";
import { distanceFromUniform } from "../simulation/support";

const draws = (count, draw) => Float64Array.from({ length: count }, draw);

describe("a random stream", () => {
  it("repeats for one seed and block, and for no other", () => {
    const first = (seed, block) => new RandomStream(seed, block).uniform();
    expect(first(1, 2)).toBe(first(1, 2));
    expect(new Set([first(1, 2), first(2, 1), first(1, 3), first(2 ** 32 + 1, 2), first(0, 0)]).size).toBe(5);
  });

  it("starts neighbouring blocks independently", () => {
    expect(distanceFromUniform(draws(50_000, (_, block) => new RandomStream(1, block).uniform()))).toBeLessThan(1.8);
  });

  it.each([
    ["uniform", (random) => random.uniform()],
    ["normal", (random) => normalCdf(random.normal())],
    ["gamma(2)", (random, x = random.gamma(2)) => (1 + x) * Math.exp(-x)],
    ["gamma(1/2)", (random) => 2 * normalCdf(-Math.sqrt(2 * random.gamma(0.5)))],
  ])("draws from the closed form of the %s law", (_, probability) => {
    const random = new RandomStream(7);
    expect(distanceFromUniform(draws(100_000, () => probability(random)))).toBeLessThan(1.8);
  });

  it("gives many exponentials at once as it does one by one, and goes on alike", () => {
    const [together, singly] = [new RandomStream(5, 2), new RandomStream(5, 2)];
    const drawn = new Float64Array(1_000_001);
    together.exponentials(drawn);
    const gaps = drawn.map((value) => Math.abs(value - singly.exponential()) / Math.max(value, 1));
    expect(gaps.reduce((most, gap) => Math.max(most, gap))).toBeLessThan(1e-15);
    expect(together.bits()).toBe(singly.bits());
  });

  it("fills the normal's tails", () => {
    const random = new RandomStream(3);
    const expected = 2e6 * 2 * normalCdf(-3.6);
    const found = draws(2e6, () => random.normal()).filter((x) => Math.abs(x) > 3.6).length;
    expect(Math.abs(found - expected)).toBeLessThan(3.5 * Math.sqrt(expected));
  });
});

describe("the gamma variable of a score", () => {
  it.each([-15, -4, -0.3, 0.8, 5])("is a squared normal for a shape of one half, at %d", (score) => {
    const size = score < -5 ? normalCdf(score) / (2 * normalDensity(0)) : normalQuantile(normalCdf(-score) / 2);
    expect(logGammaOfScore(0.5)(score)).toBeCloseTo(Math.log(size ** 2), 8);
  });

  it.each([0.01, 0.3, 1, 2.5, 40])("inverts stdlib's incomplete gamma function at a shape of %d", (shape) => {
    for (const score of [-3, -0.7, 0, 0.2, 1.6, 4, 9, 19]) {
      const tail = gammainc(shape * Math.exp(logGammaOfScore(shape)(score)), shape, true, score > 0);
      expect(tail / normalCdf(-Math.abs(score))).toBeCloseTo(1, 6);
    }
  });

  it.each([-9, -3, 0, 0.2, 4, 19])("has a Poisson sum for its tail at a shape of 900 and a score of %d", (score) => {
    const x = 900 * Math.exp(logGammaOfScore(900)(score));
    let tail = 0;
    for (let k = 0, logTerm = -x; k < 3000; logTerm += Math.log(x / ++k)) {
      if (k < 900 === score > 0) tail += Math.exp(logTerm);
    }
    expect(tail / normalCdf(-Math.abs(score))).toBeCloseTo(1, 7);
  });

  it.each([1e-4, 0.02, 2, 37.5, 300, 5e4, 2e5, 1e12])("has a mean of 1 and a variance of 1 / %d", (shape) => {
    let [mean, variance] = [0, 0];
    for (let score = -19; score < 19; score += 0.01) {
      const excess = Math.expm1(logGammaOfScore(shape)(score));
      mean += 0.01 * normalDensity(score) * excess;
      variance += 0.01 * normalDensity(score) * excess ** 2;
    }
    expect(mean).toBeCloseTo(0, 7);
    expect(variance * shape).toBeCloseTo(1, 6);
  });
});
