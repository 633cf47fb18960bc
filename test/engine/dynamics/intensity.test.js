import { beforeAll, describe, expect, it } from "vitest";
import { rosenblattScores } from "../../../src/engine/copulas/conditional";
import { selectNames } from "../../../src/engine/copulas/copula";
import { pointsOfUniforms } from "../../../src/engine/copulas/points";
import { CdfTable } from "../../../src/engine/math/even-table";
import { IntensityPath } from "../../../src/engine/dynamics/intensity/path";
import { simulateBlock } from "../../../src/engine/dynamics/intensity/tally";
import { lockedCopula } from "../../../src/engine/dynamics/intensity/locked-copula";
import { marginOf } from "../../../src/engine/dynamics/intensity/margins";
import { loadKernels } from "../../../src/engine/kernels/load";
import { RandomStream } from "../../../src/engine/math/random";
import { normalCdf } from "../../../src/engine/math/special";
import { stable } from "../../../src/engine/math/distributions/stable";
import { finish } from "../../../src/engine/steps";
import { distanceFromUniform } from "../simulation/support";

beforeAll(() => loadKernels());

const copulaOf = (family, parameters, more) => ({ family, parameters, survival: false, ...more });
const matrix = [
  [1, 0.6, -0.2, 0.3, 0.4],
  [0.6, 1, 0.1, 0.5, 0.2],
  [-0.2, 0.1, 1, 0.4, 0.1],
  [0.3, 0.5, 0.4, 1, 0.6],
  [0.4, 0.2, 0.1, 0.6, 1],
];

describe("a copula with locked names", () => {
  it.each([
    copulaOf("independent", {}),
    copulaOf("gaussian", { rho: 0.5 }),
    copulaOf("gaussian", { rho: -0.2 }),
    copulaOf("t", { nu: 3 }, { matrix }),
    copulaOf("t", { nu: 1.5 }, { loadings: [0.3, 0.5, 0.7, 0.9, -0.6].map((loading) => [loading, 0.3]) }),
    copulaOf("clayton", { theta: 2 }),
    copulaOf("clayton", { theta: 2 }, { survival: true }),
    copulaOf("clayton", { theta: 25 }),
    copulaOf("gumbel", { theta: 2 }, { survival: true }),
    copulaOf("frank", { theta: 4 }),
  ])("draws the others so that Rosenblatt's transform makes them uniform: $family $parameters", (copula) => {
    const locked = lockedCopula(copula, 5, new RandomStream(7));
    const row = new Float64Array(5);
    // The second round finds any trace of the first one's locks.
    for (const locks of [{ 3: 0.04, 1: 0.3 }, {}, { 4: 0.8 }]) {
      locked.unlock();
      const fixed = Object.keys(locks).map(Number).reverse();
      for (const name of fixed) locked.lock(name, locks[name]);
      const order = [...new Set([...fixed, ...row.keys()])];
      const columns = order.map(() => new Float64Array(2000));
      for (let draw = 0; draw < 2000; draw++) {
        locked.draw(row);
        order.forEach((name, k) => (columns[k][draw] = locks[name] ?? row[name]));
      }
      const scores = finish(rosenblattScores(selectNames(copula, order), pointsOfUniforms(columns)));
      for (const own of scores.slice(fixed.length)) expect(distanceFromUniform(own.map(normalCdf))).toBeLessThan(2.2);
    }
  });
});

const EMPIRICAL = { kind: "empirical", values: Float64Array.of(-3, -1, -0.5, 0, 0, 0.5, 2, 4) };
const STABLE = { kind: "stable", alpha: 1.3, beta: -0.4, scale: 0.5, location: 0.1 };

describe("a truncated margin", () => {
  it("gives each allowed change of a history the same chance, and no change where none is allowed", () => {
    const margin = marginOf(EMPIRICAL);
    expect([0, 0.3, 0.5, 0.7, 1].map((v) => margin.quantile(v, -1, 2))).toEqual([-0.5, 0, 0, 0.5, 2]);
    expect(margin.quantile(1, -9, Infinity)).toBe(4);
    expect(marginOf({ kind: "empirical", values: Float64Array.of(-2, 2) }).quantile(0.3, -1, 1)).toBe(0);
  });

  it("locks a name at the middle rank of no change, or nowhere if it can only rise", () => {
    expect(marginOf(EMPIRICAL).levelOfZero(-1, 2)).toBe(2.5 / 6);
    expect(marginOf({ kind: "exponential", location: 0, scale: 1 }).levelOfZero(-1, Infinity)).toBeUndefined();
  });

  it("follows Deuß's equations 10.12 and 10.26 for a stable law", () => {
    const [margin, { cdf }] = [marginOf(STABLE), stable(STABLE)];
    const levelOf = (x) => (cdf(x) - cdf(-2)) / (cdf(30) - cdf(-2));
    for (const v of [0.001, 0.2, 0.5, 0.9, 0.9999]) expect(levelOf(margin.quantile(v, -2, 30))).toBeCloseTo(v, 5);
    expect(margin.levelOfZero(-2, 30)).toBeCloseTo(levelOf(0), 5);
  });

  it("keeps the size of a heavy tail in its tables", () => {
    const cauchy = (x) => 0.5 + Math.atan(x) / Math.PI;
    const table = new CdfTable(cauchy);
    for (const x of [0.37, 39, 41, 777, 3999, 1e6]) {
      expect(table.at(-x) / cauchy(-x)).toBeCloseTo(1, 4);
      expect((1 - table.at(x)) / cauchy(-x)).toBeCloseTo(1, 4);
    }
  });
});

function modelOf(kind, truncation, margin) {
  const law = { kind, truncation, margins: new Array(5).fill(margin), copula: copulaOf("t", { nu: 3 }, { matrix }) };
  return { intensities: [0.001, 0.1, 0.5, 1, 3], changes: law, jumps: law, step: 0.02, horizon: 1 };
}

describe("a path", () => {
  const kinds = ["abs", "rel", "log"].flatMap((kind) => ["both", "lower"].map((truncation) => [kind, truncation]));

  it.each(kinds)("keeps intensities positive under wild %s changes cut at %s, and locks the defaulted", (kind, cut) => {
    for (const margin of [EMPIRICAL, STABLE]) {
      const path = new IntensityPath(modelOf(kind, cut, margin), new RandomStream(3));
      let [lowest, highest, lockedMoves, defaults] = [Infinity, 0, 0, 0];
      for (let run = 0; run < 200; run++) {
        path.start();
        for (let step = 0; step < 50; step++) {
          const [before, alive] = [[...path.intensities], [...path.survivors]];
          path.advance(step);
          lowest = Math.min(lowest, ...path.intensities);
          highest = Math.max(highest, ...path.intensities);
          lockedMoves += before.filter(
            (value, name) => !alive.includes(name) && value !== path.intensities[name],
          ).length;
        }
        defaults += 5 - path.survivors.length;
      }
      expect(lowest).toBeGreaterThan(0);
      expect(highest).toBeLessThanOrEqual(100);
      expect(defaults).toBeGreaterThan(20);
      expect(lockedMoves).toBe(0);
    }
  });

  it("is tallied in the same room however many there are, with pauses on the way", () => {
    const request = { model: modelOf("rel", "both", EMPIRICAL), extra: "quantiles", seed: 1, block: 0 };
    const sizeOf = (paths) => Object.values(finish(simulateBlock({ ...request, paths }))).map((part) => part.length);
    expect(sizeOf(1000)).toEqual(sizeOf(10));
    expect([...simulateBlock({ ...request, paths: 1000 })].length).toBeGreaterThan(10);
  });
});
