import { describe, expect, it, vi } from "vitest";
import { FAMILIES, familyOf } from "../../src/engine/copulas/families";
import { findAgain, readSelectedCopula } from "../../src/taskpane/copula/block";
import { firstPair, inFamily, listOf, readDraft, typicalDraft } from "../../src/taskpane/copula/draft";
import { SLIDER_STEPS, sliderScale } from "../../src/taskpane/copula/slider-scale";
import { writeList } from "../../src/taskpane/copula/write-list";
import { toRange } from "../../src/cells/cell";
import { at, memoryWorkbook } from "./memory-workbook.js";

const CLAYTON = { family: "clayton", parameters: { theta: 2 }, survival: false };
const MATRIX = {
  family: "t",
  parameters: { nu: 5 },
  survival: false,
  labels: ["A", "B", "C"],
  matrix: [
    [1, 0.5, 0.2],
    [0.5, 1, 0.3],
    [0.2, 0.3, 1],
  ],
};
const choosable = FAMILIES.filter(({ structure }) => structure !== "states");
const never = () => expect.unreachable("Nothing was in the way.");

describe("a draft", () => {
  it.each(choosable)("of $name is written as a list that reads back the same", (family) => {
    const draft = typicalDraft(family);
    expect(readDraft(toRange(listOf(draft)))).toEqual(draft);
  });

  it("is written so that its parameter can be changed in the cell", () => {
    const edited = listOf(CLAYTON).map(([key, value]) => [key, key === "theta" ? 3 : value]);
    expect(readDraft(toRange(edited)).parameters).toEqual({ theta: 3 });
  });

  it("keeps Kendall's tau in another family", () => {
    // Clayton's tau is θ/(θ + 2) = 1/2, and Gumbel's is 1 − 1/θ.
    expect(inFamily(CLAYTON, familyOf("gumbel")).parameters).toEqual({ theta: 2 });
  });

  it("keeps its matrix between Gaussian and t, and shows its first pair", () => {
    expect(inFamily(MATRIX, familyOf("gaussian"))).toEqual({ ...MATRIX, family: "gaussian", parameters: {} });
    expect(firstPair(MATRIX)).toMatchObject({ parameters: { nu: 5, rho: 0.5 }, labels: ["A", "B"] });
  });
});

describe("a slider", () => {
  it.each(choosable)("of $name rises through allowed values, and stays where it is put", (family) => {
    for (const rule of family.parameters) {
      const { valueAt, positionOf } = sliderScale(family, rule);
      for (let position = 1; position <= SLIDER_STEPS; position++) {
        expect(rule.allows(valueAt(position))).toBe(true);
        expect(valueAt(position)).toBeGreaterThan(valueAt(position - 1));
        expect(positionOf(valueAt(position))).toBe(position);
      }
    }
  });
});

describe("writing a list", () => {
  it("fills blank cells and names them without asking", async () => {
    const workbook = memoryWorkbook();
    await writeList(workbook, listOf(CLAYTON), { place: at("B2"), name: "Mine" }, never);
    expect(workbook.entries("B2:C7")).toEqual(listOf(CLAYTON));
    expect(await workbook.definedNames()).toEqual([{ name: "Mine", area: at("B2:C7") }]);
  });

  it("asks before overwriting, and changes nothing if refused", async () => {
    const workbook = memoryWorkbook({ C7: [[0]] });
    const ask = vi.fn(async () => false);
    expect(await writeList(workbook, listOf(CLAYTON), { place: at("B2"), name: "Mine" }, ask)).toBeUndefined();
    expect(ask).toHaveBeenCalledWith("This overwrites 1 cell in Deal!B2:C7.");
    expect([workbook.entries("B2"), await workbook.definedNames()]).toEqual([[[""]], []]);
  });

  it("asks before taking a name that is in use", async () => {
    const workbook = memoryWorkbook();
    await workbook.defineName("Mine", at("H1:I6"));
    const ask = vi.fn(async () => false);
    await writeList(workbook, listOf(CLAYTON), { place: at("B2"), name: "MINE" }, ask);
    expect(ask.mock.calls[0][0]).toMatch(/The name Mine is in use/);
  });

  it.each(["CDO2", "my copula", "R1C1", "=A1"])("refuses the name %s", async (name) => {
    const writing = writeList(memoryWorkbook(), listOf(CLAYTON), { place: at("B2"), name }, never);
    await expect(writing).rejects.toThrow(/cannot be a defined name/);
  });
});

describe("editing a list", () => {
  const update = (workbook, block, ask) =>
    writeList(workbook, listOf(CLAYTON), { place: block.area, name: "", replaces: block }, ask);

  it("finds it from any of its cells, among titles and other tables", async () => {
    const blocks = { B1: [["Copula"]], A2: [["x"], ["y"]], B2: listOf(MATRIX) };
    const { draft, block } = await readSelectedCopula(memoryWorkbook(blocks, "D9"));
    expect(draft).toEqual(MATRIX);
    expect(block.area).toEqual(at("B2:E11"));
  });

  it("replaces it without asking, and clears what is left of it", async () => {
    const workbook = memoryWorkbook({ B2: listOf(MATRIX) }, "B2");
    await update(workbook, (await readSelectedCopula(workbook)).block, never);
    expect(
      workbook
        .entries("B2:E11")
        .flat()
        .filter((entry) => entry !== ""),
    ).toEqual(
      listOf(CLAYTON)
        .flat()
        .filter((entry) => entry !== ""),
    );
  });

  it.each([
    ["a note beside a key", { D3: [["my note"]] }, {}],
    ["a cell changed since it was read", {}, { C5: [[7]] }],
  ])("asks before overwriting %s", async (_, before, after) => {
    const workbook = memoryWorkbook({ B2: listOf(MATRIX), ...before }, "B2");
    const { block } = await readSelectedCopula(workbook);
    for (const [address, entries] of Object.entries(after)) await workbook.write(at(address), entries);
    const ask = vi.fn(async () => false);
    await update(workbook, block, ask);
    expect(ask).toHaveBeenCalledWith("This overwrites 1 cell in Deal!B2:E11.");
  });

  it("says that a formula will give way to values", async () => {
    const workbook = memoryWorkbook({ B2: listOf(MATRIX), C5: [[{ formula: "=A1", value: 5 }]] }, "B2");
    const ask = vi.fn(async () => false);
    await update(workbook, (await readSelectedCopula(workbook)).block, ask);
    expect(ask.mock.calls[0][0]).toMatch(/^This replaces the formula =A1 in Deal!C5 with plain values/);
  });

  it("is found by its name once it has been dragged, and else is not written", async () => {
    const workbook = memoryWorkbook({ H2: listOf(CLAYTON) });
    const block = { area: at("B2:C7"), name: "Mine" };
    await expect(findAgain(workbook, block)).rejects.toThrow("has been moved or deleted");
    await workbook.defineName("Mine", at("H2:I7"));
    expect((await findAgain(workbook, block)).area).toEqual(at("H2:I7"));
  });

  it("says what to select when the cell is blank", async () => {
    await expect(readSelectedCopula(memoryWorkbook())).rejects.toThrow(/Deal!A1 is blank/);
  });
});
