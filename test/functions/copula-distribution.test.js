import { describe, expect, it } from "vitest";
import { copulaList } from "../../src/cells/copula/write";
import { normalQuantile } from "../../src/engine/math/special";
import { call } from "../support/call";
import { COPULAS } from "../support/copulas";

const cdf = async (points, ...rest) => (await call("COPULA.CDF", points, ...rest)).flat();
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const squareOf = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : entry(i, j))));
const asT = (matrix, nu) => copulaList({ family: "t", parameters: { nu }, survival: false, matrix });

describe.each(Object.entries(COPULAS))("the distribution of %s", (_, copula) => {
  const list = copulaList(copula);

  it("is that of its sample", async () => {
    const points = [
      [0.3, 0.6, 0.8],
      [0.1, 1, 0.2],
    ];
    const sample = await call("COPULA.SAMPLE", list, 10_000, "dimension=3");
    for (const [k, p] of (await cdf(points, list)).entries()) {
      const share = mean(sample.map((row) => Number(row.every((u, j) => u <= points[k][j]))));
      expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / sample.length));
    }
  });

  it("has the law of a conditional sample as its slope", async () => {
    const [below, above] = await cdf(
      [0.0999, 0.1001].map((u) => [0.4, u, 0.5]),
      list,
    );
    const sample = await call("COPULA.SAMPLE", list, 3000, [[null, 0.1, 0]]);
    expect(sample.every((row) => row[1] === 0.1)).toBe(true);
    const share = mean(sample.map(([first, , third]) => Number(first <= 0.4 && third <= 0.5)));
    expect(Math.abs(share - (above - below) / 0.0002)).toBeLessThan(4 * Math.sqrt(0.25 / sample.length));
  });

  it("has uniform margins, and no mass at 0", async () => {
    const [margin, nearMargin, none] = await cdf(
      [
        [1, 0.37, 1],
        [1 - 1e-10, 0.37, 1 - 1e-10],
        [0.5, 0, 0.5],
      ],
      list,
    );
    expect([margin, none]).toEqual([0.37, 0]);
    expect(nearMargin).toBeCloseTo(0.37, 8);
  });
});

describe("COPULA.CDF", () => {
  it.each([
    [0.3, 0.15349050497],
    ["t(rho=0.3, nu=4)", 0.14317653286],
    ["clayton(theta=0.5)", 0.15259883115],
    ["gumbel(theta=1.5)", 0.16688769494],
    ["frank(theta=3)", 0.16563998044],
  ])("matches an independent quadrature for %s", async (copula, expected) => {
    expect((await cdf([[0.819, 0.188, 0.758]], copula))[0]).toBeCloseTo(expected, 9);
  });

  it("gives Sheppard's orthant probabilities, for any degrees of freedom", async () => {
    const { matrix } = COPULAS["a t matrix"];
    const orthant = 1 / 8 + (Math.asin(0.6) + Math.asin(-0.2) + Math.asin(0.3)) / (4 * Math.PI);
    for (const copula of [matrix, asT(matrix, 1.5)]) {
      expect((await cdf([[0.5, 0.5, 0.5]], copula))[0]).toBeCloseTo(orthant, 12);
    }
    for (const copula of [0.5, "t(rho=0.5, nu=3)", squareOf(99, () => 0.5)]) {
      expect((await cdf([new Array(99).fill(0.5)], copula))[0]).toBeCloseTo(1 / 100, 10);
    }
  });

  it("relates a pair to its survival copula", async () => {
    for (const family of ["clayton(theta=3", "gumbel(theta=3", "frank(theta=-4"]) {
      const [[plain], [survival]] = await Promise.all([
        cdf([[0.8, 0.3]], `${family})`),
        cdf([[0.2, 0.7]], `${family}, survival=TRUE)`),
      ]);
      expect(survival).toBeCloseTo(0.2 + 0.7 - 1 + plain, 9);
    }
  });

  it("reaches Fréchet's bounds", async () => {
    for (const copula of [1, "comonotone", "t(rho=1, nu=2)"]) {
      expect((await cdf([[0.6, 0.7, 0.6, 0.9]], copula))[0]).toBeCloseTo(0.6, 12);
    }
    expect((await cdf([[0.6, 0.7]], -1))[0]).toBeCloseTo(0.3, 12);
  });

  const loadings = [
    [0.8, 0.3],
    [0.6, -0.5],
    [0.2, 0.9],
    [-0.4, 0.4],
    [0.7, 0],
    [0.5, 0.6],
    [0.9, -0.2],
  ];
  const point = [0.4, 0.9, 0.3, 0.8, 0.55, 0.7, 0.2];
  const bothForms = (size, family, parameters) =>
    [
      { loadings: loadings.slice(0, size) },
      { matrix: squareOf(size, (i, j) => loadings[i][0] * loadings[j][0] + loadings[i][1] * loadings[j][1]) },
    ].map((form) => copulaList({ family, parameters, survival: false, ...form }));

  describe.each([
    ["gaussian", {}],
    ["t", { nu: 3.5 }],
  ])("for a %s matrix", (family, parameters) => {
    it("agrees with the quadrature over its factors, for five names", async () => {
      const [byFactors, byMatrix] = bothForms(5, family, parameters);
      const points = [point.slice(0, 5)];
      expect((await cdf(points, byMatrix))[0]).toBeCloseTo((await cdf(points, byFactors))[0], 9);
      expect(await cdf(points, byMatrix, "show=error")).toEqual([0]);
    });

    it("simulates seven names, within its stated error", async () => {
      const [byFactors, byMatrix] = bothForms(7, family, parameters);
      const [[exact], [value], [error]] = await Promise.all([
        cdf([point], byFactors),
        cdf([point], byMatrix),
        cdf([point], byMatrix, "show=error"),
      ]);
      expect(Math.abs(value - exact)).toBeLessThan(4 * error);
      expect(error).toBeLessThan(1e-5);
    });
  });

  it("keeps the order of many points", async () => {
    const levels = Array.from({ length: 500 }, (_, k) => (k + 1) / 501);
    const values = await cdf(
      levels.map((u) => [u, 0.5]),
      0,
    );
    values.forEach((value, k) => expect(value).toBeCloseTo(levels[k] / 2, 12));
  });

  it("refuses a point outside the cube, and one with a blank", async () => {
    await expect(cdf([[0.2, 1.2]], 0.3)).rejects.toThrow(/row 1, column 2: found 1.2.*from 0 to 1/);
    await expect(cdf([[0.2, null, 0.4]], 0.3)).rejects.toThrow(/row 1, column 2: found a blank/);
  });
});

