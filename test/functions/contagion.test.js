import { describe, expect, it } from "vitest";
import { normalCdf, normalDensity, normalQuantile } from "../../src/engine/math/special";
import { column, expectRelative } from "../engine/dynamics/support";
import { call } from "../support/call";

const HAZARDS = [0.052, 0.0184, 0.0487, 0.0202, 0.0132];
const portfolioOf = (hazards) => [["Name", "Hazard"], ...hazards.map((hazard, i) => [`N${i + 1}`, hazard])];
const NAMES = portfolioOf(HAZARDS);
const DEFAULTS = [
  ["Name", "Time"],
  ["N2", 1.5],
];
const contagion = (...args) => call("BASKET.CONTAGION", ...args);
const numbersOf = (table) => table.flat().filter((cell) => typeof cell === "number");

/** A t copula as the list that COPULA.FIT spills, or the bare matrix for a Gaussian one. */
function withMatrix(matrix, nu) {
  if (!nu) return matrix;
  const labels = matrix.map((_, i) => `N${i + 1}`);
  const pair = (key, value) => [key, value, ...labels.slice(1).fill("")];
  return [
    pair("Family", "t"),
    pair("nu", nu),
    ["Correlation", ...labels],
    ...matrix.map((row, i) => [labels[i], ...row]),
  ];
}

const FAMILIES = [
  0.3,
  "t(rho=0.3, nu=4)",
  "clayton(theta=0.5)",
  "gumbel(theta=1.5)",
  "gumbel(theta=1.5, survival=TRUE)",
  "frank(theta=3)",
  "frank(theta=3, survival=TRUE)",
  "double-t(rho=0.3, nu=5)",
  "stochastic(rho1=0.8, rho2=0.1, p=0.3)",
  [
    ["Weight", "Mean", "Sigma"],
    [0.2, -1, 1.5],
    [0.8, 0.3, 0.8],
  ],
];

