import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toRange, transpose } from "../../../src/cells/cell";
import { DATA_OPTIONS, readData } from "../../../src/cells/history/data";
import { readOptions } from "../../../src/cells/options";
import { call } from "../../support/call";
import { factorRows } from "../../support/histories";

const read = (rows, options = "data=prices") => readData(toRange(rows), readOptions(toRange(options), DATA_OPTIONS));
const plain = ({ series }) => series.map((values) => [...values]);

const FIRST_DAY = 45_352; // 1 March 2024
const HEADER = ["Date", "Ash", "Birch"];
const ROWS = Array.from({ length: 16 }, (_, i) => [FIRST_DAY + i, 1000.5 + 10 * i + (i % 3), 50.25 - i + 2 * (i % 2)]);
const TABLE = [HEADER, ...ROWS];
const RETURNS = [1, 2].map((j) => ROWS.slice(1).map((row, i) => Math.log(row[j]) - Math.log(ROWS[i][j])));
const dated = (format) => [HEADER, ...ROWS.map(([, ...values], i) => [format(i + 1), ...values]).reverse()];
const withCell = (cell) => TABLE.with(5, TABLE[5].with(2, cell));
const framed = (blank) =>
  [[], [blank, "Closing prices"], [], ...TABLE.map((row) => [blank, ...row]), [], [blank, "Source: the desk"], []].map(
    (row) => Array.from({ length: 6 }, (_, j) => row[j] ?? blank),
  );

