import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createDesk } from "../../src/functions/desk";
import { BOOK_PRICE } from "../../src/functions/books/book";
import { PricingContext } from "../../src/engine/context";
import { finish } from "../../src/engine/steps";
import { toRange } from "../../src/cells/cell";
import { NO_OPTIONS } from "../../src/cells/options";
import { call } from "../support/call.js";
import { withProgress } from "../support/progress.js";
import { rowsOf, sum } from "./pricing/support.js";
import { ramp } from "./simulation/support.js";

const DATED = "valuation=2025-03-18";
const NAMES = [
  ["Name", "3Y", "5Y", "Recovery", "Core", "CDX IG 5Y"],
  ...ramp(14, 60, 320).map((spread, i) => [
    `N${i}`,
    0.8 * spread,
    spread,
    i % 3 ? 0.4 : 0.25,
    i < 9 ? 1 + (i % 2) : null,
    i > 4 ? "x" : null,
  ]),
];
const HEADERS = [
  "Trade",
  "Type",
  "Pool",
  "Attach",
  "Detach",
  "Rank",
  "Maturity",
  "Coupon",
  "Notional",
  "Side",
  "Copula",
];
const TRADES = [
  ["Equity", "tranche", null, 0, 0.1, null, "5Y", 500, 1e7, "sell", null],
  ["Mezz", "tranche", "Core", 0.1, 0.25, null, "3Y", 100, 2e7, "buy", null],
  ["Senior", "tranche", "Core", 0.25, 1, null, "7Y", 25, 5e7, "sell", null],
  ["First", "basket", "N2; N5; N9", null, null, 1, "5Y", 300, 5e6, "buy", "clayton(theta=0.6)"],
  ["Single", "cds", "N2", null, null, null, "7Y", 100, 3e6, "sell", null],
  ["Index", "index", "CDX IG 5Y", null, null, null, "5Y", 100, 1.5e7, "buy", null],
];
const BOOK = [HEADERS, ...TRADES];
const SKEW = [
  ["Detach", "Correlation"],
  [0.1, 0.25],
  [0.25, 0.4],
];
const near = (expected, relative, absolute = 0) =>
  expect.closeTo(expected, -Math.log10(2 * (relative * Math.abs(expected) + absolute)));
const withCell = (row, header, cell) => BOOK.with(row, BOOK[row].with(HEADERS.indexOf(header), cell));
const pvs = async (...args) => (await rowsOf("BOOK.PRICE", ...args)).map(({ PV }) => PV);

/** The rows of a pool as the portfolio of one trade. */
function poolOf(pool, names = NAMES) {
  const at = names[0].indexOf(pool);
  const rows = names
    .slice(1)
    .filter((row) => (pool === null ? true : at > 0 ? row[at] : pool.split("; ").includes(row[0])));
  return [[...names[0].slice(0, 4), "Notional"], ...rows.map((row) => [...row.slice(0, 4), Number(row[at]) || 1])];
}

/** The formula for one tranche or basket, and its arguments. */
function alone([, type, pool, attach, detach, rank, maturity, coupon, notional, side, own], copula, options) {
  const terms = `${options}; coupon=${coupon}; notional=${side === "sell" ? -notional : notional}`;
  return [
    type === "basket" ? "BASKET" : "CDO",
    [poolOf(pool), ...(type === "basket" ? [rank] : [attach, detach]), maturity, 0.03, own ?? copula, terms],
  ];
}

