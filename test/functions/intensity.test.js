import { describe, expect, it } from "vitest";
import { normalCdf, normalQuantile } from "../../src/engine/math/special";
import { student } from "../../src/engine/math/distributions/student";
import { finish } from "../../src/engine/steps";
import { createDesk, findFunction } from "../../src/functions/desk";
import { column, expectProbabilities, expectRelative, historyOf, spreadsFrom } from "../engine/dynamics/support";
import { call } from "../support/call";
import { draws, factorRows } from "../support/histories";

const simulate = (...args) => call("INTENSITY.SIMULATE", ...args);
const backtest = (...args) => call("INTENSITY.BACKTEST", ...args);
const flat = (spread) => spreadsFrom([0], spread);
const average = (values) => values.reduce((a, b) => a + b) / values.length;

/** Three names whose log changes come from a t copula. */
const MOVING = (() => {
  let spreads = [100, 250, 600];
  const rows = factorRows({ rows: 80, loadings: [0.8, 0.7, 0.5], nu: 4 });
  return [
    ["A", "B", "C"],
    ...rows.map((row) => (spreads = spreads.map((spread, i) => spread * Math.exp(0.02 * row[i])))),
  ];
})();

describe("INTENSITY.SIMULATE", () => {
  it("gives the constant intensity's probability where spreads never move, also after a part of a step", async () => {
    const table = await simulate(historyOf({ A: flat(60), B: flat(3000) }), 1.01, 0.3, "days=50; paths=2000");
    const expected = [0.01, 0.5].map((intensity) => -Math.expm1(-1.01 * intensity));
    expect(table[0]).toEqual(["Name", "Intensity", "PD", "ConstantPD", "Error"]);
    expectRelative(column(table, "Intensity"), [0.01, 0.5], 1e-12);
    expectRelative(column(table, "ConstantPD"), expected, 1e-12);
    expectProbabilities(table, expected, 1e-3);
  });

  const KINDS = {
    abs: [(x, change) => x + change, (x, change) => x - change, [1150, 400, -310, -1230]],
    rel: [(x, change) => x * (1 + change), (x, change) => x / (1 + change), [-0.6, -0.2, 0.3, 1.5]],
    log: [(x, change) => x * Math.exp(change), (x, change) => x * Math.exp(-change), [-1.2, -0.3, 0.2, 1.1]],
  };

  it.each([
    ["abs", "both"],
    ["abs", "lower"],
    ["rel", "both"],
    ["rel", "lower"],
    ["log", "both"],
  ])("agrees with the sum over all paths of a small tree, for %s changes cut at %s", async (kind, truncate) => {
    const [apply, undo, changes] = KINDS[kind];
    const survival = (spread, steps) => {
      const next = changes.map((change) => apply(spread, change));
      const allowed = next.filter((x) => kind === "log" || (x > 0 && (truncate === "lower" || x <= 2 * spread)));
      const rest = steps === 1 ? 1 : average((allowed.length ? allowed : [spread]).map((x) => survival(x, steps - 1)));
      return Math.exp(-spread / 1e4 / 6) * rest;
    };
    const options = `changes=${kind}; truncate=${truncate}; days=6; recovery=0%; paths=30000`;
    const table = await simulate(historyOf({ A: spreadsFrom(changes, 1000, undo) }), 1, "independent", options);
    expectProbabilities(table, [1 - survival(1000, 6)]);
  });

  /** Jarrow and Yu's (2001) survival of a name whose intensity a jumps to `after` when the other, at b, defaults. */
  const lasts = (a, b, after) => Math.exp(-a - b) + (b * (Math.exp(-after) - Math.exp(-a - b))) / (a + b - after);
  const levels = Array.from({ length: 4000 }, (_, k) => (k + 0.5) / 4000);
  const variance = Math.log(1.25);

  it.each([
    ["3000bp", (a) => a + 0.6],
    ["3000", (a) => a + 0.6],
    ["80%", (a) => 1.8 * a],
    ["0.5; changes=log", (a) => a * Math.exp(0.5)],
    ["uniform(low=-50%, high=300%)", (a, v) => a * (0.5 + 3.5 * v)],
    ["uniform(low=-200%, high=300%); jump_truncate=both", (a, v) => a * 2 * v],
    ["exponential(mean=2000bp)", (a, v) => a - 0.4 * Math.log(v)],
    [
      "lognormal(mean=100%, sd=50%)",
      (a, v) => a + a * Math.exp(Math.sqrt(variance) * normalQuantile(v) - variance / 2),
    ],
    ["normal(mean=0%, sd=200%)", (a, v) => a + 2 * a * normalQuantile(1 - v * normalCdf(0.5))],
    ["stable(alpha=2, scale=100bp, location=3000bp)", (a, v) => a + 0.6 + 0.02 * Math.SQRT2 * normalQuantile(v)],
    ["history(scale=3, shift=3000bp)", (a) => a + 0.6],
  ])("moves the survivor as Jarrow and Yu's closed form says, for jump=%s", async (jump, after) => {
    const options = `recovery=0.5; days=10; paths=30000; jump=${jump}`;
    const table = await simulate(historyOf({ A: flat(1000), B: flat(2500) }), 1, 0.3, options);
    const probability = (a, b) => 1 - average(levels.map((v) => lasts(a, b, after(a, v))));
    expectProbabilities(table, [probability(0.2, 0.5), probability(0.5, 0.2)]);
  });

  it("counts defaults as that closed form does", async () => {
    const options = "recovery=0.5; days=10; jump=3000bp; show=counts; columns=Defaults,Exactly,AtLeast,Error";
    const [, none, one, both] = await simulate(historyOf({ A: flat(1000), B: flat(2500) }), 1, 0.3, options);
    expect(none).toEqual([0, expect.closeTo(1 - one[2], 12), 1, 0]);
    expect(Math.abs(one[2] + Math.expm1(-0.7))).toBeLessThan(4 * one[3]);
    expect(Math.abs(both[1] - (1 - lasts(0.2, 0.5, 0.8) - lasts(0.5, 0.2, 1.1) + Math.exp(-0.7)))).toBeLessThan(
      4 * both[3],
    );
  });

  // A defaults at once. Nine of its twelve changes are falls, so it is locked at the uniform 1 − 9.5/13.
  const u = 3.5 / 13;
  const x = student(3).quantile(u);
  it.each([
    ["independent", 0.5],
    [0.7, normalCdf((-0.7 * normalQuantile(u)) / Math.sqrt(0.51))],
    ["t(rho=0.7, nu=3)", student(4).cdf((-0.7 * x) / Math.sqrt((0.51 * (3 + x * x)) / 4))],
    ["clayton(theta=2)", (1 + 3 * u * u) ** -1.5],
  ])("draws a survivor's changes from %s given the locked name", async (copula, chanceOfRise) => {
    const history = historyOf({ A: spreadsFrom([-1, -1, -1, 3], 990_000), B: spreadsFrom([-0.1, 0.1], 2) });
    const table = await simulate(history, 5, copula, "days=2; recovery=0%; paths=10000; show=mean");
    expect(column(table, "A").at(-1)).toBeCloseTo(99, 9);
    const rises = (column(table, "B").at(-1) / 1e-4 - 1) / 0.2;
    expect(Math.abs(rises / 10 - chanceOfRise)).toBeLessThan((4 * 0.5) / Math.sqrt(1e5));
  });

  it("draws the jumps from their own copula, given that the defaulted name does not jump", async () => {
    const history = historyOf({ A: flat(990_000), B: flat(1) });
    const options = "days=1; recovery=0%; paths=20000; show=mean; changes=log; jump=normal(mean=0.2, sd=0.1)";
    const meanJump = async (copula, more) => column(await simulate(history, 1, copula, options + more), "B")[1] / 1e-4;
    expect(await meanJump(0.6, "")).toBeCloseTo(Math.exp(0.2 + 0.01 / 2), 2);
    const given = Math.exp(0.2 * (1 - 0.6) + (0.01 * (1 - 0.36)) / 2);
    expect(await meanJump(0, "; jump_copula=0.6")).toBeCloseTo(given, 2);
    expect(await meanJump(0.6, "; jump_copula=same")).toBeCloseTo(given, 2);
  });

  it("shows the expected path and the quantiles of a binomial walk", async () => {
    const history = historyOf({ A: spreadsFrom([-0.1, 0.2], 1.5, (spread, change) => spread * Math.exp(-change)) });
    const options = "changes=log; days=4; recovery=0%; paths=20000; show=";
    const path = await simulate(history, 1.1, 0, `${options}mean`);
    expect(column(path, "Time")).toEqual([0, 0.25, 0.5, 0.75, 1, 1.1]);
    const growth = (Math.exp(-0.1) + Math.exp(0.2)) / 2;
    expectRelative(
      column(path, "A"),
      [0, 1, 2, 3, 4, 4].map((steps) => 1.5e-4 * growth ** steps),
      0.01,
    );
    const [headers, [, ...quantiles]] = await simulate(history, 1, 0, `${options}quantiles`);
    expect(headers).toEqual(["Name", "Q1", "Q5", "Q25", "Q50", "Q75", "Q95", "Q99"]);
    expectRelative(
      quantiles,
      [0, 0, 1, 2, 3, 4, 4].map((rises) => 1.5e-4 * Math.exp(0.3 * rises - 0.4)),
      0.01,
    );
  });

  it("fits stable margins, whose tails are those of the history", async () => {
    const { uniform } = draws(5);
    const cauchy = levels.filter((_, k) => k % 20 === 10).map((v) => [uniform(), 0.01 * Math.tan(Math.PI * (v - 0.5))]);
    let spread = 50;
    const history = [[spread], ...cauchy.sort(([a], [b]) => a - b).map(([, change]) => [(spread *= Math.exp(change))])];
    const options = "changes=log; margins=stable; show=quantiles; columns=Q5,Q25,Q75,Q95";
    const [, quantiles] = await simulate(history, 0.004, 0, options);
    const expected = [0.05, 0.25, 0.75, 0.95].map((p) => 0.01 * Math.tan(Math.PI * (p - 0.5)));
    expectRelative(
      quantiles.map((intensity) => Math.log((intensity * 6000) / spread)),
      expected,
      0.06,
    );
  });

  it.each(["t", "clayton", "auto"])("fits %s as COPULA.FIT does to spreads, whose list it takes", async (family) => {
    const run = async (copula) => column(await simulate(MOVING, 0.1, copula, "changes=log; paths=500"), "PD");
    expectRelative(await run(family), await run(await call("COPULA.FIT", MOVING, family, "data=spreads")), 1e-6);
  });

  it("takes every fifth row back from the last under step=5, and reads dates in any order", async () => {
    const weekly = [MOVING[0], ...MOVING.slice(1).filter((_, row) => row % 5 === 4)];
    const expected = await simulate(weekly, 1, 0.3, "days=50; paths=500");
    const dated = [
      ["Date", ...MOVING[0]],
      ...MOVING.slice(1)
        .map((row, k) => [45000 + k, ...row])
        .reverse(),
    ];
    expect(await simulate(dated, "2026-01-15", 0.3, "step=5; paths=500; valuation=2025-01-15")).toEqual(expected);
  });

  it("depends on the seed and not on the workers, reports its progress, and stops at a tolerance", async () => {
    const declared = findFunction("INTENSITY.SIMULATE");
    const reports = [];
    const run = (parallelism, options) => {
      const job = {
        parallelism,
        report: (progress) => reports.push(progress),
        run: async (task, request) => finish(task.steps(request)),
      };
      const evaluate = (ranges, read) => declared.evaluate(ranges, read, job);
      return createDesk(undefined, [{ ...declared, evaluate }]).call(declared.name, MOVING, 0.04, 0.3, options);
    };
    const alone = await run(1, "paths=12000");
    expect(reports.map(({ fraction }) => fraction)).toEqual([0, 1 / 3, 2 / 3, 1]);
    expect(reports.at(-1).estimate).toEqual({ label: "PD of C", value: alone[3][2], error: alone[3][4] });
    expect(await run(4, "paths=12000")).toEqual(alone);
    expect(await run(1, "paths=12000; seed=2")).not.toEqual(alone);
    expect(await run(2, "paths=1e9; tolerance=1")).toEqual(await run(2, "paths=5000"));
  });

  it("can be cancelled", async () => {
    const args = [MOVING, 10, 0.3, "paths=1e6"];
    const running = createDesk().evaluate("INTENSITY.SIMULATE", args, { signal: AbortSignal.timeout(50) });
    await expect(running).rejects.toThrow(/timeout/);
  });

  const withCell = (cell) => MOVING.with(7, [100, cell, 600]);
  it.each([
    [[withCell(0), 1, 0.3], /^history, row 8, B: found 0, and a spread must be positive/],
    [[withCell(-5), 1, 0.3], /^history, row 8, B: found -5/],
    [[withCell(1e6), 1, 0.3], /^history: B has a spread above 600000 bp/],
    [[historyOf({ A: flat(0.01) }), 1, 0.3], /^history: .*probably fractions/],
    [[MOVING.slice(0, 8), 1, 0.3], /^history: 7 complete rows are too few/],
    [[MOVING, 1, 0.3, "step=10"], /step=10 need 101/],
    [[MOVING.map((row, k) => [k ? 45000 + 7 * k : "Date", ...row]), 1, 0.3], /7 days apart.*days=52/],
    [[MOVING.map(([a, b], k) => [a, k ? 90 : b]), 1, "t"], /^history: B never moves/],
    [[MOVING, 0, 0.3], /^horizon: found 0/],
    [[MOVING, "2030-01-01", 0.3], /^horizon: .*valuation=/],
    [[MOVING, 1, "comonotone"], /^copula: .*no density/],
    [[MOVING, 1, 0.3, "structure=factor"], /^option structure/],
    [[MOVING, 1, 0.3, "jump=0.2"], /^option jump: a bare 0.2 is doubtful/],
    [[MOVING, 1, 0.3, "jump=-100%"], /^option jump: a fall of 100%/],
    [[MOVING, 1, 0.3, "jump=-5000bp"], /^option jump: every jump is too large for the spread of A/],
    [[MOVING, 1, 0.3, "jump=150%; jump_truncate=both"], /^option jump: .* or jump_truncate=lower/],
    [[historyOf({ A: spreadsFrom([-50], 10) }), 1, 0.3], /^history: every change of A is too large/],
    [[MOVING, 1, 0.3, "jump=normal(mean=50bp)"], /^option jump: normal needs sd/],
    [[MOVING, 1, 0.3, "jump=normal(mean=50bp, sd=10%)"], /different units/],
    [[MOVING, 1, 0.3, "jump=uniform(low=9%, high=1%)"], /a high above the low/],
    [[MOVING, 1, 0.3, "jump_copula=0.5"], /^option jump_copula: it has no effect alone/],
    [[MOVING, 1, 0.3, "jump=20%; jump_copula=clayton"], /^option jump_copula: clayton needs theta/],
  ])("refuses case %#, and names the cause", async (args, message) => {
    await expect(simulate(...args)).rejects.toThrow(message);
  });
});

