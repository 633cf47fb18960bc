import { describe, expect, it, vi } from "vitest";
import { toRange } from "../../src/cells/cell";
import { readCopula } from "../../src/cells/copula/read";
import { fitCopula } from "../../src/engine/fitting/fit";
import { pseudoObservations } from "../../src/engine/fitting/ranks";
import { stable } from "../../src/engine/math/distributions/stable";
import { createDesk } from "../../src/functions/desk";
import { finish } from "../../src/engine/steps";
import { normalCdf, normalQuantile } from "../../src/engine/math/special";
import { student } from "../../src/engine/math/distributions/student";
import { call } from "../support/call";
import { factorRows, fields, frailtyRows } from "../support/histories";

const LOADINGS = [0.8, 0.7, 0.5, -0.4];
const HEADER = ["Ash", "Birch", "Cedar", "Elm"];
const STUDENT_ROWS = factorRows({ rows: 3000, loadings: LOADINGS, nu: 4 });
const SHORT = STUDENT_ROWS.slice(0, 200);

const fit = async (...args) => fields(await call("COPULA.FIT", ...args));
const columnsOf = (rows) => rows[0].map((_, j) => Float64Array.from(rows, (row) => row[j]));
const sumOfLogs = (densities) => densities.reduce((total, [density]) => total + Math.log(density), 0);
const expectWithin = (value, expected, distance) => expect(Math.abs(value - expected)).toBeLessThan(distance);