describe("BOOK.PRICE", () => {
  it.each([
    [0.3, ""],
    [SKEW, DATED],
    ["t(rho=0.3, nu=5)", DATED],
    [0.3, "method=montecarlo; paths=4000"],
  ])("gives each trade the figures of its own formula, under %j with %j", async (copula, options) => {
    const rows = await rowsOf("BOOK.PRICE", BOOK, NAMES, 0.03, copula, options);
    for (const [k, trade] of TRADES.slice(0, 4).entries()) {
      const [prefix, args] = alone(trade, copula, options);
      const [{ Spread, PV, Method }] = await rowsOf(`${prefix}.PRICE`, ...args);
      expect(rows[k]).toMatchObject({
        Trade: trade[0],
        Spread: expect.closeTo(Spread, 2),
        PV: near(PV, 0, 3e-6 * trade[8]),
        Method,
      });
    }
    const dated = options === DATED ? DATED : "";
    const singles = await rowsOf("CDS.PRICE", poolOf("CDX IG 5Y"), "5Y", 0.03, `${dated}; coupon=100; notional=1.5e7`);
    expect(rows[5].PV).toBeCloseTo(sum(singles.map(({ PV }) => PV)) / singles.length, 5);
    expect(rows[4].PV).toBeCloseTo(
      (await rowsOf("CDS.PRICE", poolOf("N2"), "7Y", 0.03, `${dated}; coupon=100; notional=-3e6`))[0].PV,
      5,
    );
  });

  it("gives each pool its own skew or surface", async () => {
    const skews = [
      ["Pool", "Tenor", "Detach", "Correlation"],
      [null, "5Y", 0.1, 0.2],
      ["core", "3Y", 0.1, 0.3],
      ["core", "7Y", 0.1, 0.5],
    ];
    const found = await pvs(BOOK, NAMES, 0.03, skews);
    for (const [k, rho] of [0.2, 0.3, 0.5].entries())
      expect(found[k]).toEqual(near((await pvs(BOOK, NAMES, 0.03, rho))[k], 0, 100));
  });

  it("takes a trade that has matured or been wiped out for what it still pays", async () => {
    const names = NAMES.map((row, i) => [...row, i ? i <= 3 : "Defaulted"]);
    const trades = withCell(2, "Maturity", "2025-03-18").map((row, i) => [...row, ["Upfront", 0.02][i] ?? null]);
    const rows = await rowsOf("BOOK.PRICE", trades, names, 0.03, 0.3, DATED);
    expect([0, 1, 3, 4].map((k) => [rows[k].Spread, rows[k].PV])).toEqual([
      ["", 2e5],
      ["", 0],
      ["", 0],
      ["", 0],
    ]);
    expect((await rowsOf("BOOK.RISK", trades, names, 0.03, 0.3, `${DATED}; by=trade`))[1]).toMatchObject({
      CS01: 0,
      Theta: 0,
    });
  });

  it("reads blanks that arrive as 0 as blanks", async () => {
    const zeroed = (table) => table.map((row) => row.map((cell) => cell ?? 0));
    expect(await pvs(zeroed(BOOK), zeroed(NAMES), 0.03, 0.3)).toEqual(await pvs(BOOK, NAMES, 0.03, 0.3));
  });

  it("bootstraps once, and after a tick prices only the pools of that name, to the digits of a fresh call", async () => {
    await call("CDS.PRICE", 100, 5, 0.03);
    const tasks = [];
    const context = new PricingContext();
    const job = {
      context,
      parallelism: 1,
      report() {},
      run: async (task, request) => (tasks.push(task.name), finish(task.steps(request, context))),
    };
    const price = (names) => BOOK_PRICE.evaluate([BOOK, names, 0.03, 0.3].map(toRange), NO_OPTIONS, job);
    await price(NAMES);
    expect(tasks.splice(0)).toEqual(["curves", ...new Array(5).fill("batch")]);
    const ticked = NAMES.with(14, NAMES[14].with(2, 333));
    expect(await price(ticked)).toEqual(await createDesk().call("BOOK.PRICE", BOOK, ticked, 0.03, 0.3));
    expect(tasks).toEqual(["curves", "batch", "batch"]);
  });

  it("does not depend on which trades are priced together", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.integer({ min: 0, max: 20 }), fc.integer({ min: 1, max: 40 })), {
          minLength: 12,
          maxLength: 30,
        }),
        async (terms) => {
          const trades = terms.map(([attach, quarters], k) => [
            `T${k}`,
            "tranche",
            null,
            attach / 100,
            attach / 100 + 0.05,
            null,
            quarters / 4,
            100,
            1,
            "buy",
            null,
          ]);
          const together = await pvs([HEADERS, ...trades], NAMES, 0.03, 0.3);
          for (const k of [0, 5, 11])
            expect(together[k]).toBeCloseTo((await pvs([HEADERS, trades[k]], NAMES, 0.03, 0.3))[0], 5);
        },
      ),
      { numRuns: 4 },
    ));

  it.each([
    ["an unknown name", withCell(4, "Pool", "N2; Nowhere"), /First, Pool: "Nowhere" is neither/],
    ["an unknown pool", withCell(2, "Pool", "Coer"), /Mezz, Pool: "Coer".*Did you mean Core/],
    ["a label twice", withCell(2, "Trade", "equity"), /equity: this label is there twice/],
    ["no coupon", withCell(2, "Coupon", null), /Mezz: it has no Coupon/],
    ["a coupon as a fraction", withCell(2, "Coupon", 0.01), /Mezz, Coupon: found 0.01/],
    ["no notional", withCell(2, "Notional", null), /Mezz, Notional/],
    ["points in percent", withCell(2, "Detach", 25), /Mezz, detach: found 25/],
    ["a rank beyond its names", withCell(4, "Rank", 4), /First, rank/],
    ["a cds on a pool", withCell(5, "Pool", "Core"), /Single: a cds is on one name/],
    ["points on a cds", withCell(5, "Detach", 0.1), /Single, Detach/],
    ["a side that may be either", withCell(2, "Side", "long"), /Mezz, Side/],
    ["a short sale sold", withCell(1, "Notional", -1e7), /Equity: it has both a Side/],
    ["a bad copula", withCell(4, "Copula", "claton(theta=1)"), /First, Copula/],
    ["no maturity", withCell(3, "Maturity", null), /Senior, Maturity/],
    ["nothing but a label", [...BOOK, ["Half done", ...new Array(10).fill(null)]], /Half done: it has no Type/],
  ])("names the trade with %s", (_, trades, message) =>
    expect(call("BOOK.PRICE", trades, NAMES, 0.03, 0.3)).rejects.toThrow(message),
  );

  it("names the trade that a skew cannot price", async () => {
    await expect(call("BOOK.PRICE", withCell(4, "Copula", null), NAMES, 0.03, SKEW)).rejects.toThrow(
      /First: a skew prices tranches only/,
    );
    const steep = [SKEW[0], [0.1, 0], [0.25, 0.99]];
    await expect(call("BOOK.PRICE", BOOK, NAMES, 0.03, steep)).rejects.toMatchObject({
      label: "Mezz",
      row: 2,
      kind: "no-solution",
    });
  });
});

