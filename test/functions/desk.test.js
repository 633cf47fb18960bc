import { describe, expect, it } from "vitest";
import { DeskError } from "../../src/engine/errors";
import { createDesk } from "../../src/functions/desk";

const seed = { key: "seed", read: Number };
const ECHO = {
  name: "COPULA.ECHO",
  parameters: [{ name: "data" }, { name: "family", optional: true }],
  options: [seed],
  evaluate: async ([, family], options) => [[family[0][0] ?? "no family", options.get(seed) ?? "no seed"]],
};
const { call } = createDesk(undefined, [ECHO, { ...ECHO, name: "BASKET.SPREAD" }]);
const spilling = (spill) => createDesk(undefined, [{ ...ECHO, evaluate: async () => spill }]).call(ECHO.name, 1);

describe("a function's name", () => {
  it("may be in any case", async () => {
    expect(await call("copula.Echo", 1)).toEqual([["no family", "no seed"]]);
  });

  it("is suggested when it is mistyped", async () => {
    await expect(call("BASKET_SPRED")).rejects.toThrow('no function "BASKET_SPRED". Did you mean BASKET.SPREAD?');
    await expect(call(undefined)).rejects.toThrow(DeskError);
  });
});

describe("arguments", () => {
  it.each([[[]], [[null, "t"]], [[[[""], [null]]]], [[[]]]])("name the one that is missing from %j", async (args) => {
    await expect(call(ECHO.name, ...args)).rejects.toThrow(
      "data: missing or blank. Write COPULA.ECHO(data, [family], [options]).",
    );
  });

  it("are counted when there are too many, but not for blanks at the end", async () => {
    await expect(call(ECHO.name, 1, "t", "seed=1", "paths=2")).rejects.toThrow(/4 arguments.*at most 3/);
    expect(await call(ECHO.name, 1, "t", "seed=1", null, undefined)).toEqual([["t", 1]]);
  });

  it.each([
    [["seed=3"], ["no family", 3]],
    [
      [" Seed = 3", null],
      ["no family", 3],
    ],
    [[[["Seed", 3]]], ["no family", 3]],
    [
      [null, "seed=3"],
      ["no family", 3],
    ],
    [["t(nu=4)"], ["t(nu=4)", "no seed"]],
    [[[["Family", "t"]]], ["Family", "no seed"]],
    [
      ["seed=3", "seed=4"],
      ["seed=3", 4],
    ],
  ])("%j after the data give the family and seed %j", async (args, row) => {
    expect(await call(ECHO.name, 1, ...args)).toEqual([row]);
  });

  it("are taken as options even with a mistyped key", async () => {
    await expect(call(ECHO.name, 1, "sead=3")).rejects.toThrow(/Did you mean seed/);
  });

  it("are read cell by cell however large, and may be changed once the call is made", async () => {
    const table = Array.from({ length: 30_000 }, (_, row) => [row, "x"]);
    table.splice(20_000, 3, [NaN, " "], [new Date(0), undefined], [7]);
    const evaluate = async ([data]) => [[JSON.stringify(data.slice(19_999, 20_003))]];
    const result = createDesk(undefined, [{ ...ECHO, evaluate }]).call(ECHO.name, table);
    table[19_999][0] = "changed";
    expect(JSON.parse(await result)).toEqual([
      [19_999, "x"],
      [{ error: "#NUM!" }, null],
      ["1970-01-01", null],
      [7, null],
    ]);
  });

  it("are refused by name when too large, before they are copied", async () => {
    const huge = Array(1_000_000).fill(Array(16_384));
    await expect(call(ECHO.name, huge)).rejects.toThrow(/^data: .*16,384,000,000 cells.*limit/);
    await expect(call(ECHO.name, huge.with(0, [1]))).rejects.toThrow(/^data: .*16,384,000,000 cells.*limit/);
  });
});

describe("a result", () => {
  it.each([
    [[[1, NaN]], "row 1, column 2 of the result is NaN"],
    [[[1], [Infinity]], "row 2, column 1 of the result is Infinity"],
    [[[null]], "is null"],
    [[Array(1)], "is undefined"],
    [[[1, 2], [3]], "row 2 of the result is not 2 cells wide"],
    [[], "empty"],
  ])("such as %j is an internal error, not a zero in the cell", async (spill, message) => {
    const error = await spilling(spill).catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(DeskError);
    expect(error.message).toMatch(/^Internal error in COPULA.ECHO: /);
    expect(error.message).toContain(message);
  });

  it("has at most 200,000 cells", async () => {
    const rows = (count) => Array(count).fill([1, "two"]);
    expect(await spilling(rows(100_000))).toHaveLength(100_000);
    await expect(spilling(rows(100_001))).rejects.toThrow(/limit is 200,000 cells/);
  });
});
