import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange, transpose } from "../../../src/cells/cell";
import { DATA_OPTIONS, readData } from "../../../src/cells/history/data";
import { readOptions } from "../../../src/cells/options";
import { DeskError } from "../../../src/engine/errors";
import { call } from "../../support/call";
import { factorRows } from "../../support/histories";
import { clean, DATE_FORMS, DOUBTFUL_LAYOUTS, halfConverted, LAYOUTS, market } from "./layouts";

const read = (rows, options = "data=prices") => readData(toRange(rows), readOptions(toRange(options), DATA_OPTIONS));
const numbers = ({ series, dates }) => ({ dates, series: series.map((own) => [...own].map((x) => x.toFixed(12))) });
const { serial, iso, american } = DATE_FORMS;
const MARKET = market({ holidays: true });
const EXPECTED = read(clean(MARKET, serial));
const [{ bars: BARS }] = market();
const table = (fields) => [
  ["Date", ...Object.keys(fields)],
  ...BARS.map((bar) => [bar.date, ...Object.values(fields).map((field) => bar[field])]),
];

describe("a vendor's history", () => {
  it.each(Object.keys(LAYOUTS))("gives the closes of %s", (layout) => {
    for (const date of [serial, iso, american]) {
      const data = read(LAYOUTS[layout](MARKET, date));
      expect(data.labels).toEqual(EXPECTED.labels);
      expect(numbers(data)).toEqual(numbers(EXPECTED));
    }
  });

  it.each(Object.keys(DOUBTFUL_LAYOUTS))("is refused as %s", (layout) =>
    expect(() => read(DOUBTFUL_LAYOUTS[layout](MARKET, iso))).toThrow(/volume|close|two series are called/),
  );

  it("gives the same returns or an error, however it is dressed", () => {
    const all = { clean, ...LAYOUTS, ...DOUBTFUL_LAYOUTS };
    const dressings = {
      title: (rows) => [["Closing prices"], [], ...rows],
      note: (rows) => [...rows, [], ["Source: the desk"]],
      margin: (rows) => rows.map((row) => [null, ...row]),
      zeros: (rows) => toRange(rows).map((row) => row.map((cell) => cell ?? 0)),
      side: (rows) => transpose(toRange(rows)),
    };
    const names = ["Aster", "LOW", "OPEN", "Close Brothers", "High Yield", "Volvo", "T Rowe Price", "BRK.B", "DAY"];
    let [runs, readRightly] = [0, 0];
    fc.assert(
      fc.property(
        fc.record({
          names: fc.shuffledSubarray(names, { minLength: 2, maxLength: 4 }),
          days: fc.integer({ min: 40, max: 70 }),
          seed: fc.integer({ min: 1, max: 1e6 }),
          holidays: fc.boolean(),
        }),
        fc.constantFrom(...Object.keys(all)),
        fc.constantFrom(...Object.values(DATE_FORMS), halfConverted),
        fc.subarray(Object.keys(dressings)),
        (settings, layout, date, worn) => {
          const securities = market(settings);
          const dressed = worn.reduce((rows, name) => dressings[name](rows), all[layout](securities, date));
          const expected = read(clean(securities, serial).slice(1));
          runs++;
          try {
            const { series, dates } = numbers(read(dressed));
            expect([dates, series.sort()]).toEqual([expected.dates, numbers(expected).series.sort()]);
            readRightly++;
          } catch (error) {
            if (!(error instanceof DeskError)) throw error;
          }
        },
      ),
      { numRuns: 300, seed: 15 },
    );
    expect(readRightly).toBeGreaterThan(0.4 * runs);
  });

  it("takes one share's bars for one series, the adjusted close", async () => {
    const bars = table({
      Open: "open",
      High: "high",
      Low: "low",
      Close: "unadjusted",
      "Adj Close": "close",
      Volume: "volume",
    });
    expect(read(bars).labels).toEqual(["Adj Close"]);
    expect(numbers(read(bars))).toEqual(numbers(read(table({ Aster: "close" }))));
    await expect(call("COPULA.FIT", bars, "gaussian", "data=prices")).rejects.toThrow(/one series/);
  });

  it("gives both readings of an unknown column beside a bar", () =>
    expect(() => read(table({ Open: "open", High: "high", Low: "low", Close: "close", RSI: "unadjusted" }))).toThrow(
      /RSI may be another series, or one more field/,
    ));

  it("keeps series whose names are also fields", () => {
    for (const names of [
      ["LOW", "OPEN", "HD"],
      ["Close Brothers", "T Rowe Price", "High Yield"],
      ["Small Low", "Small High", "Small Value"],
      ["Aster Close", "Dune Close", "Fjord Close"],
      ["SPX", "SPX Low Vol", "SPX Value"],
      ["SPX", "SPX Vol", "VO"],
      ["NET", "NAV", "MID", "PER", "BID"],
    ]) {
      expect(read(clean(market({ names }), serial)).labels).toEqual(names);
    }
  });

  it("keeps the returns of buckets called High and Low, and of a share beside its spread", () => {
    for (const labels of [
      ["High", "Mid", "Low"],
      ["Return", "Spread"],
      ["Aster Price", "Aster Spread"],
    ])
      expect(read([labels, ...factorRows({ rows: 30, loadings: labels.map(() => 0.5) })], "").labels).toEqual(labels);
  });

  it("does not take whole prices in the range of serials for dates", () => {
    const prices = (i) =>
      Array.from({ length: 30 }, (_, j) => Math.round((2e4 + 2e3 * j) * (1 + 0.01 * Math.sin(i * j + i))));
    const header = ["Date", ...prices(0).map((_, j) => `Share ${j}`)];
    const rows = [["Seoul", null, "As of date"], header, ...BARS.map(({ date }, i) => [iso(date), ...prices(i)])];
    expect(read(rows).labels).toEqual(header.slice(1));
  });

  it("takes the returns beside prices, unless prices are asked for", () =>
    expect([...read(table({ "Aster Price": "close", "Aster Return": "change" }), "").series[0]]).toEqual(
      BARS.map(({ change }) => change + 0),
    ));

  it("does not join returns of different periods", () => {
    const rows = BARS.map(({ date, change }, i) => [date, change, ...(i < 12 ? [BARS[5 * i].date, -change] : [])]);
    expect(() => read([["Date", "Aster", "Date", "Dune"], ...rows], "")).toThrow(/another frequency/);
  });

  it("lies on its side under a corner, a second label or none", () => {
    for (const date of [serial, iso]) {
      const [top, ...rows] = transpose(clean(MARKET, date));
      const withSector = [["Name", "Sector", ...top.slice(1)], ...rows.map((row) => row.toSpliced(1, 0, "Banks"))];
      for (const range of [[top, ...rows], [top.with(0, null), ...rows], [top.with(0, "Ticker"), ...rows], withSector])
        expect(read(range)).toMatchObject({ labels: EXPECTED.labels, series: EXPECTED.series });
    }
  });
});