describe("BASKET.CONTAGION", () => {
  it.each([
    [0.3, 0.092883201785, 0.91289384733],
    ["t(rho=0.3, nu=4)", 0.11437627284, 0.90010400818],
    ["clayton(theta=0.5)", 0.15505974128, 0.86544268853],
    ["gumbel(theta=1.5)", 0.12760450327, 0.88290606243],
    ["frank(theta=3)", 0.13787218185, 0.87293391012],
  ])("agrees with an independent quadrature after a default, under %s", async (copula, hazard, survival) => {
    const [headers, first, ...rest] = await contagion(NAMES, 2, copula, DEFAULTS);
    expect(headers).toEqual(["Name", "Marginal", "Hazard", "Survival"]);
    expect([first, ...rest].map(([name]) => name)).toEqual(["N1", "N3", "N4", "N5"]);
    expectRelative(first.slice(1), [0.052, hazard, survival], 1e-7);
  });

  it("gives Schönbucher and Schubert's closed form for Clayton: each default multiplies every hazard", async () => {
    const [theta, copula] = [2, "clayton(theta=2, survival=TRUE)"];
    const times = [2, 1.5, 2, 0.4, 2];
    const powers = HAZARDS.map((hazard, i) => Math.exp(theta * hazard * times[i]));
    const sum = powers.reduce((total, power) => total + power - 1, 1);
    const hazards = [0, 2, 4].map((i) => ((1 + 2 * theta) * HAZARDS[i] * powers[i]) / sum);
    const survivals = [0, 2, 4].map(
      (i) => (1 + (powers[i] * Math.expm1(theta * HAZARDS[i])) / sum) ** (-1 / theta - 2),
    );
    const defaults = [...DEFAULTS, ["N4", 0.4]];
    const table = await contagion(NAMES, 2, copula, defaults);
    expectRelative(column(table, "Hazard"), hazards, 1e-12);
    expectRelative(column(table, "Survival"), survivals, 1e-12);
    const jumped = hazards.flatMap((hazard) => new Array(2).fill((hazard * (1 + 3 * theta)) / (1 + 2 * theta)));
    expectRelative(numbersOf(await contagion(NAMES, 2, copula, defaults, "show=jumps")), jumped, 1e-12);
  });

  it("leaves independent names alone", async () => {
    const table = await contagion(NAMES, 2, "independent", DEFAULTS, "horizon=3Y");
    const hazards = HAZARDS.toSpliced(1, 1);
    expectRelative(column(table, "Hazard"), hazards, 1e-12);
    expectRelative(
      column(table, "Survival"),
      hazards.map((hazard) => Math.exp(-3 * hazard)),
      1e-12,
    );
  });

  describe.each(FAMILIES.map((copula) => [copula]))("under %j", (copula) => {
    it("gives the chance of no default as BASKET.PROBABILITY does, and its rate as the sum of the hazards", async () => {
      const none = async (time) => (await call("BASKET.PROBABILITY", NAMES, time, copula))[1][1];
      const [[joint]] = await contagion(NAMES, 2, copula, "show=joint; horizon=3");
      expectRelative([joint], [(await none(5)) / (await none(2))], 1e-7);
      const total = column(await contagion(NAMES, 2, copula), "Hazard").reduce((a, b) => a + b);
      expectRelative([total], [Math.log((await none(1.99)) / (await none(2.01))) / 0.02], 2e-5);
    });

    it("has in each column of jumps the hazards after that default, all of which rise", async () => {
      const before = column(await contagion(NAMES, 2, copula, DEFAULTS), "Hazard");
      const after = column(await contagion(NAMES, 2, copula, [...DEFAULTS, ["N1", 2]]), "Hazard");
      const [own, ...jumps] = column(await contagion(NAMES, 2, copula, DEFAULTS, "show=jumps"), "N1");
      expect(own).toBe("");
      expectRelative(jumps, after, 1e-7);
      after.forEach((hazard, k) => expect(hazard).toBeGreaterThan(before[k + 1]));
    });
  });

  it.each([-0.5, "frank(theta=-4)"])("lowers a hazard under %s, as differences of COPULA.CDF do", async (copula) => {
    const [u, v, later] = [0.052 * 2, 0.0184 * 1.5, 0.052 * 3].map((total) => -Math.expm1(-total));
    const alive = async (x) => {
      const [[low], [high]] = await call(
        "COPULA.CDF",
        [
          [x, v - 1e-5],
          [x, v + 1e-5],
        ],
        copula,
      );
      return 1 - (high - low) / 2e-5;
    };
    const [, [, marginal, hazard, survival]] = await contagion(NAMES.slice(0, 3), 2, copula, DEFAULTS);
    expect(hazard).toBeLessThan(marginal);
    expectRelative([survival], [(await alive(later)) / (await alive(u))], 1e-7);
  });

  it("stays exact after forty defaults, which leave the factor far out in its tail", async () => {
    const names = portfolioOf(Array.from({ length: 41 }, (_, i) => 0.0002 + 1e-5 * i));
    const defaults = Array.from({ length: 40 }, (_, i) => [`N${i + 1}`, 0.001 * (i + 1)]);
    const [, first] = await contagion(names, 0.1, 0.3, defaults);
    // With one survivor, its latent variable is normal given the others', and is known to be above its threshold.
    const latent = (i, time) => normalQuantile(-Math.expm1(-names[i + 1][1] * time));
    const slope = 0.3 / (1 + 39 * 0.3);
    const mean = slope * defaults.reduce((total, [, time], i) => total + latent(i, time), 0);
    const deviation = Math.sqrt(1 - 40 * 0.3 * slope);
    const [now, later] = [0.1, 1.1].map((time) => (latent(40, time) - mean) / deviation);
    const speed = (first[1] * Math.exp(-0.1 * first[1])) / normalDensity(latent(40, 0.1)) / deviation;
    const expected = [(speed * normalDensity(now)) / normalCdf(-now), normalCdf(-later) / normalCdf(-now)];
    expectRelative(first.slice(2), expected, 1e-7);
  });

  it.each(["t(rho=0.3, nu=4)", "t(rho=0, nu=1)", "clayton(theta=3)"])(
    "learns nothing from the survival of a name with next to no hazard, under %s",
    async (copula) => {
      const without = numbersOf(await contagion(NAMES, 2, copula, DEFAULTS));
      for (const hazard of [1e-10, "0%"]) {
        const table = await contagion([...NAMES, ["Safe", hazard]], 2, copula, DEFAULTS);
        expectRelative(numbersOf(table.slice(0, -1)), without, 1e-7);
        expect(table.at(-1)[3]).toBeCloseTo(1, 9);
      }
    },
  );

  it("starts from the names' own hazards today, where Clayton's jumps have a limit and Gaussian ones none", async () => {
    expectRelative(column(await contagion(NAMES, 0, 0.3), "Hazard"), HAZARDS, 1e-12);
    const jumps = await contagion(NAMES, 0, "clayton(theta=2, survival=TRUE)", "show=jumps");
    expectRelative([jumps[1][2]], [3 * HAZARDS[0]], 1e-6);
    await expect(contagion(NAMES, 0, 0.3, "show=jumps")).rejects.toThrow(/^time: .*without bound/);
  });

  it("takes the hazard that follows a knot of the curve", async () => {
    const names = [
      ["Name", "Hazard 1Y", "Hazard 3Y"],
      ["A", 0.01, 0.03],
      ["B", 0.02, 0.05],
    ];
    expectRelative(column(await contagion(names, 1, 0.3), "Marginal"), [0.03, 0.05], 1e-12);
  });

  it("reads dates, tenors and names in any case, and leaves out names that defaulted before today", async () => {
    const expected = await contagion(NAMES, 2, 0.3, [["N2", 1]]);
    const dated = [
      ["Date", "Ticker"],
      ["2026-01-15", "n2"],
    ];
    expect(await contagion(NAMES, "2027-01-15", 0.3, dated, "valuation=2025-01-15")).toEqual(expected);
    const longer = [...NAMES.map((row, i) => [...row, i ? false : "Defaulted"]), ["Gone", 0.5, true]];
    expect(await contagion(longer, "2Y", 0.3, [["N2", "12M"]])).toEqual(expected);
    expect(await contagion(NAMES, 2, 0.3, [DEFAULTS[0], [null, 0]])).toEqual(await contagion(NAMES, 2, 0.3));
  });

  it.each([
    [[NAMES, 1, 0.3, DEFAULTS], /^defaults, N2, Time: found 1.5, which is after the time of 1 years/],
    [[NAMES, 2, 0.3, [["N22", 1]]], /^defaults: "N22" is not in the portfolio. Did you mean N2\?/],
    [[NAMES, 2, 0.3, [...DEFAULTS, ["N2", 1]]], /N2 is there twice/],
    [[NAMES, 2, 0.3, [DEFAULTS[0], ["N2", null]]], /^defaults, N2, Time/],
    [[NAMES, 2, 0.3, [DEFAULTS[0], ["N2", -1]]], /^defaults, N2, Time: found -1/],
    [[NAMES.slice(0, 3), 2, 0.3, [...DEFAULTS, ["N1", 1]]], /every name has defaulted/],
    [[NAMES, -1, 0.3], /^time: found -1/],
    [[NAMES, 2, 0.3, "horizon=0"], /^option horizon/],
    [[NAMES, 2, 0.3, "show=jumps; columns=Name"], /^option columns/],
    [[NAMES, 2, "comonotone"], /^copula: .*no density/],
    [[NAMES, 2, 1], /^copula: .*no density/],
    [[portfolioOf([0.02, 3]), 10, 0.3], /^time: N2 has less than one chance in a billion/],
  ])("refuses case %#, and names the cause", async (args, message) => {
    await expect(contagion(...args)).rejects.toThrow(message);
  });
});

