import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { rowsOf, sum, tableOf } from "./pricing/support.js";
import { expectAgreement } from "./simulation/support.js";

const SECTOR = "sector(within=0.35, across=0.12)";
const CUTS = [
  [0, 0.02, 0.08, 0.5],
  [0.02, 0.08, 0.5, 1],
];
const near = (expected, relative, absolute = 0) =>
  expect.closeTo(expected, -Math.log10(2 * (relative * Math.abs(expected) + absolute)));
const keyed = async (...args) => Object.fromEntries(await call(...args));

/** A made-up tape, with the columns that `keys` name beside each loan's hazard. */
function tapeOf(count, keys, sectors = 5) {
  const all = (i) => ({
    Recovery: 0.3 + 0.011 * ((7 * i) % 31),
    Notional: 100 + 13.7 * ((i * 7919) % 211),
    Sector: `S${(3 * i) % sectors}`,
    "Loan Maturity": 0.5 + ((i * 389) % 1999) / 365,
    Count: 1 + ((5 * i) % 4),
  });
  return Array.from({ length: count }, (_, i) => ({
    Name: `L${i}`,
    Hazard: 0.003 * 1.5 ** (i % 7),
    ...Object.fromEntries(keys.map((key) => [key, all(i)[key]])),
  }));
}

/** Two sectors are two factors, which the recursion prices. */
function asLoadings(loans) {
  const [shared, own] = [Math.sqrt((0.35 + 0.12) / 2), Math.sqrt((0.35 - 0.12) / 2)];
  return tableOf(
    loans.map(({ Sector, ...loan }) => ({ ...loan, "Loading 1": shared, "Loading 2": Sector === "S0" ? own : -own })),
  );
}

const writtenOut = (loans) =>
  loans.flatMap(({ Count, Notional, Name, ...loan }) =>
    Array.from({ length: Count }, (_, k) => ({
      Name: `${Name} ${k}`,
      ...loan,
      ...(Notional && { Notional: Notional / Count }),
    })),
  );

function expectWithinErrors(found, exact) {
  found.forEach(({ Spread, Error: error }, k) =>
    expect(Math.abs(Spread - exact[k].Spread)).toBeLessThanOrEqual(error + exact[k].Error),
  );
}

