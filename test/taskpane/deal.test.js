import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { isStreaming } from "../../src/functions/declaration";
import { createDesk } from "../../src/functions/desk";
import { askAbout } from "../../src/taskpane/deal/answers";
import { argumentsFor, readDeal, withUsualEffort } from "../../src/taskpane/deal/deal";
import { describeDeal } from "../../src/taskpane/deal/reading/describe";
import { positionsOf } from "../../src/taskpane/deal/selection";
import { contractShown, contractsOf } from "../../src/taskpane/deal/views/contract";
import { contractCharts } from "../../src/taskpane/deal/views/contract-charts";
import { VIEWS } from "../../src/taskpane/deal/views";
import { loanCharts } from "../../src/taskpane/deal/views/loans";
import { callsIn } from "../../src/taskpane/formulas";
import { formatCompact } from "../../src/taskpane/parts/format";
import { sheet } from "../cells/sheet";
import { call } from "../support/call.js";

const QUOTES = [
  ["Ticker", "Desk", "3Y", "5Y", "LGD", "EAD"],
  ["ALD", "Autos", 60, 80, 0.6, 10],
  ["BIR", "Retail", 100, 120, 0.75, 20],
];
const TERMS = [0.03, 0.07, 5, 0.03, 0.3];
const dealOf = (name, ...args) => readDeal(name, args, 1900);
const plain = (text) => text.replaceAll("\u00a0", " ");

/** For each argument its lines by label, and its table as `rows`. */
async function described(name, ...args) {
  const byTitle = describeDeal(await dealOf(name, ...args)).map(({ title, lines, details }) => [
    title,
    {
      ...Object.fromEntries(lines.map(({ label, text }) => [label, plain(text)])),
      rows: details && [details.header, ...details.rows].map((row) => plain(row.join(" | "))),
    },
  ]);
  return Object.fromEntries(byTitle);
}

describe("how the inputs were read", () => {
  it("tells which columns were taken for what, which were not used, and each name's terms", async () => {
    expect(await described("CDO.TRANCHE", QUOTES, ...TERMS)).toMatchObject({
      Portfolio: {
        Columns: expect.stringMatching(/^Ticker as Name, 3Y.*LGD, EAD as Notional$/),
        "Not used": "Desk",
        rows: [
          "Name | Spread 3Y | Spread 5Y | Recovery | Notional",
          "ALD | 60 bp | 80 bp | 40% | 10",
          "BIR | 100 bp | 120 bp | 25% | 20",
        ],
      },
      Tranches: { Attach: "3%", Detach: "7%" },
    });
  });

  it("sums up many names", async () => {
    const spreads = Array.from({ length: 600 }, (_, name) => [50 + name]);
    const { Portfolio } = await described("CDO.TRANCHE", spreads, ...TERMS);
    expect(Portfolio).toMatchObject({ Names: "600", Spread: "50 bp to 649 bp", Recovery: "40% for all" });
    expect(Portfolio.rows).toHaveLength(501);
  });

  const LOADED = [
    ["Name", "Spread", "Recovery", "Loading"],
    ["Alder", 80, 0.4, 0.5],
    ["Birch", 120, 0.3, 0.6],
  ];

  it("lists loadings by name where the copula takes them, and as not used where it does not", async () => {
    const under = async (copula) => (await described("BASKET.SPREAD", LOADED, 1, 5, 0.03, copula)).Portfolio;
    expect((await under("gaussian")).rows[2]).toBe("Birch | 120 bp | 30% | 1 | 0.6");
    expect(await under(0.3)).toMatchObject({ Columns: "Name, Spread, Recovery", "Not used": "Loading" });
  });

  it("lists an option that a full column leaves idle as not used", async () => {
    const { Options } = await described("BASKET.SPREAD", LOADED, 1, 5, 0.03, 0.3, "recovery=0.2");
    expect([Options["Not used"], Options.recovery]).toEqual(["recovery=0.2", undefined]);
  });

  it("gives tranche quotes, and the coupons of names, in their units", async () => {
    const names = [
      ["Name", "Upfront", "Coupon"],
      ["Alder", "2%", 100],
      ["Birch", "-1%", 500],
    ];
    const quotes = [
      ["Attach", "Detach", "Spread", "Upfront"],
      [0, 0.1, 500, "30%"],
      [0.1, 0.3, 190, null],
    ];
    expect(await described("CDO.BASECORR", names, quotes, 5, 0.03)).toMatchObject({
      Portfolio: { rows: { 2: "Birch | -1% | 500 bp | 40% | 1" } },
      Quotes: {
        rows: ["Name | Upfront | Coupon | Spread", "0% to 10% | 30% | 500 bp | ", "10% to 30% |  |  | 190 bp"],
      },
    });
  });

  it.each([
    [190, "", { Spread: "190 bp" }],
    [0.12, "coupon=100", { Upfront: "12%" }],
  ])("gives the quote %j with %j in its unit", async (quote, options, Quote) => {
    const implied = await described("CDO.IMPLIED", QUOTES, 0.1, 0.3, 5, 0.03, "gaussian", quote, options);
    expect(implied).toMatchObject({ Tranches: { Attach: "10%" }, Quote });
  });

  it.each([
    [0.3, "", "Quadrature"],
    [
      [
        [1, 0.3],
        [0.3, 1],
      ],
      "",
      "Monte Carlo: 100,000 Sobol paths, seed 1",
    ],
    [
      0.3,
      "method=montecarlo; sampler=random; tolerance=0.5; seed=7",
      "Monte Carlo: random paths to a standard error of 0.5 bp, seed 7",
    ],
  ])("names the method for the copula %j and the options %j", async (copula, options, method) => {
    expect((await described("BASKET.SPREAD", QUOTES, 1, 5, 0.03, copula, options)).Options.Method).toBe(method);
  });

  it("shows a faulty argument as it arrived, beside the rest", async () => {
    const facts = await described("CDO.TRANCHE", QUOTES, 0.03, 0.07, 5, 0.03, "claytn(theta=2)");
    expect(facts).toMatchObject({ Portfolio: { Names: "2" }, Copula: { Copula: "claytn(theta=2)" } });
  });
});