describe("COPULA.SAMPLE", () => {
  const labelled = [
    ["Correlation", "Alder", "Birch", "Cedar"],
    ["Alder", 1, 0.8, 0],
    ["Birch", 0.8, 1, -0.5],
    ["Cedar", 0, -0.5, 1],
  ];

  it("takes its width from the copula, then dimension, then given", async () => {
    const widthOf = async (copula, ...rest) => (await call("COPULA.SAMPLE", copula, 1, ...rest))[0].length;
    expect(await widthOf(0.3)).toBe(2);
    expect(await widthOf(0.3, 0.01)).toBe(2);
    expect(await widthOf(labelled)).toBe(3);
    expect(await widthOf(0.3, [[0.1, 0, 0, 0]])).toBe(4);
    expect(await widthOf(0.3, [0.1, 0, 0])).toBe(3);
    expect(await widthOf(0.3, [[0.1, 0]], "dimension=5")).toBe(5);
  });

  it("keeps its first rows as more are asked for, and changes them with the seed", async () => {
    const sample = (...rest) => call("COPULA.SAMPLE", "gumbel(tau=0.4)", ...rest);
    expect((await sample(2000)).slice(0, 3)).toEqual(await sample(3));
    expect(await sample(3, "seed=2")).not.toEqual(await sample(3));
  });

  it("matches the names above given to the copula's, and regresses as a normal vector does", async () => {
    const sample = await call("COPULA.SAMPLE", labelled, 5000, [
      ["Birch", "Cedar", "Alder"],
      [0.01, null, null],
    ]);
    const meanScore = (column) => mean(sample.map((row) => normalQuantile(row[column])));
    expect(meanScore(1)).toBeCloseTo(-0.5 * normalQuantile(0.01), 1);
    expect(meanScore(2)).toBeCloseTo(0.8 * normalQuantile(0.01), 1);
  });

  it.each(["gumbel(theta=2)", "frank(theta=5)"])("conditions a thousand names of %s", async (copula) => {
    const [row] = await call("COPULA.SAMPLE", copula, 1, 0.001, "dimension=1000");
    expect(row.every((u) => u > 0 && u < 1)).toBe(true);
    expect(mean(row)).toBeLessThan(0.4);
  });

  it.each([
    [[0.3, 0], /rows: found 0/],
    [[0.3, 150_000], /200,000 cells/],
    [["t(rho=0.3)", 5], /needs nu/],
    [[0.3, 5, [[1.5, 0]]], /given, cell 1: found 1.5/],
    [[labelled, 5, [[0, 0, 0, 0.1]]], /cell 4 holds a value, but there are 3 names/],
    [[labelled, 5, "dimension=4"], /dimension: found 4, but the copula has 3/],
    [["comonotone", 5, [[0.1, 0.2, 0]]], /cannot take these values together/],
  ])("refuses bad input (%#)", async (args, message) => {
    await expect(call("COPULA.SAMPLE", ...args)).rejects.toThrow(message);
  });
});