// Distances from the true parameters are about three standard errors.
describe("each estimator recovers known parameters", () => {
  it.each([
    ["clayton", 1, 0.1],
    ["gumbel", 2, 0.1],
    ["frank", 4, 0.3],
  ])("for %s, and for its survival copula", async (family, theta, distance) => {
    const rows = frailtyRows({ family, rows: 3000, series: 4 });
    for (const options of ["", "method=kendall", "data=uniform"]) {
      expectWithin((await fit(rows, family, options)).theta, theta, distance);
    }
    const mirrored = rows.map((row) => row.map((u) => -u));
    expect((await fit(mirrored, `${family}(survival=TRUE)`)).theta).toBeCloseTo((await fit(rows, family)).theta, 5);
  });

  it.each(["mpl", "kendall", "scores", "ifm; margins=t", "mle; margins=t"])("for t by %s", async (method) => {
    const full = await fit(STUDENT_ROWS, "t", `method=${method}`);
    expectWithin(full.nu, 4, 0.7);
    full.table.forEach((row, i) =>
      row.forEach((x, j) => expectWithin(x, i === j ? 1 : LOADINGS[i] * LOADINGS[j], 0.06)),
    );
    const factor = await fit(STUDENT_ROWS, "t", `method=${method}; structure=factor`);
    factor.table.forEach(([loading], i) => expectWithin(loading, LOADINGS[i], 0.06));
  });

  it.each(["mpl", "kendall", "scores", "mle"])("for one Gaussian rho by %s", async (method) => {
    const rows = factorRows({ rows: 2000, loadings: Array(6).fill(0.6) });
    expectWithin((await fit(rows, "gaussian", `structure=exchangeable; method=${method}`)).rho, 0.36, 0.035);
  });

  it("for loadings on a series that is named as the factor", async () => {
    const rows = [HEADER, ...factorRows({ rows: 2000, loadings: [0.8, 1, 0.5, -0.4], nu: 5 })];
    const { table } = await fit(rows, "t", "factor=birch");
    expect(table[1]).toEqual([1]);
    [0.8, 1, 0.5, -0.4].forEach((loading, i) => expectWithin(table[i][0], loading, 0.06));
  });

  it("for the margins", async () => {
    const rows = STUDENT_ROWS.map((row) => row.map((x) => 0.5 + 2 * x));
    const [header, [, location, scale, nu]] = await call(
      "COPULA.FIT",
      rows,
      "t",
      "method=ifm; margins=t; show=margins",
    );
    expect(header).toEqual(["Name", "Location", "Scale", "nu"]);
    expectWithin(location, 0.5, 0.13);
    expectWithin(scale, 2, 0.14);
    expectWithin(nu, 4, 0.9);
  });

  it.each(["ifm", "mle"])("for a pair with stable margins by %s", async (method) => {
    const { quantile } = stable({ alpha: 1.5, beta: 0, scale: 2, location: 1 });
    const rows = frailtyRows({ family: "clayton", rows: 600, series: 2 }).map((row) => row.map(quantile));
    const observations = { labels: HEADER, series: columnsOf(rows), uniform: false };
    const model = { family: "clayton", parameters: {}, survival: false };
    const { copula, margins } = finish(
      fitCopula({ observations, model, structure: "full", method, margins: "stable" }),
    );
    expectWithin(copula.parameters.theta, 1, 0.3);
    for (const { Alpha, Beta, Scale, Location } of margins) {
      expectWithin(Alpha, 1.5, 0.19);
      expectWithin(Beta, 0, 0.38);
      expectWithin(Scale, 2, 0.26);
      expectWithin(Location, 1, 0.43);
    }
  });

  it.each(["ifm", "mle"])("for Archimedean copulas on normal margins by %s", async (method) => {
    for (const [family, theta, distance] of [
      ["clayton", 1, 0.2],
      ["gumbel", 2, 0.2],
      ["frank", 4, 0.5],
    ]) {
      const rows = frailtyRows({ family, rows: 1000, series: 3 }).map((row) => row.map(normalQuantile));
      expectWithin((await fit(rows, family, `method=${method}`)).theta, theta, distance);
    }
  });

  it("for what is left where one parameter is fixed", async () => {
    const rows = factorRows({ rows: 2000, loadings: Array(5).fill(0.6), nu: 4 });
    const [givenRho, givenNu] = [await fit(rows, "t(rho=0.36)"), await fit(rows, "t(nu=4)", "structure=exchangeable")];
    expect([givenRho.rho, givenNu.nu]).toEqual([0.36, 4]);
    expectWithin(givenRho.nu, 4, 0.7);
    expectWithin(givenNu.rho, 0.36, 0.04);
  });

  it("for one rho or one theta from fewer rows than series", async () => {
    const rows = factorRows({ rows: 100, loadings: Array(125).fill(0.6) });
    expectWithin((await fit(rows, "gaussian", "structure=exchangeable")).rho, 0.36, 0.1);
    expectWithin((await fit(frailtyRows({ family: "gumbel", rows: 100, series: 125 }), "gumbel")).theta, 2, 0.4);
  });

  it("for quotes in coarse ticks, newest first, with gaps and filled holidays", async () => {
    let levels = [100, 200, 300];
    const days = factorRows({ rows: 2500, loadings: Array(3).fill(0.7), nu: 4 }).map((row, i) => {
      if (i % 5 > 0) levels = levels.map((level, j) => level * Math.exp(0.02 * row[j]));
      return [40_000 + i, ...levels.map((level, j) => (i % 250 === 12 + j ? null : Number(level.toPrecision(4))))];
    });
    const { rho, nu, Observations } = await fit(
      days.reverse(),
      "t",
      "data=spreads; structure=exchangeable; stale=drop",
    );
    expectWithin(rho, 0.49, 0.05);
    expectWithin(nu, 4, 1.1);
    // Of 2,499 changes, 499 are holidays, and 30 days have a gap. Ten holidays follow those, so they show a move.
    expect(Observations).toBe(2499 - 499 - 30 + 10);
  });

  it("for negative dependence, which of the Archimedean families only Frank has", async () => {
    const rows = frailtyRows({ family: "frank", rows: 2000, series: 2 }).map(([u, v]) => [u, -v]);
    expectWithin((await fit(rows, "frank")).theta, -4, 0.5);
    expect(await fit(rows, "gumbel")).toMatchObject({ theta: 1, LogLik: 0 });
    expect(await fit(rows, "clayton", "method=kendall")).toMatchObject({ theta: 0, LogLik: 0 });
  });

  it("and auto finds the family", async () => {
    const gumbel = frailtyRows({ family: "gumbel", rows: 500, series: 3 });
    expect(await fit(gumbel)).toMatchObject({ Family: "gumbel", survival: false });
    expect(
      await fit(
        gumbel.map((row) => row.map((u) => -u)),
        "Auto",
      ),
    ).toMatchObject({ Family: "gumbel", survival: true });
    expect((await fit(STUDENT_ROWS.slice(0, 500))).Family).toBe("t");
  });
});

