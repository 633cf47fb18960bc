import { describe, expect, it } from "vitest";
import { jointLawOf } from "../../../src/engine/copulas/families";
import { rowSampler } from "../../../src/engine/copulas/sampler";
import { dot, matrixOf } from "../../../src/engine/math/matrix";
import { matrixRoot } from "../../../src/engine/math/matrix-root";
import { RandomStream } from "../../../src/engine/math/random";
import { finish } from "../../../src/engine/steps";
import { distanceFromUniform } from "../simulation/support";

const ROWS = 10_000;
const copula = (family, parameters = {}, rest = {}) => ({ family, parameters, survival: false, ...rest });

function sample(model, names) {
  const [draw, random] = [rowSampler(model, names), new RandomStream(5)];
  return Array.from({ length: ROWS }, (_, __, row = []) => (draw(random, row), row));
}

function expectShare(rows, holds, chance) {
  const deviation = Math.sqrt((chance * (1 - chance)) / ROWS);
  expect(Math.abs(rows.filter(holds).length / ROWS - chance)).toBeLessThanOrEqual(4 * deviation + 1e-12);
}

const STATES = [
  { weight: 0.8, mean: 0.3, sigma: 1 },
  { weight: 0.2, mean: -1, sigma: 2 },
];
const ARCHIMEDEAN = [
  ...[0.01, 2, 5000].map((theta) => copula("clayton", { theta })),
  ...[1.001, 2.5, 5000].map((theta) => copula("gumbel", { theta })),
  ...[-400, -4, 0.01, 6, 5000].map((theta) => copula("frank", { theta })),
];
const OTHERS = [
  copula("gaussian", { rho: -0.6 }),
  copula("t", { rho: 0.3, nu: 1 }),
  copula("double-t", { rho: 0.4, nu: 3 }),
  copula("stochastic", { rho1: 1, rho2: 0.1, p: 0.3 }),
  copula("mixture", {}, { states: [STATES] }),
  copula("independent"),
  copula("comonotone"),
];
const withSurvival = (models) =>
  models
    .flatMap((model) => [model, { ...model, survival: true }])
    .map((model) => [`${model.family} ${JSON.stringify(model.parameters)} survival ${model.survival}`, model]);

describe("rows drawn from a copula", () => {
  it.each(withSurvival(OTHERS))("have uniform margins: %s", (_, model) => {
    expect(distanceFromUniform(sample(model, 2).map((row) => row[1]))).toBeLessThan(2.2);
  });

  it.each(withSurvival(ARCHIMEDEAN))("follow the generator's closed form: %s", (_, model) => {
    const rows = sample(model, 2).map((row) => (model.survival ? row.map((u) => 1 - u) : row));
    const { value, logInverse } = jointLawOf(model, 2).generator;
    expect(distanceFromUniform(rows.map((row) => row[1]))).toBeLessThan(2.2);
    for (const level of [0.1, 0.6, 0.9]) {
      expectShare(rows, ([u, v]) => u < level && v < level, value(Math.LN2 + logInverse(level)));
    }
  });

  it.each(["gaussian", "t"])("have Sheppard's orthant probabilities under a singular %s matrix", (family) => {
    const angles = [0, 0.7, 2, 2];
    const matrix = angles.map((a) => angles.map((b) => Math.cos(a - b)));
    const rows = sample(copula(family, { nu: 3 }, { matrix }), 4);
    for (const j of [1, 2, 3]) {
      expectShare(rows, (row) => row[0] < 0.5 && row[j] < 0.5, 0.25 + Math.asin(matrix[0][j]) / (2 * Math.PI));
    }
  });
});

describe("the root of a matrix", () => {
  it.each([
    [30, 30],
    [30, 17],
    [9, 2],
  ])("rebuilds one of size %d and rank %d", (size, rank) => {
    const random = new RandomStream(size, rank);
    const rows = Array.from({ length: size }, () => Array.from({ length: rank }, () => random.normal()));
    const matrix = matrixOf(size, (i, j) => dot(rows[i], rows[j]) / rank);
    const columns = finish(matrixRoot(matrix));
    expect(columns).toHaveLength(rank);
    const rebuilt = matrixOf(size, (i, j) => columns.reduce((sum, column) => sum + column[i] * column[j], 0));
    matrix.forEach((row, i) => row.forEach((entry, j) => expect(rebuilt[i][j]).toBeCloseTo(entry, 10)));
  });
});