describe("the copula by sectors", () => {
  it.each([[[]], [["Recovery", "Notional"]]])(
    "prices two sectors as two factors do, with the columns %j",
    async (keys) => {
      const loans = tapeOf(14, ["Sector", ...keys], 2);
      const both = (name, ...args) =>
        Promise.all([
          rowsOf(name, tableOf(loans), ...args, SECTOR),
          rowsOf(name, asLoadings(loans), ...args, "gaussian"),
        ]);
      expectWithinErrors(...(await both("CDO.PRICE", [0, 0.08], [0.08, 0.3], 5, 0.03)));
      expectWithinErrors(...(await both("BASKET.PRICE", [1, 3], 5, 0.03)));
      const [risks, exact] = await both("CDO.RISK", 0.03, 0.2, 5, 0.03);
      for (const key of ["CS01", "JumpToDefault", "Recovery01"])
        expect(risks[3][key]).toEqual(near(exact[3][key], key === "Recovery01" ? 0.01 : 1e-3));
      const [counts, expected] = await both("BASKET.PROBABILITY", 5);
      expect(counts.map(({ Exactly }) => Exactly)).toEqual(expected.map(({ Exactly }) => expect.closeTo(Exactly, 7)));
    },
  );

  it("gives a basket's risks as two factors do", async () => {
    const loans = tapeOf(4, ["Sector", "Recovery"], 2);
    const [risks, exact] = [
      await rowsOf("BASKET.RISK", tableOf(loans), 2, 5, 0.03, SECTOR),
      await rowsOf("BASKET.RISK", asLoadings(loans), 2, 5, 0.03, "gaussian"),
    ];
    for (const key of ["CS01", "JumpToDefault", "Recovery01"]) expect(risks[1][key]).toEqual(near(exact[1][key], 1e-3));
  });

  it.each([
    [60, []],
    [400, ["Recovery", "Notional"]],
  ])("gives the tail of %d loans as two factors do", async (count, keys) => {
    const loans = tapeOf(count, ["Sector", ...keys], 2);
    const [risk, exact] = [
      await keyed("RISK.CREDIT", tableOf(loans), 1, SECTOR),
      await keyed("RISK.CREDIT", asLoadings(loans), 1, "gaussian"),
    ];
    expect(risk).toMatchObject({
      ExpectedLoss: exact.ExpectedLoss,
      StDev: near(exact.StDev, 1e-5),
      VaR: near(exact.VaR, 1e-3),
      ES: near(exact.ES, 2e-4),
    });
    const [parts, expected] = [
      await rowsOf("RISK.CREDIT", tableOf(loans), 1, SECTOR, "by=sector"),
      await rowsOf("RISK.CREDIT", asLoadings(loans), 1, "gaussian", "by=name"),
    ];
    expect(parts[0]).toEqual({
      Sector: "S0",
      ES: near(sum(expected.filter((_, i) => i % 2 === 0).map(({ ES }) => ES)), 2e-3),
    });
  });

  it("gives a distribution with the pool's mean and the tranches' expected losses", async () => {
    const tape = tableOf(tapeOf(300, ["Sector", "Recovery", "Notional"]));
    const losses = await rowsOf("CDO.LOSS", tape, 5, SECTOR);
    const [{ ExpectedLoss }] = await rowsOf("CDO.PRICE", tape, 0, 0.06, 5, 0, SECTOR);
    expect(sum(losses.map(({ Probability }) => Probability))).toBeCloseTo(1, 5);
    expect(sum(losses.map(({ Loss, Probability }) => Probability * Math.min(Loss / 0.06, 1)))).toBeCloseTo(
      ExpectedLoss,
      4,
    );
  });

  it("moves both correlations for Correlation01, in a book too", async () => {
    const tape = tableOf(tapeOf(30, ["Sector"]));
    const pv = async (shift) =>
      (
        await rowsOf(
          "CDO.PRICE",
          tape,
          0,
          0.05,
          5,
          0.03,
          `sector(within=${0.35 + shift}, across=${0.12 + shift})`,
          "coupon=500",
        )
      )[0].PV;
    const slope = (await pv(0.005)) - (await pv(-0.005));
    expect((await keyed("CDO.GREEKS", tape, 0, 0.05, 5, 0.03, SECTOR, "coupon=500")).Correlation01).toEqual(
      near(slope, 1e-3),
    );
    const trades = [
      ["Trade", "Attach", "Detach", "Maturity", "Coupon"],
      ["Equity", 0, 0.05, 5, 500],
    ];
    expect((await rowsOf("BOOK.RISK", trades, tape, 0.03, SECTOR, "by=trade"))[0].Correlation01).toEqual(
      near(slope, 1e-3),
    );
  });
});

describe("a row that counts several loans", () => {
  it.each([
    [["Count"], 0.25],
    [["Count", "Notional", "Recovery"], "clayton(tau=0.15)"],
  ])("prices as those loans written out, with %j under %s", async (keys, copula) => {
    const loans = tapeOf(24, keys);
    const both = (name, ...args) =>
      Promise.all([loans, writtenOut(loans)].map((rows) => rowsOf(name, tableOf(rows), ...args)));
    expectWithinErrors(...(await both("CDO.PRICE", ...CUTS, 5, 0.03, copula, "amortise=TRUE")));
    const [counted, each] = await both("CDO.RISK", 0.02, 0.08, 5, 0.03, copula);
    const own = each.filter(({ Name }) => Name.startsWith("L3 "));
    expect(counted[3]).toMatchObject({
      CS01: near(sum(own.map(({ CS01 }) => CS01)), 1e-3),
      JumpToDefault: near(own[0].JumpToDefault, 1e-3),
    });
    const [[first], [written]] = await both("RISK.CREDIT", 1, copula, "by=name");
    expect(first.ES).toEqual(near(written.ES, 0.01));
  });

  it("reaches Vasicek's limit with a million loans", async () => {
    const risk = await keyed(
      "RISK.CREDIT",
      [
        ["PD", "LGD", "Count"],
        [0.01, 0.5, 1e6],
      ],
      1,
      0.2,
      "confidence=0.999",
    );
    // Φ((Φ⁻¹(0.01) + √0.2 Φ⁻¹(0.999)) / √0.8), the Basel formula.
    expect(risk.VaR / 5e5).toEqual(near(0.145525, 2e-4));
  });

  it("is refused in a basket", () =>
    expect(call("BASKET.SPREAD", tableOf(tapeOf(4, ["Count"])), 1, 5, 0.03, 0.3)).rejects.toThrow(/no Count above 1/));
});