describe("a fit is a maximum", () => {
  const ranks = columnsOf(SHORT).map(pseudoObservations);
  const points = SHORT.map((_, i) => ranks.map((column) => column[i]));

  /** Copies of a list with one parameter, or one correlation and its mirror image, moved a little either way. */
  function neighbours(list) {
    const corner = list.findIndex(([key]) => key === "Correlation");
    const tableStart = list.findIndex(([key]) => key === "Observations") + 2;
    return list.flatMap((row, i) =>
      row.flatMap((cell, j) => {
        const isFree = i < tableStart ? ["rho", "nu", "theta"].includes(row[0]) : corner < 0 || j < i - corner;
        if (typeof cell !== "number" || !isFree) return [];
        return [-1e-3, 1e-3].map((step) => {
          const moved = list.map((cells) => (cells[0] === "tau" ? ["tau"] : [...cells]));
          moved[i][j] += step;
          if (corner >= 0 && i > corner) moved[corner + j][i - corner] += step;
          return moved;
        });
      }),
    );
  }

  it.each([
    ["t", "full"],
    ["t", "factor"],
    ["t", "exchangeable"],
    ["gaussian", "full"],
    ["gumbel", "full"],
  ])("of the summed log density, for %s with a %s structure", async (family, structure) => {
    const list = await call("COPULA.FIT", SHORT, family, `structure=${structure}`);
    const best = sumOfLogs(await call("COPULA.DENSITY", points, list));
    expect(fields(list).LogLik).toBeCloseTo(best, 7);
    expect(neighbours(list).length).toBeGreaterThan(1);
    for (const moved of neighbours(list))
      expect(sumOfLogs(await call("COPULA.DENSITY", points, moved))).toBeLessThan(best);
  });

  it.each(["t", "gumbel(survival=TRUE)"])("of the joint likelihood over the margins, for %s by mle", async (family) => {
    const rows = SHORT.map((row) => row.slice(0, 3));
    const list = await call("COPULA.FIT", rows, family, "method=mle; margins=t");
    const table = await call("COPULA.FIT", rows, family, "method=mle; margins=t; show=margins");
    const fitted = table.slice(1).map((row) => row.slice(1));
    const joint = async (margins) => {
      const each = (f) =>
        rows.map((row) => margins.map(([centre, scale, nu], j) => f(student(nu), (row[j] - centre) / scale, scale)));
      const own = each((law, x, scale) => Math.log(law.density(x) / scale)).flat();
      return own.reduce(
        (a, b) => a + b,
        sumOfLogs(
          await call(
            "COPULA.DENSITY",
            each((law, x) => law.cdf(x)),
            list,
          ),
        ),
      );
    };
    const best = await joint(fitted);
    expect(fields(list).LogLik).toBeCloseTo(best, 6);
    for (const [k, step] of [0.005, 0.005, 0.05].flatMap((size, k) => [
      [k, size],
      [k, -size],
    ])) {
      expect(await joint(fitted.with(1, fitted[1].with(k, fitted[1][k] + step)))).toBeLessThan(best);
    }
  });

  it("that for normal margins and a Gaussian copula is Pearson's correlation, even with a far outlier", async () => {
    const rows = [...SHORT, [90, 60, 1, 0]];
    const pearson = await call("COPULA.TAU", rows, "measure=pearson");
    expect((await fit(rows, "gaussian", "method=ifm")).table[0][1]).toBeCloseTo(pearson[1][2], 6);
  });
});

