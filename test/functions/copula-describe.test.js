import { describe, expect, it } from "vitest";
import { call } from "../support/call";
import { draws, factorRows, fields } from "../support/histories";

const body = (table) => table.slice(1).map((row) => row.slice(1));
const expectClose = (matrix, expected, digits) =>
  expected.flat().forEach((value, k) => expect(matrix.flat()[k]).toBeCloseTo(value, digits));

describe("COPULA.TAU", () => {
  it("agrees with counting all pairs, ties included", async () => {
    const rows = factorRows({ rows: 150, loadings: [0.8, -0.6] }).map((row) => row.map((x) => Math.round(2 * x)));
    const agreement = (j, k) =>
      rows.flatMap((a) => rows.map((b) => Math.sign(a[j] - b[j]) * Math.sign(a[k] - b[k]))).reduce((a, b) => a + b);
    const tau = agreement(0, 1) / Math.sqrt(agreement(0, 0) * agreement(1, 1));
    expectClose(body(await call("COPULA.TAU", rows)), [1, tau, tau, 1], 14);
  });

  it("gives Spearman's and Pearson's correlations, as worked by hand", async () => {
    const rows = [
      ["Ash", "Birch"],
      [-1, -2],
      [0, 3],
      [1, -1],
    ];
    expect((await call("COPULA.TAU", rows, "measure=spearman"))[1]).toEqual(["Ash", 1, expect.closeTo(0.5, 14)]);
    expect((await call("COPULA.TAU", rows, "measure=pearson"))[1][2]).toBeCloseTo(1 / Math.sqrt(28), 14);
  });

  it("is not taken for a copula's correlations", async () => {
    const taus = await call("COPULA.TAU", factorRows({ rows: 20, loadings: [0.8, 0.6] }));
    await expect(call("COPULA.INFO", taus)).rejects.toThrow(/method=kendall/);
    await expect(call("COPULA.NEAREST", taus)).rejects.toThrow(/method=kendall/);
  });
});