describe("a call's contracts", () => {
  it("are charted on the deal's own terms, but not with its billion paths", async () => {
    const deal = await dealOf("CDO.PRICE", QUOTES, ...TERMS, "method=montecarlo; paths=1e9; frequency=2; columns=PV");
    expect(argumentsFor("CDO.TRANCHE", withUsualEffort(deal)).at(-1)).toEqual([["frequency", "2"]]);
  });

  it("are none for a note, or while a parameter is still to be found", async () => {
    expect(contractsOf(await dealOf("BASKET.CLN", QUOTES, 1, 5, 0.03, 0.3, 0.05))).toBeUndefined();
    expect(contractsOf(await dealOf("BASKET.IMPLIED", QUOTES, 1, 5, 0.03, "gaussian", 150))).toBeUndefined();
  });

  const NAMES = [[80], [120], [95], [60]];
  const TRANCHES = ["CDO.PRICE", NAMES, [0, 0.1, 0.2], [0.1, 0.2, 0.4], 5, 0.03, 0.3];
  const TWO_WAY = [
    "BASKET.SPREAD",
    NAMES,
    [
      [1, 2],
      [3, "3..4"],
    ],
    5,
    0.03,
    0.3,
  ];

  it.each([
    ["=CDO.PRICE(x)", TRANCHES, [2, 4], [2, 4], "Tranche 10–20%"],
    ["=CDO.PRICE(x)", TRANCHES, [0, 0], [0, 0], "Tranche 0–10%"],
    ["=INDEX(CDO.PRICE(x),4,3)", TRANCHES, [0, 0], [3, 2], "Tranche 20–40%"],
    ["=TRANSPOSE(CDO.PRICE(x))", TRANCHES, [3, 2], [2, 3], "Tranche 10–20%"],
    ["=INDEX(CDO.PRICE(x),3,10)", TRANCHES, [0, 0], [2, 9], undefined],
    ["=BASKET.SPREAD(x)", TWO_WAY, [1, 0], [1, 0], "Rank 3"],
    ["=TRANSPOSE(BASKET.SPREAD(x))", TWO_WAY, [1, 0], [0, 1], "Rank 2"],
    ['=ROUND(2*(BASKET.SPREAD(SORT(x), ")")), 1)', TWO_WAY, [1, 1], undefined, "Ranks 3 to 4"],
    ["=SUM(BASKET.SPREAD(x))", TWO_WAY, [0, 0], undefined, undefined],
  ])("in %s are told apart by the selected cell: %#", async (formula, args, offset, source, label) => {
    const [result, all] = [await call(...args), contractsOf(await dealOf(...args))];
    const value = source ? result[source[0]][source[1]] : 1234.5;
    const positions = positionsOf(value, offset, result, callsIn(formula)[0].around);
    expect(all.contracts[contractShown(all, { result, positions })]?.label).toBe(label);
  });
});

/** What a screen reader says of each chart of a call's first contract, by title. */
async function chartsOf(name, args) {
  const deal = withUsualEffort(await dealOf(name, ...args));
  const view = VIEWS.find(({ serves }) => serves(deal));
  const ask = askAbout(createDesk(), deal, new AbortController().signal);
  const said = {};
  const charts = view?.charts?.(deal) ?? (view ? contractCharts(deal, contractsOf(deal).contracts[0]) : []);
  for (const { title, draw } of [...charts, ...loanCharts(deal)]) said[title] = (await draw(ask)).description;
  return said;
}

