import esbuild from "esbuild";
import { describe, expect, it } from "vitest";
import { eventually } from "./support/checks.js";
import { useSite } from "./support/site.js";

const site = useSite();
const AREA = { sheet: "My deal", row: 1, column: 2, rows: 2, columns: 3 };
const { outputFiles } = await esbuild.build({
  entryPoints: ["src/excel/workbook.ts"],
  bundle: true,
  globalName: "adapter",
  footer: { js: "window.workbook = adapter.excelWorkbook(); undefined" },
  write: false,
});

/** A workbook whose sheet is `My deal`, and the pane's adapter for it, running in the add-in's page. */
async function open(settings) {
  const excel = await site.openExcel(settings);
  excel.renameSheet("Sheet1", AREA.sheet);
  await excel.page.evaluate(outputFiles[0].text);
  const remote =
    (method) =>
    (...args) =>
      excel.page.evaluate(([method, args]) => window.workbook[method](...args), [method, args]);
  return { excel, adapter: new Proxy({}, { get: (_, method) => remote(method) }) };
}

describe("the pane's adapter for Excel", () => {
  it("gives the selection, the region around a cell and each sheet's used area", async () => {
    const { excel, adapter } = await open();
    excel.paste("C2", [
      [1, 2, null],
      [null, null, 3],
    ]);
    excel.type("H9", "far");
    excel.select("C2:E3");
    expect(await adapter.selection()).toEqual(AREA);
    expect(await adapter.regionAround(AREA)).toEqual(AREA);
    expect(await adapter.usedAreas()).toEqual([{ ...AREA, rows: 8, columns: 6 }]);
  });

  it("tells errors, blanks and formulas from text that looks like them", async () => {
    const { excel, adapter } = await open();
    excel.paste("C2", [
      ["=60*2", null, "=NA()"],
      ["'#N/A", "'=A1", true],
    ]);
    expect(await adapter.read(AREA)).toEqual({
      values: [
        [120, null, { error: "#N/A" }],
        ["#N/A", "=A1", true],
      ],
      formulas: [
        ["=60*2", "", "=NA()"],
        ["", "", ""],
      ],
    });
  });

  it("writes text as text, and only a formula as a formula", async () => {
    const { excel, adapter } = await open();
    await adapter.write(AREA, [["=1+1", "+2", "3-7", "", 0.3, false, { formula: "=G2*2" }]]);
    expect(excel.values("C2:I2")).toEqual([["=1+1", "+2", "3-7", null, 0.3, false, 0.6]]);
  });

  it("adds a name, moves one that exists, and lists them with an area for those that have one", async () => {
    const { excel, adapter } = await open();
    excel.defineName("Rate", "=0.03");
    excel.defineName("Old", "='My deal'!$A$1");
    await adapter.defineName("New", AREA);
    await adapter.defineName("Old", AREA);
    expect(await adapter.definedNames()).toEqual([
      { name: "Rate", area: undefined },
      { name: "Old", area: AREA },
      { name: "New", area: AREA },
    ]);
  });

  it("adds a sheet with its widths in points and its looks", async () => {
    const { excel, adapter } = await open();
    const look = { bold: true, fill: "#e3eef9", numberFormat: "0%" };
    await adapter.addSheet("Second", [100], [[{ ...AREA, sheet: "Second" }, look]]);
    expect(excel.format("Second!A1")).toEqual({ ColumnWidth: 75 });
    expect(excel.format("Second!E3")).toEqual({ Bold: true, Fill: "#e3eef9", NumberFormat: "0%" });
  });

  it("copies a sheet with values in place of its formulas", async () => {
    const { excel, adapter } = await open();
    excel.paste("C2", [[2, "=C2*{1,2}"]]);
    await adapter.copyAsValues([{ used: AREA, name: "Frozen" }]);
    excel.type("C2", 3);
    expect(excel.values("Frozen!C2:E2")).toEqual([[2, 2, 4]]);
    expect(excel.formulas("Frozen!C2:E2")).toEqual([["", "", ""]]);
  });

  it("activates the sheet of what it selects, and recalculates one cell", async () => {
    const { excel, adapter } = await open();
    excel.type("C2", "=BASKET.SPREAD({80;120}, 1, 5, 0.03, 0.3)");
    excel.type("C3", "=BASKET.SPREAD({80;120}, 2, 5, 0.03, 0.3)");
    await excel.settled();
    excel.newSheet("Other");
    await adapter.select(AREA);
    await adapter.recalculate(AREA);
    expect(await adapter.selection()).toEqual(AREA);
    expect(excel.calls.map(({ address }) => address.split("!")[1])).toEqual(["C2", "C3", "C2"]);
  });

  it("reports selections, edits and a change of sheet until the listener unsubscribes", async () => {
    const { excel, adapter } = await open();
    await excel.page.evaluate(() => {
      window.heard = [0, 0];
      window.stop = window.workbook.subscribe(() => window.heard[0]++);
      window.workbook.subscribe(() => window.heard[1]++);
    });
    const heard = () => excel.page.evaluate(() => window.heard);
    await eventually(() => excel.batches.flat()).toContain("_RegisterDataChangedEvent");
    await adapter.selection();
    excel.select("B2");
    excel.type("B2", 1);
    excel.newSheet("Other");
    await eventually(heard).toEqual([3, 3]);
    await excel.page.evaluate(() => window.stop());
    excel.select("B3");
    await eventually(heard).toEqual([3, 4]);
  });
});