describe("BOOK.RISK", () => {
  it.each([
    [0.3, ""],
    [SKEW, DATED],
    [0.85, `${DATED}; recovery_levels=0.2 0.6; recovery_weights=0.5 0.5`],
  ])("nets the risks of the trades' own formulas, under %j with %j", async (copula, options) => {
    const tranches = TRADES.slice(0, options.includes("levels") ? 3 : 4);
    const own = (
      await Promise.all(
        tranches
          .map((trade) => alone(trade, copula, options))
          .map(([prefix, args]) => rowsOf(`${prefix}.RISK`, ...args)),
      )
    ).flat();
    for (const row of await rowsOf("BOOK.RISK", [HEADERS, ...tranches], NAMES, 0.03, copula, options)) {
      for (const key of ["CS01", "JumpToDefault", "Recovery01"]) {
        const parts = own.filter(({ Name }) => Name === row.Name).map((one) => one[key]);
        expect(row[key]).toEqual(near(sum(parts), 0, 2e-4 * sum(parts.map(Math.abs))));
      }
    }
  });

  it("is what repricing gives, by name and by tenor, and its hedge takes the risk away", async () => {
    const total = async (names, trades = BOOK) => sum(await pvs(trades, names, 0.03, 0.3, `${DATED}; tolerance=1e-5`));
    const moved = (column, by) => NAMES.with(3, NAMES[3].with(column, NAMES[3][column] + by));
    const slope = async (column, step) =>
      ((await total(moved(column, step))) - (await total(moved(column, -step)))) / 2;
    const [risk, byTenor] = await Promise.all(
      ["", "by=tenor"].map(
        async (by) => (await rowsOf("BOOK.RISK", BOOK, NAMES, 0.03, 0.3, `${DATED}; hedge=3Y; ${by}`))[2],
      ),
    );
    expect(byTenor).toEqual({ Name: "N2", "3Y": near(await slope(1, 1), 2e-3), "5Y": near(await slope(2, 1), 2e-3) });
    expect(risk.Recovery01).toEqual(near(10 * (await slope(3, 0.001)), 0.02));
    const hedge = ["Hedge", "cds", "N2", null, null, null, "3Y", NAMES[3][1], -risk.Hedge, null, null];
    expect((await rowsOf("BOOK.RISK", [...BOOK, hedge], NAMES, 0.03, 0.3, DATED))[2].CS01).toBeCloseTo(0, 4);
    const [{ PnL }] = await rowsOf(
      "BOOK.STRESS",
      BOOK,
      NAMES,
      0.03,
      0.3,
      [
        ["Scenario", "Default"],
        ["Gone", "N2"],
      ],
      DATED,
    );
    expect(risk.JumpToDefault).toEqual(near(PnL, 1e-4));
  });

  it.each(["", DATED])("by=trade gives each trade's own Greeks, with %j", async (options) => {
    const rows = await rowsOf("BOOK.RISK", BOOK, NAMES, 0.03, SKEW, `${options}; by=trade`);
    for (const [k, trade] of TRADES.slice(0, 4).entries()) {
      const [prefix, args] = alone(trade, SKEW, options);
      const own = Object.fromEntries(await call(`${prefix}.GREEKS`, ...args));
      for (const key of ["CS01", "Correlation01", "Rate01", "Theta"])
        expect(rows[k][key]).toEqual(near(own[key], 1e-3, 0.01));
    }
  });

  it("agrees by simulation", async () => {
    const [exact, simulated] = await Promise.all(
      ["", "method=montecarlo"].map((method) =>
        rowsOf("BOOK.RISK", [HEADERS, TRADES[0], TRADES[4]], NAMES, 0.03, 0.3, method),
      ),
    );
    expect(simulated[2]).toMatchObject({
      CS01: near(exact[2].CS01, 0.03),
      Hedge: near(exact[2].Hedge, 0.03),
      JumpToDefault: near(exact[2].JumpToDefault, 0.03),
    });
  });
});

