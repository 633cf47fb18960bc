import { LocaleType, LogLevel, Univer } from "@univerjs/core";
import { FEventName, FUniver } from "@univerjs/core/facade";
import { UniverFormulaEnginePlugin } from "@univerjs/engine-formula";
import "@univerjs/engine-formula/facade";
import { UniverSheetsPlugin } from "@univerjs/sheets";
import "@univerjs/sheets/facade";
import { UniverSheetsFormulaPlugin } from "@univerjs/sheets-formula";
import "@univerjs/sheets-formula/facade";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createDesk } from "../../src/functions/desk";
import { createCallLog } from "../../src/taskpane/call-log";
import { readXlsx, xlsxOf } from "../../src/workbook";
import { registerFunctions } from "../../src/workbook/host/register";
import { fixture, mismatches, savedIn } from "./support";

const desk = createDesk();

// The editor, which is left out here, would name this event.
FEventName.extend(
  class {
    get SheetEditEnded() {
      return "SheetEditEnded";
    }
  },
);

/** The playground's Univer, less its screen. */
function open(data) {
  const univer = new Univer({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: {} },
    logLevel: LogLevel.SILENT,
  });
  for (const plugin of [UniverFormulaEnginePlugin, UniverSheetsPlugin, UniverSheetsFormulaPlugin])
    univer.registerPlugin(plugin);
  const api = FUniver.newAPI(univer);
  const spreadsheet = { univer, api, book: api.createWorkbook(data) };
  onTestFinished(() => univer.dispose());
  registerFunctions(spreadsheet, createCallLog(desk));
  api.getFormula().executeCalculation();
  return spreadsheet;
}

const openFile = async (name) => open((await readXlsx(fixture(name))).data);

const until = (check) => vi.waitFor(check, { timeout: 60_000 });

describe("a spill passed on with #", () => {
  it("follows it as it grows, shrinks and is blocked, through other spills and names", async () => {
    const { book } = open({});
    const sheet = book.getActiveSheet();
    book.insertDefinedName("Doubled", `=${sheet.getSheetName()}!$C$1#`);
    sheet
      .getRange("A1:F1")
      .setValues([[3, "=SEQUENCE(A1)", "=B1#*2", "=SUM(C1#)", "=ROWS(Doubled)", "=IF(A1>0,C1#,0)"]]);
    const shows = (address, values) => until(() => expect(sheet.getRange(address).getValues()).toEqual(values));
    await shows("D1:E1", [[12, 3]]);
    sheet.getRange("A1").setValue(5);
    await shows("D1:E1", [[30, 5]]);
    await shows("F4:F5", [[8], [10]]);
    sheet.getRange("A1").setValue(1);
    await shows("D1:E1", [[2, 1]]);
    sheet.getRange("A1:B2").setValues([
      [4, "=SEQUENCE(A1)"],
      [null, "x"],
    ]);
    await shows("D1", [["#SPILL!"]]);
  });
});

describe("a workbook that is opened and downloaded", () => {
  it("has Excel's form of each formula, and the values that the sheet showed", async () => {
    const spreadsheet = await openFile("xlsxwriter.xlsx");
    const spreads = (await desk.call("BASKET.SPREAD", [80, 120, 95], "all", 5, 0.03, 0.3)).flat();
    const sheet = spreadsheet.book.getSheetByName("The deal");
    await until(() => expect(sheet.getRange("D3").getValue()).toBeCloseTo(spreads[0] + spreads[1] + spreads[2], 9));

    const saved = await savedIn(await xlsxOf(spreadsheet));
    expect(["B3", "B4", "B5"].map((cell) => saved.value(`The deal!${cell}`))).toEqual(spreads);
    expect(saved.formula("The deal!B3")).toMatchObject({
      text: '_xldudf_BASKET_SPREAD(Market!$A$5:$B$8,_xlfn.ANCHORARRAY(A3),"5Y",Rate,0.3)',
      kind: "dynamic",
      area: { rows: 3, columns: 1 },
    });
    expect(saved.formula("The deal!D4")).toMatchObject({ text: "Shocked*2", kind: "plain" });
    expect([saved.value("The deal!D4"), saved.value("The deal!D6")]).toEqual([0.08, 160]);
    expect(["D1", "D2", "D3"].map((cell) => saved.value(`Market!${cell}`))).toEqual(["=1+1", "007", "#N/A"]);
    expect(saved.formula("Market!D1")).toBeUndefined();
  });

  it("has LibreOffice's values for Excel's own formulas", async () => {
    const spreadsheet = await openFile("formulas.xlsx");
    await spreadsheet.api.getFormula().onCalculationResultApplied();
    const found = await mismatches(await xlsxOf(spreadsheet));
    // A sheet has fewer rows than Excel's, which shows only where a whole column's blanks are counted.
    expect(found.map((line) => line.split(" gives")[0])).toEqual(['COUNTIF(Data!D:D,"<>Bank")', "ROWS(Data!A:A)"]);
  });
});