describe("COPULA.DENSITY", () => {
  const MATRIX = [
    [1, 0.5, -0.2],
    [0.5, 1, 0.1],
    [-0.2, 0.1, 1],
  ];
  const density = async (point, copula) => (await call("COPULA.DENSITY", [point], copula))[0][0];

  // SciPy's multivariate densities, and its quadrature over the factor.
  it.each([
    [
      [["Family", "t"], ["nu", 3.5], ["Correlation", "A", "B", "C"], ...MATRIX.map((row, i) => ["ABC"[i], ...row])],
      1.520840453612,
    ],
    [MATRIX, 1.515221622843],
    ["stochastic(rho1=0.8, rho2=0.1, p=0.3)", 0.709233158007],
    ["double-t(rho=0.3, nu=5)", 0.622805574746],
    [
      [
        ["Weight", "Mean", "Sigma"],
        [0.25, -1, 2],
        [0.75, 0, 1],
      ],
      1.032584659929,
    ],
    ["independent", 1],
  ])("agrees with SciPy (%#)", async (copula, expected) =>
    expect(await density([0.2, 0.35, 0.9], copula)).toBeCloseTo(expected, 9),
  );

  it("agrees with the closed forms for two names", async () => {
    const [u, v] = [0.2, 0.7];
    expect(await density([u, v], "clayton(theta=2)")).toBeCloseTo(
      3 * (u * v) ** -3 * (u ** -2 + v ** -2 - 1) ** -2.5,
      12,
    );
    const frank = (theta) =>
      (-theta * Math.expm1(-theta) * Math.exp(-theta * (u + v))) /
      (Math.expm1(-theta) + Math.expm1(-theta * u) * Math.expm1(-theta * v)) ** 2;
    for (const theta of [5, -5]) expect(await density([u, v], `frank(theta=${theta})`)).toBeCloseTo(frank(theta), 12);
  });

  it("keeps its digits in the corner of a survival copula", async () => {
    // Gumbel's closed form with θ = 2, at x = −log(1 − u) and y = −log(1 − v).
    const [x, y] = [1e-20, 3e-20];
    const length = Math.hypot(x, y);
    const expected = (x * y * (length + 1)) / length ** 3;
    expect((await density([x, y], "gumbel(theta=2, survival=TRUE)")) / expected).toBeCloseTo(1, 5);
  });

  it("integrates over the factor as exactly as the Gaussian closed form, for many names", async () => {
    const { uniform } = draws(5);
    const point = Array.from({ length: 60 }, () => 0.01 + 0.02 * uniform());
    for (const rho of [0.001, 0.5, 0.99]) {
      const stochastic = await density(point, `stochastic(rho1=${rho}, rho2=0.2, p=1)`);
      expect(stochastic / (await density(point, rho))).toBeCloseTo(1, 8);
    }
  });

  it("follows the factor's power law far into the corner of a double t", async () => {
    // With normal noise of deviation s and a factor tail u ∝ x^−ν, c(u, u) tends to 1 / (2s√π h), where h = νu/x.
    const at = (u) => density([u, u], "double-t(rho=0.5, nu_factor=3)");
    expect((await at(1e-60)) / (await at(1e-30)) / 1e40).toBeCloseTo(1, 6);
  });

  it("gives its logarithm, also where the density overflows", async () => {
    // The Gaussian density at the centre is |R|^−½.
    const centre = [Array(500).fill(0.5)];
    const [[log]] = await call("COPULA.DENSITY", centre, 0.99, "show=log");
    expect(log).toBeCloseTo(-(499 * Math.log(0.01) + Math.log(1 + 499 * 0.99)) / 2, 8);
    await expect(call("COPULA.DENSITY", centre, 0.99)).rejects.toThrow(/show=log/);
  });

  it("is the same for a point alone and among many, whose quantiles are interpolated", async () => {
    const points = Array.from({ length: 400 }, (_, i) => [(i + 0.01) / 400, 0.3]);
    const many = await call("COPULA.DENSITY", points, "t(rho=0.5, nu=1)");
    for (const i of [0, 7, 200, 399])
      expect(many[i][0] / (await density(points[i], "t(rho=0.5, nu=1)"))).toBeCloseTo(1, 9);
  });

  it.each([
    "clayton(theta=10000)",
    "gumbel(theta=10000)",
    "frank(theta=10000)",
    "t(rho=0.9999, nu=1)",
    "t(rho=0, nu=1e300)",
    "double-t(rho=0.999, nu_factor=2.01)",
  ])("is finite for %s", async (copula) => {
    const points = [
      [1e-12, 0.5, 1 - 1e-12],
      [0.3, 0.3, 0.3],
      [1e-90, 1e-90, 1e-90],
    ];
    for (const [value] of await call("COPULA.DENSITY", points, copula))
      expect(value >= 0 && value < Infinity).toBe(true);
  });

  it.each([
    [[0.2, 0.3], "comonotone", /no density/],
    [[0.2, 0.3], 1, /no density/],
    [[0.2, 1], 0.3, /row 1, column 2/],
    [[0.2, 0.3], MATRIX, /for 3 names/],
  ])("refuses %j under %j", (point, copula, message) => expect(density(point, copula)).rejects.toThrow(message));
});