describe("BOOK.STRESS", () => {
  const COLUMNS = ["Scenario", "Widen", "Shift", "Recovery", "Names", "Correlation", "Rate", "Default"];
  const stress = (rows, options) =>
    rowsOf("BOOK.STRESS", BOOK.toSpliced(4, 1), NAMES, 0.03, 0.3, [COLUMNS, ...rows], options);

  it("is the book priced on the moved inputs, with rows of one label together", async () => {
    const moved = NAMES.map((row, i) =>
      i === 0
        ? row
        : row.map((cell, j) => (j === 3 ? cell - 0.1 : (j === 1 || j === 2) && row[4] ? 1.5 * cell + 10 : cell)),
    );
    const [before, after] = [
      await pvs(BOOK.toSpliced(4, 1), NAMES, 0.03, 0.3),
      await pvs(BOOK.toSpliced(4, 1), moved, 0.02, 0.45),
    ];
    const rows = [["Crisis", 0.5, 10, null, "Core"], ["Calm"], ["crisis", null, null, -0.1, null, 0.15, -100]];
    expect(await stress(rows)).toEqual([
      { Scenario: "Crisis", PnL: near(sum(after) - sum(before), 1e-6) },
      { Scenario: "Calm", PnL: 0 },
    ]);
    expect((await stress(rows, "by=trade"))[0].Mezz).toEqual(near(after[1] - before[1], 1e-6));
  });

  it("pays a basket for the name that is listed first", async () => {
    const args = [[HEADERS, TRADES[3]], NAMES, 0.03, 0.3];
    const rows = await rowsOf("BOOK.STRESS", ...args, [
      ["Scenario", "Default"],
      ["A", "N9; N2"],
      ["B", "N2; N9"],
    ]);
    const [today] = await pvs(...args);
    expect(rows.map(({ PnL }) => PnL + today)).toEqual([near(0.75 * 5e6, 1e-12), near(0.6 * 5e6, 1e-12)]);
  });

  it.each([
    [["Up", null, null, null, null, 0.8], /Up: the correlation of Equity can move only/],
    [["Tight", null, -100], /Tight: it takes a spread of N0 below 0/],
    [["Rich", null, null, 0.7], /Rich: it takes the recovery of N1/],
    [["Percent", 50], /Percent, Widen: found 50/],
    [["Rates", null, null, null, null, null, 0.01], /Rates, Rate: found 0.01, which is probably a percentage/],
    [["Who", null, null, null, null, null, null, "N99"], /Who, Default: "N99"/],
  ])("names the scenario %j", (row, message) => expect(stress([row])).rejects.toThrow(message));

  it("reports its progress", async () => {
    const scenarios = [["Scenario", "Shift"], ...ramp(4, 10, 40).map((shift) => [`S${shift}`, shift])];
    const { reports } = await withProgress(2, "BOOK.STRESS", BOOK, NAMES, 0.03, 0.3, scenarios);
    expect(reports.map(({ fraction }) => fraction)).toEqual([0.25, 0.5, 0.75, 1]);
  });
});