describe("dates that a sheet half converted", () => {
  const rows = clean(MARKET, halfConverted);
  const sorted = [rows[0], ...rows.slice(1).sort(([a], [b]) => String(a).localeCompare(String(b)))];

  it("are an error, whose cure gives the history as it was", () => {
    for (const range of [rows, sorted]) {
      expect(() => read(range)).toThrow(/day and month swapped.*date_order=mdy to/);
      expect(numbers(read(range, "data=prices; date_order=mdy"))).toEqual(numbers(EXPECTED));
      expect(() => read(range, "data=prices; date_order=dmy")).toThrow(/no date in the order/);
    }
  });

  it("are found after the text has been converted too", () =>
    expect(() =>
      read(clean(MARKET, (day) => (typeof halfConverted(day) === "string" ? day : halfConverted(day)))),
    ).toThrow(/day and month swapped/));

  it("stand where they are in order", () =>
    expect(
      numbers(read(clean(MARKET, (day) => (typeof halfConverted(day) === "string" ? american(day) : day)))),
    ).toEqual(numbers(EXPECTED)));
});

describe("data=spread_changes", () => {
  it("turns the sign, and keeps every row", () =>
    expect([...read(table({ Aster: "change" }), "data=spread_changes").series[0]]).toEqual(
      BARS.map(({ change }) => 0 - change),
    ));

  it("refuses spreads", () =>
    expect(() => read(table({ Aster: "close" }), "data=spread_changes")).toThrow(/levels, not changes.*data=spreads/));
});

it("shows how a history was read", async () => {
  const spill = await call("COPULA.TAU", LAYOUTS["blocks of bars"](MARKET, iso), "data=prices; show=inputs");
  const facts = spill.map((row) => row.slice(1, 4));
  expect(facts).toContainEqual(["", "Observations", EXPECTED.dates.length]);
  expect(facts).toContainEqual(["", "Passed over", "Dune Volume"]);
  expect(facts).toContainEqual(["Dune", "From", "Dune Adj Close"]);
});

describe("a numbered matrix", () => {
  const MATRIX = [
    [1, 0.5, 0.2],
    [0.5, 1, 0.3],
    [0.2, 0.3, 1],
  ];
  const NAMES = ["Aster", "Dune", "Fjord"];
  const density = (matrix) => call("COPULA.DENSITY", [NAMES, [0.1, 0.3, 0.8]], matrix);
  const beside = (side) => MATRIX.map((row, i) => [...side(i), ...row]);

  it.each([
    ["rows from 1", [[null, ...NAMES], ...beside((i) => [i + 1])]],
    ["rows from 0", [["#", ...NAMES], ...beside((i) => [i])]],
    ["rows, with no header", beside((i) => [i + 1])],
    ["rows that have names too", [["#", "Name", ...NAMES], ...beside((i) => [i + 1, NAMES[i]])]],
    ["columns", [[null, 1, 2, 3], ...beside((i) => [NAMES[i]])]],
    ["rows and columns", [[null, 0, 1, 2], ...beside((i) => [i])]],
  ])("is read with numbered %s", async (_, matrix) => expect(await density(matrix)).toEqual(await density(MATRIX)));
});