describe("INTENSITY.BACKTEST", () => {
  // Both names rise by 1 bp a row, so the model forecasts that. A then goes on, and B stands still.
  const rising = (rows) => Array.from({ length: rows }, (_, row) => 10 + row);
  const history = historyOf({ A: rising(41), B: rising(41).map((spread) => Math.min(spread, 30)) });
  const steps = rising(20).map((_, k) => k + 1);
  const probability = (spreads, step) => -Math.expm1((-step * spreads.reduce((a, b) => a + b)) / 6000);

  it("scores the model and the constant as Deuß's definitions do, from the rows before the holdout alone", async () => {
    const [headers, a, b] = await backtest(history, 0.3, "holdout=20; paths=2000");
    expect(headers.join()).toBe("Name,Deviation,ConstantDeviation,ExitTime,ConstantExitTime,RealPD,PD,ConstantPD");
    const [moving, still] = [steps.map((k) => 29 + k), steps.map(() => 30)].map((path) => probability(path, 1 / 250));
    expect(a[1]).toBeLessThan(1e-3);
    expect([a[3], a[4], b[2], b[3], b[4]]).toEqual(["", 4, 0, 4, ""]);
    expectRelative([a[2], a[5], a[7], b[5]], [average(steps.map((k) => k / (30 + k))), moving, still, still], 1e-12);
    expectRelative([b[1], a[6], b[6]], [average(steps.map((k) => k / 30)), moving, moving], 2e-3);
  });

  it("counts in steps, against the limit that is given", async () => {
    const table = await backtest(history, 0.3, "holdout=20; step=2; limit=25%; paths=500");
    expect(column(table, "ExitTime")).toEqual(["", 4]);
    expect(column(table, "ConstantExitTime")).toEqual([6, ""]);
    expectRelative(column(table, "RealPD").slice(1), [probability(new Array(10).fill(30), 2 / 250)], 1e-12);
  });

  it.each([
    ["", /^option holdout: 250 of the history's 41 rows .* at most holdout=30/],
    ["holdout=1; step=2", /^option holdout: .*less than one step/],
    ["holdout=20; limit=10", /^option limit: found/],
  ])("refuses the options '%s', and names the cause", async (options, message) => {
    await expect(backtest(history, 0.3, options)).rejects.toThrow(message);
  });
});
