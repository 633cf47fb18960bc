import { describe, expect, it } from "vitest";
import { toRange } from "../../../src/cells/cell";
import { defineTable } from "../../../src/cells/table/layout";
import { readFullColumn } from "../../../src/cells/table/numbers";
import { noTable, readTable, requireColumn } from "../../../src/cells/table/read";

const ATTACH = { title: "Attach", synonyms: ["Attachment"], role: "essential" };
const SPREAD = { title: "Spread", role: "essential" };
const UPFRONT = { title: "Upfront" };
const QUOTES = defineTable("quotes", [ATTACH, SPREAD, UPFRONT]);

const read = (rows) => readTable(toRange(rows), QUOTES);

describe("a table of any layout", () => {
  it.each([
    [
      [
        ["Attach", "Spread"],
        [0, 500],
        [0.03, 120],
      ],
    ],
    [[["Tranches"], [], ["SPREAD", "Attachment point"], ["bp", "%"], [500, 0], [], [120, 3], ["Source: the desk"]]],
    [
      [
        ["Attach", 0, "3%"],
        ["Spread", 500, "1.2%"],
      ],
    ],
  ])("is read from %j", (rows) => {
    const table = read(rows);
    expect(readFullColumn(table, requireColumn(table, ATTACH))).toEqual([0, 0.03]);
    expect(readFullColumn(table, requireColumn(table, SPREAD), "bp")).toEqual([0.05, 0.012]);
  });

  it("is undefined without headers, so that its reader may try another form", () => {
    expect(read([[0, 500]])).toBeUndefined();
    expect(noTable([[0, 500]], QUOTES, "Attach, Spread").message).toMatch(/^quotes: .*Attach, Spread\.$/);
  });

  it("names a missing column, a near miss and a missing value", () => {
    const table = read([
      ["Attach", "Upfront"],
      [0, 0.3],
      [0.03, "n/a"],
    ]);
    expect(() => requireColumn(table, SPREAD)).toThrow(/^quotes: there is no Spread column/);
    expect(() => readFullColumn(table, requireColumn(table, UPFRONT))).toThrow(/^quotes, row 2, Upfront: found "n\/a"/);
    expect(() =>
      read([
        ["Attach", "Upfornt"],
        [0, 0.3],
      ]),
    ).toThrow(/Did you mean Upfront/);
  });
});