describe("BOOK.EXPLAIN", () => {
  const DATES = { "3Y": "2028-06-20", "5Y": "2030-06-20", "7Y": "2032-06-20" };
  const trades = BOOK.map((row) => row.map((cell) => DATES[cell] ?? cell));
  const dated = NAMES.map((row, i) => [...row, i ? (i === 3 ? "2025-04-03" : null) : "Default Date"]);
  const later = dated.map((row, i) => (i ? row.with(2, row[2] + 7) : row));

  it("steps from one day's prices to the other's, with the carry and the payments", async () => {
    const rows = await rowsOf(
      "BOOK.EXPLAIN",
      trades,
      dated,
      later,
      0.03,
      0.3,
      0.032,
      0.35,
      "since=2025-03-25; valuation=2025-04-08",
    );
    const [start, end] = [
      await pvs(trades, dated, 0.03, 0.3, "valuation=2025-03-25"),
      await pvs(trades, later, 0.032, 0.35, "valuation=2025-04-08"),
    ];
    const aged = await pvs(trades, NAMES, 0.03, 0.3, "valuation=2025-04-08");
    rows.forEach(({ Start, Time, Defaults, Spreads, Correlation, Rates, End }, k) => {
      expect([Start, Start + Time, End, Start + Time + Defaults + Spreads + Correlation + Rates]).toEqual(
        [start[k], aged[k], end[k], End].map((value) => near(value, 0, 1e-6)),
      );
    });
    expect(rows.map(({ Paid }) => Paid)).toEqual(
      [(-1e7 * 0.6) / 14 / 0.1, 0, 0, 3e6, -1.8e6, 0].map((paid) => near(paid, 0, 1e-6)),
    );
    expect(rows[0].Carry).toBeCloseTo((1e7 * 0.05 * 14) / 360, 6);
  });

  it("takes options in the place of the later rate, and has no time without dates", async () => {
    const [row] = await rowsOf(
      "BOOK.EXPLAIN",
      BOOK,
      NAMES,
      NAMES.toSorted((a, b) => (a[0] === "Name" ? -1 : b[0] === "Name" ? 1 : b[1] - a[1])),
      0.03,
      0.3,
      "columns=Time, Spreads, Carry",
    );
    expect(row).toEqual({ Time: 0, Spreads: 0, Carry: 0 });
  });

  it("refuses a pool that has changed, and a name that has gone", async () => {
    await expect(call("BOOK.EXPLAIN", BOOK, NAMES, NAMES.with(12, NAMES[12].with(4, 1)), 0.03, 0.3)).rejects.toThrow(
      /Mezz: its pool has changed.*N11/,
    );
    await expect(call("BOOK.EXPLAIN", BOOK, NAMES, NAMES.slice(0, -1), 0.03, 0.3)).rejects.toThrow(
      /^after: N13 is missing/,
    );
  });
});