describe("loans that end", () => {
  it.each([false, true])("leave the whole pool the legs of its loans, with amortise=%s", async (amortise) => {
    const loans = tapeOf(300, ["Loan Maturity", "Notional", "Recovery"]);
    const mean = (of) =>
      sum(loans.map((loan) => loan.Notional * of(loan, Math.min(loan["Loan Maturity"], 5)))) /
      sum(loans.map(({ Notional }) => Notional));
    const survived = (hazard, years) => -Math.expm1(-hazard * years) / hazard;
    // Without amortisation, what is recovered stays outstanding.
    const life = mean(
      ({ Hazard, Recovery }, years) =>
        survived(Hazard, years) +
        (amortise
          ? 0
          : Recovery *
            (5 * Hazard * survived(Hazard, years) - survived(Hazard, years) + years * Math.exp(-Hazard * years))),
    );
    const protection = mean(({ Hazard, Recovery }, years) => (1 - Recovery) * Hazard * survived(Hazard + 0.03, years));
    const rows = await rowsOf(
      "CDO.PRICE",
      tableOf(loans),
      ...CUTS,
      5,
      0.03,
      0.25,
      `amortise=${amortise}; columns=Attach, Detach, Protection, Life`,
    );
    const whole = (key) => sum(rows.map((row) => (row.Detach - row.Attach) * row[key]));
    expect([whole("Protection"), whole("Life")]).toEqual([near(protection, 2e-5), near(life, 2e-5)]);
  });

  it.each([
    [12, ["Loan Maturity"], 0.3, "amortise=TRUE"],
    [25, ["Loan Maturity", "Notional", "Recovery"], "t(rho=0.2, nu=6)", ""],
    [200, ["Loan Maturity", "Notional", "Recovery", "Sector", "Count"], SECTOR, "valuation=2025-03-10"],
  ])("agree with a simulation of %d rows with %j", async (count, keys, copula, options) => {
    const tape = tableOf(
      tapeOf(count, keys).map((loan) => ({ ...loan, "Loan Maturity": Math.ceil(12 * loan["Loan Maturity"]) / 12 })),
    );
    const args = [tape, [0, 0.04], [0.04, 0.3], 7, 0.03, copula];
    const [exact, simulated] = [
      await rowsOf("CDO.PRICE", ...args, options),
      await rowsOf("CDO.PRICE", ...args, `${options}; method=montecarlo; paths=30000`),
    ];
    expectAgreement(simulated, exact, 0.02);
    expect(simulated[1].Annuity).toEqual(near(exact[1].Annuity, 2e-3));
    const notes = await Promise.all(
      ["", "method=montecarlo; paths=30000"].map((method) => call("CDO.CLN", ...args, 0.05, `${options}; ${method}`)),
    );
    expect(notes[1][1][0]).toBeCloseTo(notes[0][1][0], 0);
  });

  it.each([
    [40, 0.3],
    [700, SECTOR],
    [2100, "sector(within=0.02, across=0)"],
  ])("keep Error a bound for %d unequal loans", async (count, copula) => {
    const args = [
      tableOf(tapeOf(count, ["Loan Maturity", "Notional", "Recovery", "Sector"])),
      ...CUTS,
      5,
      0.03,
      copula,
    ];
    expectWithinErrors(await rowsOf("CDO.PRICE", ...args), await rowsOf("CDO.PRICE", ...args, "tolerance=0.004"));
  });

  it.each([
    [16, ["Loan Maturity"], 0.3],
    [120, ["Loan Maturity", "Notional", "Sector"], SECTOR],
  ])("have the risks that repricing gives, for %d loans", async (count, keys, copula) => {
    const loans = tapeOf(count, keys);
    const terms = [0.03, 0.4, 5, 0.03, copula];
    const pv = async (change) =>
      (await rowsOf("CDO.PRICE", tableOf(loans.map(change)), ...terms, "coupon=100; amortise=TRUE; tolerance=0.002"))[0]
        .PV;
    const risks = await rowsOf("CDO.RISK", tableOf(loans), ...terms, "coupon=100; amortise=TRUE");
    const shifted = (shift) => pv((loan) => ({ ...loan, Hazard: loan.Hazard + shift }));
    expect(sum(risks.map(({ HazardDelta }) => HazardDelta))).toEqual(
      near(((await shifted(3e-4)) - (await shifted(-3e-4))) / 6e-4, 2e-3),
    );
    const [scenario] = await rowsOf(
      "BOOK.STRESS",
      [
        ["Attach", "Detach", "Maturity", "Coupon"],
        [0.03, 0.4, 5, 100],
      ],
      tableOf(loans),
      0.03,
      copula,
      [
        ["Scenario", "Default"],
        ["Gone", "L5"],
      ],
      "amortise=TRUE; tolerance=0.002",
    );
    expect(risks[5].JumpToDefault).toEqual(near(scenario.PnL, 0.01));
    const greeks = await keyed("CDO.GREEKS", tableOf(loans), ...terms, "coupon=100; amortise=TRUE");
    const atRate = async (rate) =>
      (
        await rowsOf("CDO.PRICE", tableOf(loans), ...terms.with(3, rate), "coupon=100; amortise=TRUE; tolerance=0.002")
      )[0].PV;
    expect(greeks.Rate01).toEqual(near(((await atRate(0.032)) - (await atRate(0.028))) / 40, 2e-3, 2e-8));
  });

  it("pass through CDS.CURVE", async () => {
    const tape = tableOf(tapeOf(30, ["Loan Maturity", "Count"]));
    const price = (names) => call("CDO.TRANCHE", names, 0, 0.1, 5, 0.03, 0.3);
    expect(await price(await call("CDS.CURVE", tape, 0.03))).toEqual(await price(tape));
  });
});