describe("COPULA.INFO", () => {
  const info = async (copula) => fields(await call("COPULA.INFO", copula));

  it("gives the closed forms, with tails swapped for a survival copula", async () => {
    expect(await info("clayton(theta=2, survival=TRUE)")).toMatchObject({
      rho: "",
      tau: 0.5,
      LowerTail: 0,
      UpperTail: 2 ** -0.5,
    });
    expect((await info("t(rho=0.5, nu=4)")).LowerTail).toBeCloseTo(0.2531699951, 9);
    expect(await info("comonotone")).toMatchObject({ tau: 1, LowerTail: 1 });
  });

  const mixture = [
    ["Weight", "Mean", "Sigma"],
    [0.25, -2, 2],
    [0.75, 0, 1],
  ];
  it.each([
    ["double-t(rho=0.5, nu_factor=2.5)"],
    ["double-t(rho=0.3, nu=3)"],
    ["stochastic(rho1=0.9, rho2=0.1, p=0.4)"],
    [mixture],
  ])("gives the tau of a sample, to three standard errors, for %j", async (copula) => {
    const sampled = await call("COPULA.TAU", await call("COPULA.SAMPLE", copula, 40_000), "data=uniform");
    expect(Math.abs((await info(copula)).tau - sampled[1][2])).toBeLessThan(0.01);
  });

  it("gives the Gaussian tau where another form is Gaussian", async () => {
    const loadings = [
      ["Name", "Loading"],
      ["Ash", 0.8],
      ["Birch", 0.625],
    ];
    for (const copula of ["double-t(rho=0.5, nu=1e12)", "stochastic(rho1=0.5, rho2=0.5, p=0.3)", loadings]) {
      expect((await info(copula)).tau).toBeCloseTo(1 / 3, 9);
    }
  });

  it("asks for a parameter that is left out", () => expect(info("gumbel")).rejects.toThrow(/needs theta/));
});

describe("COPULA.NEAREST", () => {
  const { uniform } = draws(2);
  const loadings = Array.from({ length: 30 }, () => [0.3 + 0.5 * uniform(), uniform() - 0.5]);
  const implied = (rows) =>
    rows.map((a, i) => rows.map((b, j) => (i === j ? 1 : a.reduce((sum, x, k) => sum + x * b[k], 0))));

  it("gives Higham's (2002) example, with its labels", async () => {
    const nearest = await call("COPULA.NEAREST", [
      ["", "A", "B", "C"],
      ["A", 1, 1, 0],
      ["B", 1, 1, 1],
      ["C", 0, 1, 1],
    ]);
    expect(nearest[0]).toEqual(["Correlation", "A", "B", "C"]);
    expectClose(body(nearest), [1, 0.7607, 0.1573, 0.7607, 1, 0.7607], 4);
  });

  it("leaves a correlation matrix as it is, and makes one of noise", async () => {
    expect(await call("COPULA.NEAREST", implied(loadings))).toEqual(implied(loadings));
    const noise = loadings.map((_, i) => loadings.map((_, j) => (i === j ? 1 : 2 * uniform() - 1)));
    expect(fields(await call("COPULA.INFO", await call("COPULA.NEAREST", noise))).Family).toBe("gaussian");
  });

  it.each([2, 3])("finds a two-factor matrix again with factors=%i", async (factors) => {
    const table = await call("COPULA.NEAREST", implied(loadings), `factors=${factors}`);
    expect(table[0].slice(0, 3)).toEqual(["Name", "Loading 1", "Loading 2"]);
    expectClose(implied(body(table)), implied(loadings), 7);
  });

  it("holds a loading at 1 where the best fit would pass it", async () => {
    // With the first at 1, the others are the b that minimises 2(b − 0.9)² + (b² − 0.7)², so b³ + 0.3b = 0.9.
    const [[first], [b]] = body(
      await call(
        "COPULA.NEAREST",
        [
          [1, 0.9, 0.9],
          [0.9, 1, 0.7],
          [0.9, 0.7, 1],
        ],
        "factors=1",
      ),
    );
    expect(first).toBeCloseTo(1, 9);
    expect(b ** 3 + 0.3 * b).toBeCloseTo(0.9, 9);
  });

  it("takes the matrix of a fitted list", async () => {
    const list = await call("COPULA.FIT", factorRows({ rows: 100, loadings: [0.8, 0.7, 0.6] }), "t");
    expectClose(implied(body(await call("COPULA.NEAREST", list, "factors=1"))), fields(list).table, 8);
  });

  it("refuses covariances", () =>
    expect(
      call("COPULA.NEAREST", [
        [0.04, 0.01],
        [0.01, 0.09],
      ]),
    ).rejects.toThrow(/covariances/));
});
