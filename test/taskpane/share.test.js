import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { version } from "../../package.json";
import { createDesk } from "../../src/functions/desk";
import { createCallLog } from "../../src/taskpane/call-log";
import { freezeCopy } from "../../src/taskpane/share/freeze";
import { repairFormulas } from "../../src/taskpane/share/repair";
import { at, memoryWorkbook } from "./memory-workbook.js";

const TIME = new Date("2024-03-20T09:30:00Z");
const PRICE = { formula: "=CDS.PRICE(A1, 5, 0.03)", value: 120 };
const unknown = (formula) => ({ formula, value: { error: "#NAME?" } });

const WAITING = { signal: new AbortController().signal, report() {} };
const hostOf = (workbook, desk = createDesk()) => ({ workbook, desk, calls: createCallLog(desk) });

async function freeze(workbook) {
  const [{ added }] = await Promise.all([freezeCopy(hostOf(workbook), WAITING), vi.advanceTimersByTimeAsync(5000)]);
  return added;
}

describe("freezing a copy", () => {
  beforeEach(() => vi.useFakeTimers({ now: TIME, toFake: ["Date", "performance", "setTimeout"] }));
  afterEach(() => vi.useRealTimers());

  it("adds plain values, and notes the formulas as text with the version and the time", async () => {
    const workbook = memoryWorkbook({ A1: [[120, PRICE, { formula: "=B1*2", value: 240 }]] });
    expect(await freeze(workbook)).toEqual(["Deal (frozen)", "Frozen notes"]);
    expect(workbook.entries("'Deal (frozen)'!A1:C1")).toEqual([[120, 120, 240]]);
    expect(workbook.entries("'Frozen notes'!B2:B3")).toEqual([[version], ["2024-03-20 09:30:00 UTC"]]);
    expect(workbook.entries("'Frozen notes'!A6:C7")).toEqual([
      ["Deal (frozen)", "B1", PRICE.formula],
      ["", "", ""],
    ]);
    expect(workbook.entries("B1")).toEqual([[PRICE]]);
  });

  it("leaves an earlier copy alone", async () => {
    const workbook = memoryWorkbook({ B1: [[PRICE]] });
    await freeze(workbook);
    expect(await freeze(workbook)).toEqual(["Deal (frozen) 2", "Frozen notes 2"]);
  });

  it("refuses while a cell stays busy with no job of ours", async () => {
    const workbook = memoryWorkbook({ B1: [[{ ...PRICE, value: { error: "#BUSY!" } }]] });
    await expect(freeze(workbook)).rejects.toThrow("Deal!B1 is still being calculated");
    expect(workbook.sheets).toEqual(["Deal"]);
  });

  it("starts again, leaving nothing behind, if a price moves between the check and the copy", async () => {
    const workbook = memoryWorkbook({ B1: [[PRICE]] });
    const { copyAsValues } = workbook;
    workbook.copyAsValues = async (copies) => {
      await workbook.write(at("B1"), [[{ ...PRICE, value: 0 }]]);
      await copyAsValues(copies);
      await workbook.write(at("B1"), [[{ ...PRICE, value: 121 }]]);
      workbook.copyAsValues = copyAsValues;
    };
    await freeze(workbook);
    expect(workbook.sheets).toEqual(["Deal", "Deal (frozen)", "Frozen notes"]);
    expect(workbook.entries("'Deal (frozen)'!B1")).toEqual([[121]]);
  });

  it("names a cell whose error its formula hides", async () => {
    const host = hostOf(memoryWorkbook({ B1: [[{ formula: '=IFERROR(CDS.PRICE("x"), 0)', value: 0 }]] }));
    await host.calls.evaluate("CDS.PRICE", ["x"], "Deal!B1", new AbortController().signal);
    const [{ failed }] = await Promise.all([freezeCopy(host, WAITING), vi.advanceTimersByTimeAsync(5000)]);
    expect(failed).toEqual(["Deal!B1"]);
  });
});

describe("repairing formulas", () => {
  it("enters the add-in's stuck formulas again, by their names, and no others", async () => {
    const others = [unknown("=MISSPELT(1)"), unknown('=TYPO("CDS.PRICE(")'), PRICE];
    const stuck = unknown('=_xldudf_CDS_PRICE(A9, 5, 0.03) & "_xldudf_CDS_PRICE("');
    const workbook = memoryWorkbook({ A1: [[stuck, ...others]] });
    expect(await repairFormulas(workbook)).toBe(1);
    expect(workbook.entries("A1:D1")).toEqual([
      [{ formula: '=CDS.PRICE(A9, 5, 0.03) & "_xldudf_CDS_PRICE("' }, ...others],
    ]);
  });
});