describe("a tape's faults", () => {
  const loans = tapeOf(6, ["Loan Maturity", "Count", "Notional", "Sector"]);
  const price = (change, options) =>
    call("CDO.TRANCHE", tableOf(loans.with(2, { ...loans[2], ...change })), 0, 0.1, 5, 0.03, SECTOR, options);

  it.each([
    [{ Notional: "n/a 12" }, /L2, Notional/],
    [{ Notional: -5 }, /L2, Notional: found -5/],
    [{ Count: 2.5 }, /L2, Count: found 2.5/],
    [{ Sector: null }, /L2, Sector: .*Write the loan's sector/],
    [{ "Loan Maturity": null }, /L2, Loan Maturity/],
    [{ "Loan Maturity": -1 }, /L2, Loan Maturity: found -1/],
  ])("name the row with %j", (change, message) => expect(price(change)).rejects.toThrow(message));

  const inSectors = (...labels) =>
    call("CDO.TRANCHE", tableOf(loans.map((loan, i) => ({ ...loan, Sector: labels[i % 2] }))), 0, 0.1, 5, 0.03, SECTOR);

  it.each([
    ["Retail", "Retail."],
    ["Retail", "Ｒｅｔａｉｌ"],
    ["Oil & Gas", "Oil&Gas"],
    ["Énergie", "Energie"],
    ["Non-food", "Non food"],
  ])("ask whether %s and %s are one sector", (first, second) =>
    expect(inSectors(first, second)).rejects.toThrow(`L1, Sector: found "${second}". An earlier row has "${first}"`),
  );

  it.each([
    ["47.1", "4.71"],
    ["BB", "BB-"],
    ["BB", "BB+"],
  ])("do not include the sectors %s and %s", async (first, second) =>
    expect(await inSectors(first, second)).toEqual(await inSectors("Autos", "Retail")),
  );

  it("name a loan that has ended", () =>
    expect(price({ "Loan Maturity": "2024-01-31" }, "valuation=2025-03-10")).rejects.toThrow(
      /L2, Loan Maturity.*after the valuation date/,
    ));

  it("ask what a maturity beside spreads is, only where that matters", async () => {
    const spread = (header, maturity) =>
      call(
        "CDO.TRANCHE",
        [
          ["Name", "Spread", header],
          ["A", 100, maturity],
          ["B", 150, "7Y"],
        ],
        0,
        0.3,
        5,
        0.03,
        0.3,
      );
    await expect(spread("Maturity", "2Y")).rejects.toThrow(/A, Maturity.*Loan Maturity or Quote Maturity/);
    expect((await spread("Quote Maturity", "2Y"))[0][0]).toBeCloseTo((await spread("Maturity", "5Y"))[0][0], 4);
  });

  it("refuse more correlation across sectors than within", () =>
    expect(call("CDO.TRANCHE", tableOf(loans), 0, 0.1, 5, 0.03, "sector(within=0.1, across=0.3)")).rejects.toThrow(
      /above within/,
    ));
});
