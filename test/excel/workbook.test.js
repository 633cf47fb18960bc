import { OfficeMockObject } from "office-addin-mock";
import { afterEach, describe, expect, it, vi } from "vitest";
import { excelWorkbook } from "../../src/excel/workbook";

const POSITION = { rowIndex: 1, columnIndex: 2, rowCount: 2, columnCount: 3 };
const AREA = { sheet: "My deal", row: 1, column: 2, rows: 2, columns: 3 };

/** Microsoft's mock gives no value for a property that is read before it is loaded and synchronised. */
function mockExcel({ range = {}, names = [] } = {}) {
  const mocks = [];
  const mock = (object) => mocks[mocks.push(new OfficeMockObject(object, "excel")) - 1];
  // The mock cannot load properties of a collection's items, so here a collection loads them itself.
  const collection = (items, members) => ({
    ...members,
    load(paths) {
      for (const item of items) item.load(paths.replaceAll("items/", ""));
      return { items };
    },
  });
  const event = () => ({ add: vi.fn() });

  const cells = mock({
    ...POSITION,
    worksheet: { name: AREA.sheet },
    format: { font: { bold: false }, fill: { color: "" } },
    select: vi.fn(),
    calculate: vi.fn(),
    copyFrom: vi.fn(),
    getSurroundingRegion: () => cells,
    ...range,
  });
  const copy = {};
  const sheet = mock({
    name: AREA.sheet,
    activate: vi.fn(),
    copy: vi.fn(() => copy),
    getRangeByIndexes: vi.fn(() => cells),
    getUsedRange: () => cells,
  });
  const items = names.map((name) => mock({ ...name, isNullObject: false }));
  const workbook = {
    onSelectionChanged: event(),
    getSelectedRange: () => cells,
    worksheets: collection([sheet], {
      getItem: vi.fn(() => sheet),
      add: vi.fn(() => sheet),
      onActivated: event(),
      onChanged: event(),
    }),
    names: collection(items, {
      add: vi.fn(),
      getItemOrNullObject: (name) => items[names.findIndex((one) => one.name === name)] ?? mock({ isNullObject: true }),
    }),
  };
  const context = { workbook, sync: () => Promise.all(mocks.map((one) => one.sync())) };
  vi.stubGlobal("Excel", { run: (_, batch) => batch(context) });
  return { adapter: excelWorkbook(), workbook, sheet, cells, items, copy };
}

afterEach(() => vi.unstubAllGlobals());

describe("the Excel adapter", () => {
  it("gives the selection, the region around a cell and each sheet's used area", async () => {
    expect(await mockExcel().adapter.selection()).toEqual(AREA);
    expect(await mockExcel().adapter.regionAround(AREA)).toEqual(AREA);
    expect(await mockExcel().adapter.usedAreas()).toEqual([AREA]);
  });

  it("tells errors, blanks and formulas from text that looks like them", async () => {
    const range = {
      values: [
        [120, "", "#N/A"],
        ["#N/A", "=A1", true],
      ],
      valueTypes: [
        ["Double", "Empty", "Error"],
        ["String", "String", "Boolean"],
      ],
      formulas: [
        ["=60*2", "", "=NA()"],
        ["#N/A", "=A1", true],
      ],
    };
    const { adapter, sheet } = mockExcel({ range });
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
    expect(sheet.getRangeByIndexes).toHaveBeenCalledWith(1, 2, 2, 3);
  });

  it("writes text as text, and only a formula as a formula", async () => {
    const { adapter, cells, sheet } = mockExcel();
    await adapter.write(AREA, [["=1+1", "+2", "3-7", "", 0.3, false, { formula: "=A1" }]]);
    expect(cells.formulas).toEqual([["'=1+1", "'+2", "'3-7", "", 0.3, false, "=A1"]]);
    expect(sheet.getRangeByIndexes).toHaveBeenCalledWith(1, 2, 1, 7);
  });

  it("lists defined names, with an area for those that have one", async () => {
    const names = [
      { name: "Copula", formula: "='My deal'!$C$2:$E$3" },
      { name: "Rate", formula: "=0.03" },
    ];
    expect(await mockExcel({ names }).adapter.definedNames()).toEqual([
      { name: "Copula", area: AREA },
      { name: "Rate", area: undefined },
    ]);
  });

  it("adds a new name and moves one that exists", async () => {
    const { adapter, workbook, items } = mockExcel({ names: [{ name: "Old", formula: "=Sheet1!$A$1" }] });
    await adapter.defineName("New", AREA);
    await adapter.defineName("Old", AREA);
    expect(workbook.names.add.mock.calls).toEqual([["New", "='My deal'!$C$2:$E$3"]]);
    expect(items[0].formula).toBe("='My deal'!$C$2:$E$3");
  });

  it("adds a sheet with its widths in points and its looks", async () => {
    const { adapter, workbook, cells } = mockExcel();
    await adapter.addSheet("My deal", [100], [[AREA, { bold: true, fill: "#e3eef9", numberFormat: "0%" }]]);
    expect(workbook.worksheets.add).toHaveBeenCalledWith("My deal");
    expect([cells.format.columnWidth, cells.format.font.bold, cells.format.fill.color]).toEqual([75, true, "#e3eef9"]);
    expect(cells.numberFormat).toEqual(Array(2).fill(["0%", "0%", "0%"]));
  });

  it("copies a sheet and pastes the original's values over the copy", async () => {
    const { adapter, workbook, cells, copy } = mockExcel();
    await adapter.copyAsValues(AREA, "Frozen");
    expect(copy.name).toBe("Frozen");
    expect(workbook.worksheets.getItem.mock.calls.flat()).toEqual(["My deal", "Frozen", "My deal"]);
    expect(cells.copyFrom).toHaveBeenCalledWith(cells, "Values");
  });

  it("activates the sheet of what it selects, and recalculates one cell", async () => {
    const { adapter, sheet, cells } = mockExcel();
    await adapter.select(AREA);
    await adapter.recalculate(AREA);
    for (const request of [sheet.activate, cells.select, cells.calculate]) expect(request).toHaveBeenCalledOnce();
    expect(sheet.getRangeByIndexes).toHaveBeenLastCalledWith(1, 2, 1, 1);
  });

  it("reports selections and edits until the listener unsubscribes", async () => {
    const { adapter, workbook } = mockExcel();
    const fire = (event) => event.add.mock.calls[0][0]();
    const listener = vi.fn();
    const unsubscribe = adapter.subscribe(listener);
    await fire(workbook.onSelectionChanged);
    await fire(workbook.worksheets.onChanged);
    unsubscribe();
    await fire(workbook.onSelectionChanged);
    expect(listener).toHaveBeenCalledTimes(2);
  });
});