describe("a history", () => {
  it.each([
    ["as it is", TABLE],
    ["without dates", TABLE.map((row) => row.slice(1))],
    ["without a header", ROWS],
    ["without either", ROWS.map((row) => row.slice(1))],
    ["newest first", [HEADER, ...ROWS.toReversed()]],
    ["newest first, without a header", ROWS.toReversed()],
    ["with ISO dates", dated((day) => `2024-03-${String(day).padStart(2, "0")}`)],
    ["with the month first", dated((day) => `3/${day}/2024`)],
    ["with the day first", dated((day) => `${day}.3.2024`)],
    ["with dates as 20240301", dated((day) => 20240300 + day)],
    ["with years", dated((day) => 2000 + day).with(0, ["Year", "Ash", "Birch"])],
    ["with row numbers", TABLE.map((row, i) => row.with(0, i || ""))],
    ["with a blank corner", TABLE.with(0, [null, "Ash", "Birch"])],
    ["with numbers for names", TABLE.with(0, ["Date", 7203, 6758])],
    ["with a row of fields", [[null, "Ash", "Birch"], ["Dates", "PX_LAST", "PX_LAST"], ...ROWS]],
    ["with a row of units", [HEADER, [null, "USD", "EUR"], ...ROWS]],
    ["with a row of dashes", [HEADER, [null, "-", "-"], ...ROWS]],
    ["with the dates last, newest first", [HEADER, ...ROWS.toReversed()].map(([date, ...values]) => [...values, date])],
    ["with row numbers before the dates", [HEADER, ...ROWS.toReversed()].map((row, i) => [i || "", ...row])],
    ["with a series called DAY", TABLE.with(0, ["Date", "Ash", "DAY"])],
    ["with statistics below", [...TABLE, ["Average", 1080, 43], ["St. dev", 40, 5]]],
    ["with titles, notes and margins", framed(null)],
    ["where blanks arrive as 0", framed(0)],
    ["with the dates beside each series", TABLE.map(([date, ash, birch]) => [date, ash, date, birch])],
    ["with decimal commas", TABLE.map((row) => row.map((cell) => String(cell).replace(".", ",")))],
    ["with thousands separators", TABLE.map((row) => row.with(1, row[1].toLocaleString("en-US")))],
    ["on its side", transpose(TABLE)],
    ["on its side without dates", transpose(TABLE).slice(1)],
  ])("gives the same returns %s", (_, rows) => expect(plain(read(rows))).toEqual(RETURNS));

  it("keeps its labels and the dates on which returns end", () => {
    for (const rows of [framed(0), transpose(TABLE), [HEADER, [null, "USD", "EUR"], ...ROWS]]) {
      expect(read(rows)).toMatchObject({
        labels: ["Ash", "Birch"],
        labelled: true,
        dates: ROWS.slice(1).map(([day]) => day),
      });
    }
  });

  it("turns the sign of spreads, so that widening is the lower tail", () =>
    expect(plain(read(TABLE, "data=spreads"))).toEqual(RETURNS.map((values) => values.map((x) => -x))));

  it.each([null, "", 0, "n/a", "#N/A N/A", "-"])("leaves out a row of prices with the gap %j", (gap) =>
    expect(plain(read(withCell(gap)))).toEqual(plain(read(TABLE.toSpliced(5, 1)))),
  );

  it("keeps returns of 0", () => {
    const rows = [
      ["Ash", "Birch"],
      [0, 0],
      [0.1, 0],
      [0, 0],
      [-0.1, 0.2],
    ];
    expect(plain(read(rows, ""))[1]).toEqual([0, 0, 0, 0.2]);
  });

  it("asks what to do with weekends that repeat Friday's quotes", () => {
    // The first day is a Friday.
    const isWeekend = (i) => i % 7 === 1 || i % 7 === 2;
    const filled = ROWS.map(([day], i) => ROWS[isWeekend(i) ? i - (i % 7) : i].with(0, day));
    expect(() => read(filled)).toThrow(/5 weekend rows.*stale=drop/);
    expect(read(filled, "data=prices; stale=drop")).toEqual({
      ...read(ROWS.filter((_, i) => !isWeekend(i))),
      dropped: 5,
    });
    expect(read(filled, "data=prices; stale=keep").dates).toHaveLength(15);
  });

  it("orders dates without guessing, where day and month give the same order", () => {
    const rows = dated((day) => `1/${day}/2024`).filter((_, i) => i === 0 || i > 4);
    expect(plain(read(rows))).toEqual(RETURNS.map((values) => values.slice(0, 11)));
    expect(() => read([...rows, ["2/1/2024", 1, 1]])).toThrow(/ambiguous/);
  });

  it.each([
    [TABLE, "", /Ash looks like levels.*data=prices/],
    [withCell(0).map((row) => [row[2], row[1]]), "", /Birch looks like levels/],
    [withCell("call desk"), "data=prices", /row 6, Birch: found "call desk"/],
    [withCell({ error: "#REF!" }), "data=prices", /row 6, Birch.*#REF!/],
    [withCell(-3), "data=spreads", /row 6, Birch.*above 0/],
    [TABLE.with(1, [FIRST_DAY, "oops", 50]), "data=prices", /row 2, Ash: found "oops"/],
    [TABLE.with(5, TABLE[5].with(0, "soon")), "data=prices", /row 6: found "soon"/],
    [TABLE, "data=uniform", /between 0 and 1/],
    [[...TABLE, ROWS[3]], "data=prices", /twice.*pivot/],
    [TABLE.with(0, ["Date", "Ash", "ash"]), "data=prices", /two series are called ash/],
    [TABLE.map((row, i) => [...row, i ? null : "Elm"]), "data=prices", /Elm has 16 gaps/],
    [TABLE.map((row, i) => [...row, i ? "Access denied" : "Elm"]), "data=prices", /Elm.*text/],
    [
      TABLE.map(([date, ash, birch], i) => [date, i > 6 ? date + 1 : date, ash, birch]),
      "data=prices",
      /row 8: column 1 and column 2 hold different dates/,
    ],
    [TABLE.map((row, i) => [...row, i ? 80 : "Elm", i ? 95 : "Fir"]), "data=spreads", /Elm, Fir are constant/],
    [[HEADER], "", /no numbers/],
    [[Array(501).fill(0.1), Array(501).fill(0.2)], "", /limit is 500/],
  ])("is refused with its cause (%#)", (rows, options, message) => expect(() => read(rows, options)).toThrow(message));

  it("does not take returns or uniforms for levels", () => {
    for (let seed = 1; seed <= 100; seed++) {
      expect(read(factorRows({ rows: 12, loadings: [0.9, 0.5], seed }), "").series).toHaveLength(2);
    }
  });
});

describe("arbitrary cells", () => {
  const cell = fc.oneof(
    fc.constantFrom(null, 0, "Date", "Ash", "n/a", "2024-03-01", "3/4/2024", 45352, true, NaN),
    fc.double(),
  );
  const returns = factorRows({ rows: 12, loadings: [0.7, 0.6, 0.5] });
  const edits = fc.array(fc.tuple(fc.nat(11), fc.nat(2), cell), { maxLength: 4 });
  const edited = edits.map((all) => all.reduce((rows, [i, j, value]) => rows.with(i, rows[i].with(j, value)), returns));
  const range = fc.oneof(edited, fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 }));
  const formula = fc.constantFrom(
    ["COPULA.FIT", "auto"],
    ["COPULA.FIT", "t", "method=ifm"],
    ["COPULA.FIT", "t", "structure=factor; method=kendall"],
    ["COPULA.TAU", "measure=pearson"],
    ["COPULA.DENSITY", 0.3],
    ["COPULA.NEAREST"],
  );

  it("give finite numbers or one of our own messages", () =>
    fc.assert(
      fc.asyncProperty(range, formula, (rows, [name, ...rest]) =>
        call(name, rows, ...rest).then(
          (spill) => spill.flat().every((value) => typeof value !== "number" || Number.isFinite(value)),
          (error) => expect(error.message).not.toMatch(/internal|undefined|NaN/i) && true,
        ),
      ),
      { numRuns: 300 },
    ));
});