describe("the list", () => {
  it("keeps its layout, and counts only free parameters", async () => {
    const list = await call("COPULA.FIT", [HEADER, ...SHORT], "t(nu=4)");
    const keys = "Family survival rho nu theta tau LogLik AIC BIC Observations Correlation".split(" ");
    expect(list.map(([key]) => key)).toEqual([...keys, ...HEADER]);
    const { nu, LogLik, AIC, BIC, Observations } = fields(list);
    expect([nu, Observations]).toEqual([4, 200]);
    expect(AIC).toBeCloseTo(12 - 2 * LogLik, 9);
    expect(BIC).toBeCloseTo(6 * Math.log(200) - 2 * LogLik, 9);
  });

  it("is read back with its names matched, or by order where the data had none", async () => {
    const named = await call("COPULA.FIT", [HEADER, ...SHORT], "gaussian");
    const { table } = fields(named);
    expect(readCopula(toRange(named), { labels: ["Elm", "Ash"], labelled: true }).matrix[0][1]).toBe(table[3][0]);
    const unnamed = await call("COPULA.FIT", SHORT, "gaussian");
    expect(readCopula(toRange(unnamed), { labels: HEADER, labelled: true }).matrix).toEqual(table);
  });

  it("prices a basket alike in any order of its names", async () => {
    const list = await call("COPULA.FIT", [HEADER, ...SHORT], "t", "structure=factor");
    const names = HEADER.map((name, i) => [name, 60 + 50 * i]);
    const spread = async (rows) => (await call("BASKET.SPREAD", [["Name", "Spread"], ...rows], 2, 5, 0.03, list))[0][0];
    expect(await spread(names.toReversed())).toBeCloseTo(await spread(names), 2);
  });

  it("holds a correlation matrix even where Kendall's inversion has fewer rows than series", async () => {
    const list = await call(
      "COPULA.FIT",
      factorRows({ rows: 12, loadings: Array(20).fill(0.6) }),
      "t",
      "method=kendall",
    );
    expect(readCopula(toRange(list), { labels: Array(20).fill(""), labelled: false }).matrix).toHaveLength(20);
  });
});

describe("a fit that cannot be made", () => {
  const withElm = (value) => [HEADER, ...SHORT.map((row, i) => [...row.slice(0, 3), value(row, i)])];

  it.each([
    [withElm(([ash]) => 2 * ash), "t", "", /Ash and Elm are duplicates/],
    [withElm(([, birch]) => -birch), "frank", "", /Birch and Elm are mirror/],
    [withElm(() => 0.01), "t", "", /Elm is constant/],
    [withElm(([ash, birch]) => ash + birch), "gaussian", "method=ifm", /Elm follows exactly/],
    [withElm((row, i) => (i % 3 ? 0 : row[3])), "t", "method=ifm; margins=t", /Elm did not converge/],
    [withElm((_, i) => SHORT[i < 2 ? 1 - i : i][0]), "t", "", /did not converge/],
    [SHORT.slice(0, 5), "t", "", /5 rows.*too few/],
    [factorRows({ rows: 12, loadings: Array(20).fill(0.6) }), "t", "", /too few.*structure=factor/],
    [SHORT.map(([x]) => [x]), "t", "", /one series/],
    [SHORT, "double-t", "", /not fitted/],
    [SHORT, "frank", "method=scores", /method=mpl or method=kendall/],
    [SHORT, "t", "margins=t", /method=ifm/],
    [SHORT, "t", "show=margins", /method=ifm/],
    [[HEADER, ...SHORT], "t", "factor=Brich", /Did you mean Birch/],
  ])("says why (%#)", (rows, family, options, message) =>
    expect(call("COPULA.FIT", rows, family, options)).rejects.toThrow(message),
  );
});

it("reports progress that only rises", () => {
  const series = columnsOf(SHORT).map((column) => column.map(normalCdf));
  const observations = { labels: HEADER, series, uniform: true };
  const fractions = [...fitCopula({ observations, structure: "full", method: "mpl", margins: "normal" })];
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBeGreaterThan(0.8);
});

it("lets other work run during a long fit, and stops when cancelled", async () => {
  const desk = createDesk();
  const controller = new AbortController();
  const args = [STUDENT_ROWS, "auto", "method=mle; margins=stable"];
  const fitting = desk.evaluate("COPULA.FIT", args, { signal: controller.signal });
  await vi.waitUntil(() => desk.jobs.list()[0]?.fraction > 0, { timeout: 30_000 });
  expect(fields(await desk.call("COPULA.INFO", "clayton(theta=2)")).tau).toBe(0.5);
  controller.abort(new Error("cancelled"));
  await expect(fitting).rejects.toThrow(/cancelled/);
  await vi.waitUntil(() => desk.jobs.list().length === 0, { timeout: 30_000 });
});