describe("the charts", () => {
  it.each(CATALOGUE.filter((one) => !isStreaming(one)))(
    "and the reading of $name's example hold no gap",
    async ({ name, example }) => {
      const reading = await described(name, ...example);
      expect(Object.keys(reading).length).toBeGreaterThan(0);
      expect(JSON.stringify([reading, await chartsOf(name, example)])).not.toMatch(/NaN|undefined|\[object/);
    },
  );

  const NAMES = [
    ["Name", "Spread", "Defaulted"],
    ["A", 80, false],
    ["B", 120, false],
    ["C", 95, true],
    ["D", 60, false],
  ];
  const CURVE = [
    ["1Y", 0.02],
    ["5Y", 0.04],
  ];

  it.each([
    ["clayton(theta=2)", "valuation=2024-04-02; coupon=500", "Spread against Kendall's tau"],
    ["t(rho=0.3, nu=4)", "index=100; frequency=2", "Spread against correlation"],
    [
      NAMES.slice(1).map((_, i, all) => all.map((_, j) => (i === j ? 1 : 0.3))),
      "factors=1",
      "Spread against one correlation for all",
    ],
  ])("are drawn for a tranche with a default and a rate curve, under %j with %s", async (copula, options, title) => {
    const charts = await chartsOf("CDO.TRANCHE", [NAMES, 0.2, 0.4, "5Y", CURVE, copula, options]);
    expect(Object.keys(charts)).toEqual(["Loss at maturity", title, "Deltas by name"]);
    expect(Object.values(charts).join()).not.toContain("NaN");
  });

  it("start at the first rank that is left, whose spread is the formula's", async () => {
    const args = [NAMES, 2, 5, 0.03, 0.3];
    const [[spread]] = await call("BASKET.SPREAD", ...args);
    expect((await chartsOf("BASKET.SPREAD", args))["Spreads by rank"]).toContain(`rank: ${Math.round(spread)}, `);
  });
});

describe("the charts of", () => {
  const exampleOf = (name) => CATALOGUE.find((declared) => declared.name === name).example;
  const POOL = [["Spread"], ...Array(40).fill([80])];

  it("a skew mark the slices that CDO.CHECK does", async () => {
    const args = [POOL, 5, 0.03, sheet("Detach|Correlation; 0.03|0.2; 0.07|0.3; 0.1|0.5; 0.3|0.55")];
    const marked = (await call("CDO.CHECK", ...args)).filter((row) => row[4] === true);
    const said = (await chartsOf("CDO.CHECK", args)).Slices.match(/\d+(?=–)/g).map(Number);
    expect(said).toEqual(marked.map(([attach]) => Math.round(100 * attach)));
    expect(said).toContain(10);
  });

  it("a surface name each maturity, and give its residuals", async () => {
    expect(await chartsOf("CDO.SURFACE", exampleOf("CDO.SURFACE"))).toMatchObject({
      "Base correlation": expect.stringMatching(/^Base correlation: 3Y: .* at 20%; 5Y: .* at 20%$/),
      "Model less quote": "Residuals in bp: 3Y 0–20% 0, 5Y 0–20% 0",
    });
  });

  it("a book put its worst scenario first, and add its steps up", async () => {
    const [, ...scenarios] = await call("BOOK.STRESS", ...exampleOf("BOOK.STRESS"));
    const bars = scenarios.sort((a, b) => a[1] - b[1]).map(([name, pnl]) => `${name} ${formatCompact(pnl)}`);
    expect((await chartsOf("BOOK.STRESS", exampleOf("BOOK.STRESS"))).Scenarios).toBe(`Scenarios: ${bars.join(", ")}`);
    const [, ...trades] = await call("BOOK.EXPLAIN", ...exampleOf("BOOK.EXPLAIN"), "columns=Start, End");
    const moved = trades.reduce((sum, [start, end]) => sum + end - start, 0);
    const [waterfall] = Object.values(await chartsOf("BOOK.EXPLAIN", exampleOf("BOOK.EXPLAIN")));
    expect(waterfall.split(", ").at(-1)).toBe(`In all ${formatCompact(moved)}`);
  });

  it("a note that cannot default show its coupons and its principal", async () => {
    expect(await chartsOf("CDO.CLN", [[["Hazard"], [1e-12]], 0, 0.5, 2, 0.03, 0.3, 0.05])).toEqual({
      "Expected flows: tranche 0–50%": "Expected per 100: interest of 10 in 8 payments, and 100 repaid at maturity",
    });
  });

  it("a loan pool show its run-off and its sectors", async () => {
    const loans = sheet("PD|Notional|Loan Maturity|Sector; 0.01|10|1|Farms; 0.01|30|2|Shops; 0.02|60|9|farms");
    expect(await chartsOf("RISK.CREDIT", [loans, 3, 0.3])).toEqual({
      "Run-off, before defaults": "Run-off: 60% is outstanding after 3 years",
      Sectors: "Sectors: Farms 70%, Shops 30%",
    });
  });
});
