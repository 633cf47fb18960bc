import { beforeAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { CubicTable } from "../../../src/engine/math/cubic-table";
import { correlationOfLoadings, dot } from "../../../src/engine/math/matrix";
import { normalCdf, normalQuantile } from "../../../src/engine/math/special";
import { LatentNames } from "../../../src/engine/simulation/latent-names";
import { withOwnNoise } from "../../../src/engine/simulation/loadings";
import { visitPaths } from "../../../src/engine/simulation/paths";
import { SOBOL_BITS, sobolDirections } from "../../../src/engine/simulation/sobol";
import { finish } from "../../../src/engine/steps";
import { copulaOf } from "../../support/copulas.js";
import { distanceFromUniform } from "./support.js";

const SCORES = 41;
const separate = Array.from({ length: SCORES }, (_, i) => Array.from({ length: SCORES }, (_, k) => Number(i === k)));
const namesOf = (copula, count, tilts = []) =>
  new LatentNames({ copula, probabilities: new Array(count).fill(0.1), amounts: new Array(count).fill(1), tilts });

/** The common scores of some points of a stream, a row for each. */
function scoresOf(sampler, start, end) {
  const rows = [];
  const names = namesOf(copulaOf("gaussian", {}, { loadings: separate }), SCORES);
  finish(
    visitPaths(names, { sampler, seed: 5 }, [{ stream: 3, start, end }], ({ scores, size }) => {
      for (let path = 0; path < size; path++) rows.push([...scores.subarray(path * SCORES, (path + 1) * SCORES)]);
    }),
  );
  return rows;
}

describe.each(["simd", "scalar"])("the %s kernels", (build) => {
  beforeAll(() => loadKernels(build));

  it("put one Sobol point in each 1,024th of every dimension", () => {
    const rows = scoresOf("sobol", 0, 1024);
    for (let k = 0; k < SCORES; k++) {
      expect(new Set(rows.map((row) => Math.floor(1024 * normalCdf(row[k])))).size).toBe(1024);
    }
  });

  it("draw pseudo-random scores that are normal and uncorrelated", () => {
    const rows = scoresOf("random", 0, 2000);
    expect(distanceFromUniform(rows.flat().map(normalCdf))).toBeLessThan(1.8);
    expect(
      distanceFromUniform(rows.map((row) => normalCdf(row.reduce((a, b) => a + b) / Math.sqrt(SCORES)))),
    ).toBeLessThan(1.8);
  });

  it("invert the normal distribution to 1e-12", () => {
    for (const score of scoresOf("random", 0, 100).flat()) {
      const uniform = (Math.floor(normalCdf(score) * 2 ** 32) + 0.5) / 2 ** 32;
      expect(Math.abs(score - normalQuantile(uniform))).toBeLessThan(1e-12);
    }
  });

  it.each(["sobol", "random"])("make the same %s points wherever a block starts", (sampler) => {
    expect(scoresOf(sampler, 37, 90)).toEqual(scoresOf(sampler, 0, 300).slice(37, 90));
  });

  it("weigh tilted paths so that independent defaults keep their binomial law", () => {
    const tilts = [-Infinity, 2, 5].map((level) => ({
      share: level > 0 ? 0.375 : 0.25,
      shifts: [],
      spreads: [],
      level,
    }));
    const chances = new Array(8).fill(0);
    const points = [{ stream: 0, start: 0, end: 2 ** 16 }];
    const visit = ({ ends, weights, size }) => {
      for (let path = 0; path < size; path++) chances[ends[path] - (ends[path - 1] ?? 0)] += weights[path] / 2 ** 16;
    };
    finish(visitPaths(namesOf(copulaOf("independent"), 7, tilts), { sampler: "sobol", seed: 1 }, points, visit));
    [1, 7, 21, 35, 35, 21, 7, 1].forEach((ways, k) =>
      expect(chances[k] / (ways * 0.1 ** k * 0.9 ** (7 - k))).toBeCloseTo(1, 1),
    );
  });
});

it("starts Sobol's third dimension with Joe and Kuo's numbers and their recurrence", () => {
  const numbers = [...sobolDirections(3).subarray(2 * SOBOL_BITS, 2 * SOBOL_BITS + 6)].map((v, j) => v / 2 ** (31 - j));
  expect(numbers).toEqual([1, 3, 3, 9, 29, 23]);
});

it("turns part of a matrix into the names' own noise, and keeps its correlations", () => {
  const matrix = correlationOfLoadings([
    [1, 0],
    [1, 0],
    [0.5, 0.5],
    [0.4, -0.3],
    [0.2, 0.1],
  ]);
  const { loadings } = finish(withOwnNoise(copulaOf("gaussian", {}, { matrix }), 5));
  correlationOfLoadings(loadings).forEach((row, i) =>
    row.forEach((entry, j) => expect(entry).toBeCloseTo(matrix[i][j], 9)),
  );
  const noises = loadings.map((row) => 1 - dot(row, row));
  expect(noises[0]).toBeCloseTo(0, 9);
  expect(noises[4]).toBeGreaterThan(0.4);
});

it("tabulates a function to 1e-8 of its size, even beside a pole and outside the table", () => {
  const table = new CubicTable((x) => 1 / x, 0.001, 4);
  for (let x = 0.0005; x < 5; x *= 1.01) expect(Math.abs(table.at(x) * x - 1)).toBeLessThan(1.1e-8);
});
