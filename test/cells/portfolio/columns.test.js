import { describe, expect, it } from "vitest";
import { meaning, named, read, sideways } from "./support";

const each = (key, table, options) => meaning(read(table, options)).names.map((name) => name[key]);
const points = (table, options) => each("credit", table, options).map((credit) => credit.points);
const values = (table) => points(table).map(([[, value]]) => value);

describe("credit columns", () => {
  it.each([
    [[[80], [120]]],
    [[[80, 120]]],
    [[80, "120bp"]],
    [[[null], [80], [120], [0], [""]]],
    [[["Spread"], [80], [120]]],
  ])("take %j as two unnamed spreads in bp", (table) => {
    expect(points(table)).toEqual([[[null, 0.008]], [[null, 0.012]]]);
    expect(each("label", table)).toEqual(["Name 1", "Name 2"]);
    expect(read(table).labelled).toBe(false);
  });

  it("take a bare number as one name", () => {
    expect(values(120)).toEqual([0.012]);
  });

  it("take a spread below 1 bp among wider ones, or with its unit", () => {
    expect(values(named({ Spread: [0.5, 0.8, 90] }))).toEqual([0.00005, 0.00008, 0.009]);
    expect(values(named({ "Spread (bp)": [0.5] }))).toEqual([0.00005]);
  });

  it("let the rest of a column settle a thousands separator", () => {
    expect(values(named({ Spread: ["1,036", "85.5"] }))).toEqual([0.1036, 0.00855]);
    expect(values(named({ Spread: ["1.036", "85,5"] }))).toEqual([0.1036, 0.00855]);
    expect(values(named({ "Spread (%)": ["1,036", "0,855"] }))).toEqual([0.01036, 0.00855]);
  });

  it("leave out a name's missing tenors", () => {
    expect(points(named({ "1Y": [50, "-"], "5Y": [0, 90] }))).toEqual([[[12, 0.005]], [[60, 0.009]]]);
  });

  it("read hazards as fractions, zero included", () => {
    expect(values(named({ "Hazard rate": [0.02, 0, "150bp"] }))).toEqual([0.02, 0, 0.015]);
    expect(values(named({ "Hazard (%)": [2, 0.5] }))).toEqual([0.02, 0.005]);
    expect(each("credit", named({ "Hazard 3Y": [0.03], "Hazard 6M": [1.7] }))).toEqual([
      {
        kind: "hazard",
        points: [
          [6, 1.7],
          [36, 0.03],
        ],
      },
    ]);
  });

  it("read PD and survival as default probabilities", () => {
    const expected = [
      {
        kind: "probability",
        points: [
          [12, 0.02],
          [60, 0.15],
        ],
      },
    ];
    expect(each("credit", named({ PD: [0.02], "Default probability 5Y": [0.15] }))).toEqual(expected);
    expect(each("credit", named({ "Survival 1Y (%)": [98], "Survival 5Y (%)": [0.85] }))).toEqual(expected);
    expect(each("credit", [["Default probabilities (%)"], ...named({ "1Y": [2], "5Y": [15] })])).toEqual(expected);
    expect(
      each("credit", [
        ["Tenor", "PD (%)"],
        ["1Y", 2],
        ["5Y", 15],
      ]),
    ).toEqual(expected);
  });

  it("keep a PD at one year, whatever the loan's maturity", () => {
    const book = named({ PD: [0.02, 0.03], Maturity: [2.5, 7] });
    for (const table of [book, book.map((row) => row.slice(1))])
      expect(points(table)).toEqual([[[12, 0.02]], [[12, 0.03]]]);
  });

  it("read two columns of tenors and spreads as one name's curve", () => {
    for (const table of [
      [
        ["Tenor", "Spread"],
        [1, 50],
        [5, 80],
      ],
      [
        ["1Y", 50],
        ["5Y", 80],
      ],
      [
        ["1Y", "5Y"],
        [50, 80],
      ],
    ]) {
      expect(points(table)).toEqual([
        [
          [12, 0.005],
          [60, 0.008],
        ],
      ]);
    }
  });

  it("tell the company 3M from a tenor in a table on its side", () => {
    expect(
      each(
        "label",
        sideways([
          ["Name", "Spread"],
          ["3M", 50],
          ["Ebony", 60],
        ]),
      ),
    ).toEqual(["3M", "Ebony"]);
    expect(
      each("label", [
        ["Name", "5Y"],
        ["3M", 50],
        ["RR", 60],
        ["PD", 70],
      ]),
    ).toEqual(["3M", "RR", "PD"]);
  });

  it("give upfronts their own coupon, or else quote_coupon", () => {
    expect(each("credit", named({ "Upfront (%)": [-1.7, 12], Coupon: [null, 500] }), "quote_coupon=100")).toEqual([
      { kind: "upfront", upfront: -0.017, coupon: 0.01 },
      { kind: "upfront", upfront: 0.12, coupon: 0.05 },
    ]);
  });
});

describe("other columns", () => {
  const Spread = [80, 120];

  it("give 40% recovery, or the option's, to names that have none", () => {
    expect(each("recovery", named({ Spread }))).toEqual([0.4, 0.4]);
    expect(each("recovery", named({ Spread }), "recovery=25%")).toEqual([0.25, 0.25]);
    expect(each("recovery", named({ Spread, Recovery: [0, 30] }), "recovery=0.25")).toEqual([0.25, 0.3]);
  });

  it("take the text 0% and an LGD of 1 as no recovery", () => {
    expect(each("recovery", named({ Spread, Recovery: ["0%", 0.4] }))).toEqual([0, 0.4]);
    expect(each("recovery", named({ Spread, LGD: [1, 0.6] }))).toEqual([0, 0.4]);
  });

  it("read notionals with currencies, separators and multiples", () => {
    expect(each("notional", named({ Spread, Exposure: ["$5,000,000", "250,000"] }))).toEqual([5e6, 25e4]);
    expect(each("notional", named({ Spread, "Notional (EUR)": ["10mm", "EUR 2,5m"] }))).toEqual([1e7, 2.5e6]);
    expect(each("notional", named({ Spread, Weight: ["25%", 0.75] }))).toEqual([0.25, 0.75]);
    expect(each("notional", named({ Spread, Weight: [0.25, 0.75], Notional: [10, 30] }))).toEqual([10, 30]);
  });

  it("skip a total that adds up the notionals", () => {
    expect(each("label", [...named({ Spread, Notional: [10, 30] }), ["Total", 110, 40]])).toEqual(["A", "B"]);
  });

  it("let a defaulted name go without quotes or loadings", () => {
    const portfolio = read(
      named({ Spread: [{ error: "#N/A" }, 120], Defaulted: ["yes", null], Loading: [null, -0.5] }),
    );
    expect(portfolio.names.map(({ defaulted }) => defaulted)).toEqual([true, false]);
    expect(portfolio.names[0].credit).toBeUndefined();
    expect(portfolio.loadings).toEqual([[0], [-0.5]]);
  });

  it("keep a defaulted company called Total", () => {
    expect(each("label", [...named({ Spread, Defaulted: [false, false] }), ["Total", null, true]])).toEqual([
      "A",
      "B",
      "Total",
    ]);
  });

  it("order loadings by their factor", () => {
    const table = named({ Spread, "Loading 2": [0.1, null], "Factor loading 1": [0.5, "60%"] });
    expect(read(table).loadings).toEqual([
      [0.5, 0.1],
      [0.6, 0],
    ]);
  });
});
