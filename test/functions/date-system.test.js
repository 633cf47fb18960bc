import { describe, expect, it } from "vitest";
import { createDesk } from "../../src/functions/desk";

/** Microsoft's figure for the gap between the two systems. */
const GAP = 1462;
const POOL = [
  ["Name", "Spread"],
  ["Alder", 80],
  ["Birch", 120],
  ["Cedar", 95],
];
const ASSETS = [
  ["Name", "Spot", "Volatility"],
  ["Alder", 100, 0.2],
  ["Birch", 100, 0.3],
];
const [TRADE, END] = [45615, 47472];
const valuation = (on) => [["valuation", on(TRADE)]];
/** With no move on Saturdays and Sundays. */
const history = (on) => [
  ["Date", "A", "B"],
  ...Array.from({ length: 70 }, (_, row) => {
    const isWeekend = (TRADE + row) % 7 < 2;
    return [on(TRADE + row), ...[Math.sin(row * row), Math.cos(row ** 3)].map((move) => (isWeekend ? 0 : move / 50))];
  }),
];

/** Each gives a call's arguments, with its dates through `on`, and the headers of the result's dates. */
const CALLS = {
  "CDS.PRICE": [(on) => [POOL, on(END), 0.03, valuation(on)], "Start", "Maturity"],
  "CDS.PRICE, with serials in text": [
    (on) => [240, "5Y", 0.03, `valuation=${on(TRADE)}; holidays=${on(45646)}`],
    "Start",
    "Maturity",
  ],
  "CDS.PRICE, with dates as text": [() => [240, "2029-12-20", 0.03, "valuation=2024-11-19"], "Start", "Maturity"],
  "CDS.PRICE, undated": [() => [240, 5, 0.03]],
  "CDS.DISCOUNT": [
    (on) => [
      [
        ["Tenor", "Rate"],
        ["6M", 0.044],
        ["2Y", 0.041],
      ],
      on(TRADE),
      "type=ois",
    ],
    "Date",
  ],
  "CDO.TRANCHE, on a dated rate curve": [
    (on) => [
      POOL,
      0,
      0.3,
      on(END),
      [
        ["Date", "Rate"],
        [on(45800), 0.01],
        [on(47000), 0.05],
      ],
      0.3,
      valuation(on),
    ],
  ],
  "BASKET.GRID": [
    (on) => [POOL, 1, 5, 0.03, 0.3, ["maturity", on(46376), on(END)], ["rho", 0.2], "valuation=2024-11-19"],
  ],
  "BASKET.PROBABILITY": [(on) => [POOL, on(END), 0.3, valuation(on)]],
  "BASKET.CONTAGION": [(on) => [POOL, on(46000), 0.3, [["Alder", on(45800)]], valuation(on)]],
  "OPTION.RAINBOW": [(on) => [ASSETS, 1, 100, on(46000), 0.03, 0.3, valuation(on)]],
  "RISK.BACKTEST": [(on) => [history(on), "normal", 3, "show=path; window=30; stale=drop"], "Date"],
  "COPULA.GOF": [(on) => [history(on), "gaussian", "window=45; stale=drop"], "Date"],
};

describe("a workbook that counts its dates from 1904", () => {
  it.each(Object.keys(CALLS))("gets the same figures and the same days from %s", async (title) => {
    const [[name], [argsOf, ...dated]] = [title.split(","), CALLS[title]];
    const desk = createDesk();
    const [headers, ...rows] = await desk.call(name, ...argsOf((day) => day));
    expect(headers).toEqual(expect.arrayContaining(dated));
    desk.dateSystem = 1904;
    expect(await desk.call(name, ...argsOf((day) => day - GAP))).toEqual([
      headers,
      ...rows.map((row) => row.map((cell, column) => (dated.includes(headers[column]) ? cell - GAP : cell))),
    ]);
  });

  it("has its weekends on the right days", async () => {
    const desk = Object.assign(createDesk(), { dateSystem: 1904 });
    await expect(
      desk.call(
        "COPULA.TAU",
        history((day) => day - GAP),
      ),
    ).rejects.toThrow("20 weekend rows");
  });
});
