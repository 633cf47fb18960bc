import { describe, expect, it } from "vitest";
import { NAMES } from "../../src/cells/reading/portfolio";
import { CATALOGUE } from "../../src/functions/catalogue";
import { isStreaming } from "../../src/functions/declaration";
import { createDesk, findFunction } from "../../src/functions/desk";
import { readCall } from "../../src/functions/open-desk";
import { call } from "../support/call.js";

const POOL = [
  ["Name", "CDS 1Y", "5Y (%)", "Recovery", "Loading", "Sector"],
  ["Aster", 30, 0.8, 40, 0.5, "Energy"],
  ["Dune", 45, 1.5, 25, 0.6, "Retail"],
];
const shown = (copula, options = "", pool = POOL) =>
  call("BASKET.SPREAD", pool, 1, "5Y", "3%", copula, `${options}; show=inputs`);
const valueAt = (spill, ...keys) => spill.find((row) => keys.every((key, i) => row[i] === key))?.[3];
const passedOver = (spill) => spill.filter((row) => row[2] === "Passed over").map((row) => row[3]);

describe("show=inputs", () => {
  it.each(CATALOGUE.filter((declared) => !isStreaming(declared)))("serves $name", async (declared) => {
    const { name, parameters, example } = declared;
    const args = parameters.map((_, place) => example[place]);
    const spill = await call(name, ...args, `${example[parameters.length] ?? ""}; show=inputs`);
    expect(spill[0]).toEqual(["Argument", "Name", "Item", "Value", "Unit", "Note"]);
    expect(spill.map((row) => row[2])).not.toContain("Error");
    const given = parameters.filter((_, place) => args[place] !== undefined).map((parameter) => parameter.name);
    expect(spill.map(([argument]) => argument)).toEqual(expect.arrayContaining(given));
  });

  it("gives each name's values in the usual units", async () => {
    const spill = await shown("gaussian");
    expect(spill.filter((row) => row[1] === "Dune").map((row) => row.slice(2, 5))).toEqual([
      ["Spread 1Y", 45, "bp"],
      ["Spread 5Y", 150, "bp"],
      ["Recovery", 0.25, ""],
      ["Notional", 1, ""],
      ["Loading", 0.6, ""],
    ]);
    expect(valueAt(spill, "portfolio", "", "Tenors")).toBe("1Y, 5Y");
    expect(valueAt(spill, "rate", "", "Flat rate")).toBe(0.03);
    expect(passedOver(spill)).toEqual(["Sector"]);
  });

  it("lists the columns and options that have no part in the result", async () => {
    const spill = await shown(0.3, "recovery=0.3; quote_coupon=100");
    expect(passedOver(spill)).toEqual(["Sector", "Loading", "recovery=0.3", "quote_coupon=100"]);
    expect(spill.flat().filter((cell) => cell === "Loading")).toHaveLength(1);
    expect(passedOver(await shown(0.3, "recovery=0.3", [[80], [120]]))).toEqual([]);
  });

  it("gives the factor that index= puts on the hazards", async () => {
    const [[, [plain]], [, [scaled]]] = await Promise.all(
      ["", "index=150"].map((index) => call("CDS.CURVE", 100, 0.03, `columns=Hazard 5Y; ${index}`)),
    );
    const spill = await shown(0.3, "index=150", 100);
    expect(valueAt(spill, "options", "", "Index factor")).toBeCloseTo(scaled / plain, 12);
    expect(spill.flat().join()).toContain("CDS.INDEX");
  });

  it("starts no task", async () => {
    const task = { steps: () => expect.unreachable(), cost: () => expect.unreachable() };
    const slow = { name: "SLOW", parameters: [{ name: "x" }], options: [], evaluate: (_, __, job) => job.run(task) };
    const spill = await createDesk(undefined, [slow]).call("SLOW", 7, "show=inputs");
    expect(spill[1]).toEqual(["x", "", "As written", 7, "", ""]);
  });

  it("is an error where a table cannot be read, and lists a later fault", async () => {
    await expect(shown(0.3, "", [["Name", "Sprad"]])).rejects.toThrow(/^portfolio/);
    const inverted = [
      ["1Y", "5Y"],
      [5000, 50],
    ];
    const spill = await call("CDS.CURVE", inverted, 0.03, "show=inputs");
    expect(spill[1][2]).toBe("Error");
    expect(valueAt(spill, "portfolio", "Name 1", "Spread 1Y")).toBe(5000);
  });

  it("fits in a result for the longest portfolio", async () => {
    const book = [["PD"], ...Array(20_000).fill([0.01])];
    const spill = await call("RISK.CREDIT", book, 1, 0.3, "show=inputs");
    const rows = spill.filter(([argument, name]) => argument === "portfolio" && name !== "").length;
    expect(rows + valueAt(spill, "portfolio", "", "Not shown")).toBe(60_000);
  });

  it("comes from a typed value, which keeps what was read before a fault", async () => {
    const reading = await readCall(findFunction("BASKET.SPREAD"), [POOL, 3, 5, 0.03, 0.3]);
    expect(reading.find(NAMES).names.map(({ label }) => label)).toEqual(["Aster", "Dune"]);
    expect(reading.fault.message).toMatch(/^rank/);
  });
});

it("shows each name's sector where the copula uses it", async () => {
  const spill = await shown("sector(within=0.3, across=0.1)");
  expect(valueAt(spill, "portfolio", "Dune", "Sector")).toBe("Retail");
  expect(passedOver(spill)).toEqual(["Loading"]);
});
