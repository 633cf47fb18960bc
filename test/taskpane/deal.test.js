import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { contractCharts, resultCharts } from "../../src/taskpane/deal/charts";
import { argumentsFor, contractsOf, withUsualEffort } from "../../src/taskpane/deal/contracts";
import { describeInputs } from "../../src/taskpane/deal/describe";
import { readInputs } from "../../src/taskpane/deal/inputs";
import { call } from "../support/call.js";

const QUOTES = [
  ["Ticker", "Sector", "Spread", "3Y", "5Y", "LGD", "EAD"],
  ["ALD", "Autos", 70, 60, 80, 0.6, 10],
  ["BIR", "Retail", 110, 100, 120, 0.75, 20],
];
const TERMS = [0.03, 0.07, 5, 0.03, 0.3];

function factsOf(name, ...args) {
  const pairs = describeInputs(readInputs(name, args));
  return Object.fromEntries(pairs.map(([label, text]) => [label, text.replaceAll("\u00a0", " ")]));
}

describe("how the inputs were read", () => {
  it("tells which columns were taken for what, and which were not used", () => {
    expect(factsOf("CDO.TRANCHE", QUOTES, ...TERMS)).toMatchObject({
      Columns: "Ticker as Name, 3Y, 5Y, LGD, EAD as Notional",
      "Not used": "Sector, Spread",
      Credit: "Par spreads at 2 tenors: 60 bp to 120 bp",
      Recovery: "25% to 40%",
      Notionals: "10 to 20",
    });
  });

  it("speaks of rows for a table on its side, and of neither for bare spreads", () => {
    const sideways = QUOTES[0].map((_, column) => QUOTES.map((row) => row[column]));
    expect(factsOf("CDO.TRANCHE", sideways, ...TERMS)).toMatchObject({ Rows: expect.stringMatching(/^Ticker as/) });
    const bare = factsOf("CDO.TRANCHE", [[80], [120]], ...TERMS);
    expect([bare.Portfolio, bare.Columns, bare.Rows]).toEqual(["2 names", undefined, undefined]);
  });

  it("gives the standard maturity under a trade date", () => {
    expect(factsOf("CDS.PRICE", QUOTES, "5Y", 0.03, "valuation=2024-04-02")).toMatchObject({
      Maturity: expect.stringMatching(/^2029-06-20 /),
      Conventions: "ISDA standard, traded 2024-04-02",
    });
  });

  it("describes a history by its series, its kind and its dates", () => {
    const prices = [
      ["Date", "Alder", "Birch"],
      ["2024-01-04", 101, 52],
      ["2024-01-03", 103, 49],
      ["2024-01-02", 100, 50],
    ];
    expect(factsOf("COPULA.TAU", prices, "data=prices")).toMatchObject({
      Series: "Alder, Birch",
      "Read as": "Prices, turned into log returns",
      Observations: "2, 2024-01-03 to 2024-01-04",
    });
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
  ])("names the method for the copula %j and the options %j", (copula, options, method) => {
    expect(factsOf("BASKET.SPREAD", QUOTES, 1, 5, 0.03, copula, options).Method).toBe(method);
  });

  it("shows a faulty argument as it arrived, beside the rest", () => {
    const facts = factsOf("CDO.TRANCHE", QUOTES, 0.03, 0.07, 5, 0.03, "claytn(theta=2)");
    expect(facts).toMatchObject({ Portfolio: "2 names", Copula: '"claytn(theta=2)"' });
  });
});

describe("a call's contracts", () => {
  const labelsOf = (name, ...args) => contractsOf(readInputs(name, args)).map(({ label }) => label);

  it("are its tranches, or its ranks and layers", () => {
    expect(labelsOf("CDO.PRICE", QUOTES, [0, 0.03], [0.03, 0.07], 5, 0.03, 0.3)).toEqual([
      "Tranche 0–3%",
      "Tranche 3–7%",
    ]);
    expect(labelsOf("BASKET.SPREAD", QUOTES, [1, "1..2"], 5, 0.03, 0.3)).toEqual(["Rank 1", "Ranks 1 to 2"]);
  });

  it("are charted on the deal's own terms, but not with its billion paths", () => {
    const inputs = readInputs("CDO.PRICE", [QUOTES, ...TERMS, "method=montecarlo; paths=1e9; frequency=2; columns=PV"]);
    expect(argumentsFor("CDO.TRANCHE", withUsualEffort(inputs), {}).at(-1)).toEqual([["frequency", "2"]]);
  });

  it("are none for a note, or while a parameter is still to be found", () => {
    expect(labelsOf("BASKET.CLN", QUOTES, 1, 5, 0.03, 0.3, 0.05)).toEqual([]);
    expect(labelsOf("BASKET.IMPLIED", QUOTES, 1, 5, 0.03, "gaussian", 150)).toEqual([]);
  });
});

/** What a screen reader says of each chart of a call's first contract, by title. */
async function chartsOf(name, args) {
  const inputs = withUsualEffort(readInputs(name, args));
  const [contract] = contractsOf(inputs);
  const ask = (other, changes) => call(other, ...argumentsFor(other, inputs, { ...contract?.terms, ...changes }));
  const described = {};
  for (const { title, draw } of contract ? contractCharts(inputs, contract) : resultCharts(inputs)) {
    described[title] = (await draw(ask)).description;
  }
  return described;
}

describe("the charts", () => {
  it.each(CATALOGUE)("and the reading of $name's example hold no gap", async ({ name, example }) => {
    const texts = [...Object.values(factsOf(name, ...example)), ...Object.values(await chartsOf(name, example))];
    expect(texts.length).toBeGreaterThan(0);
    expect(texts.join("\n")).not.toMatch(/NaN|undefined|\[object/);
  });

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