describe("BASKET.CONTAGION under a full matrix", () => {
  const MATRIX = [
    [1, 0.6, -0.2, 0.3],
    [0.6, 1, 0.1, 0.5],
    [-0.2, 0.1, 1, 0.4],
    [0.3, 0.5, 0.4, 1],
  ];

  // SciPy's joint densities, integrated by Gauss–Legendre rules of 90 points: no conditional law is involved.
  it.each([
    [undefined, [0.24985816496, 0.07107570579, 0.07050762357], [0.78810223868, 0.93170784275, 0.93349753252]],
    [4.5, [0.30055392906, 0.09391234025, 0.09539388767], [0.76541077583, 0.91619117248, 0.91273049882]],
  ])("agrees with integrals of the joint density, for nu = %s", async (nu, hazards, survivals) => {
    const table = await contagion(
      NAMES.slice(0, 5),
      2,
      withMatrix(MATRIX, nu),
      DEFAULTS,
      "columns=Hazard,Survival,Error",
    );
    expectRelative(column(table, "Hazard"), hazards, 1e-8);
    expectRelative(column(table, "Survival"), survivals, 1e-8);
    expect(column(table, "Error")).toEqual(["", "", ""]);
  });

  /** Two factors, as loadings for quadrature and as the matrix that they imply. */
  function twoFactors(count) {
    const loadings = Array.from({ length: count }, (_, i) => [
      0.4 + 0.03 * (i % 9),
      (-1) ** i * (0.2 + 0.04 * (i % 7)),
    ]);
    const names = portfolioOf(loadings.map((_, i) => HAZARDS[i % 5]));
    return {
      names: names.map((row, i) => [...row, ...(loadings[i - 1] ?? ["Loading 1", "Loading 2"])]),
      matrix: loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : a[0] * b[0] + a[1] * b[1]))),
    };
  }

  it.each([undefined, 4])(
    "simulates many survivors to within its stated error of quadrature, for nu = %s",
    async (nu) => {
      const { names, matrix } = twoFactors(12);
      const exact = await contagion(names, 2, nu ? `t(nu=${nu})` : "gaussian", DEFAULTS);
      const table = await contagion(
        names,
        2,
        withMatrix(matrix, nu),
        DEFAULTS,
        "paths=8192; columns=Hazard,Survival,Error",
      );
      column(exact, "Hazard").forEach((hazard, k) => {
        const [found, , error] = table[k + 1];
        expect(error).toBeLessThan(1e-3 * hazard);
        expect(Math.abs(found - hazard)).toBeLessThan(4 * error);
      });
      expectRelative(column(table, "Survival"), column(exact, "Survival"), 1e-4);
    },
  );

  it.each(["jumps", "joint"])("agrees with quadrature on show=%s, and is exact by factors=2", async (show) => {
    const { names, matrix } = twoFactors(9);
    const run = async (copula, options) =>
      numbersOf(await contagion(names, 2, copula, DEFAULTS, `show=${show}; ${options}`));
    const exact = await run("gaussian", "");
    expectRelative(await run(matrix, "paths=2048"), exact, 2e-3);
    expectRelative(await run(matrix, "factors=2"), exact, 1e-5);
  });

  it("takes the matrix of one factor by quadrature, at any size", async () => {
    const names = portfolioOf(new Array(70).fill(0.02));
    const matrix = names.slice(1).map((_, i, all) => all.map((_, j) => (i === j ? 1 : 0.3)));
    const jumps = async (copula) => numbersOf(await contagion(names, 2, copula, "show=jumps")).slice(0, 5);
    expectRelative(await jumps(matrix), await jumps(0.3), 1e-9);
  });

  it("withholds a noisy result, and refuses a matrix that is too large or singular", async () => {
    const { names, matrix } = twoFactors(20);
    await expect(contagion(names, 2, withMatrix(matrix, 2), "paths=100")).rejects.toThrow(
      /standard error of .* more paths=/,
    );
    const large = twoFactors(61);
    await expect(contagion(large.names, 2, large.matrix, "show=jumps")).rejects.toThrow(/limit .* 60 .* factors=2/);
    const singular = [
      [1, 1, 0],
      [1, 1, 0],
      [0, 0, 1],
    ];
    await expect(contagion(NAMES.slice(0, 4), 2, singular)).rejects.toThrow(/^copula: .*no density/);
  });
});
