import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ExcelJS from "exceljs";
import JSZip from "jszip";
import { afterAll, describe, expect, it } from "vitest";
import packageJson from "../../package.json";
import { call } from "../support/call";
import { fixture, fixturePath, mismatches, savedIn } from "../workbook/support";

const COMMAND = resolve(packageJson.bin["copula-desk"]);
const folder = mkdtempSync(join(tmpdir(), "recalc-"));
const recalc = (...args) =>
  spawnSync(process.execPath, [COMMAND, "recalc", ...args], { cwd: folder, encoding: "utf8" });
const written = (name) => readFileSync(join(folder, name));
const spreadsAt = async (rate, ranks = [1, 2, 3]) =>
  (await call("BASKET.SPREAD", [80, 120, 95], ranks, 5, rate, 0.3)).flat();
const DEAL = fixturePath("xlsxwriter.xlsx");

afterAll(() => rmSync(folder, { recursive: true }));

async function writeBook(name, cells) {
  const book = new ExcelJS.Workbook();
  const sheet = book.addWorksheet("Deal");
  for (const [address, formula] of Object.entries(cells)) sheet.getCell(address).value = { formula, result: 1 };
  await book.xlsx.writeFile(join(folder, name));
}

describe("copula-desk recalc", () => {
  it("writes what call() gives into a copy, and leaves every part but the sheets as it is", async () => {
    expect(recalc(DEAL, "--out", "priced.xlsx")).toMatchObject({ status: 0, stdout: "" });
    const [saved, spreads] = [await savedIn(written("priced.xlsx")), await spreadsAt(0.03)];
    expect(["B3", "B4", "B5", "D5", "D4"].map((cell) => saved.value(`'The deal'!${cell}`))).toEqual([
      ...spreads,
      ...(await spreadsAt(0.03, 1)),
      0.08,
    ]);
    expect(saved.value("'The deal'!D3")).toBeCloseTo(spreads[0] + spreads[1] + spreads[2], 10);
    expect(saved.value("'The deal'!D7")).toBe(`2024-03-20: ${spreads[1].toFixed(1)}`);

    const [before, after] = await Promise.all(
      [fixture("xlsxwriter.xlsx"), written("priced.xlsx")].map(JSZip.loadAsync),
    );
    expect(Object.keys(after.files).sort()).toEqual(Object.keys(before.files).sort());
    for (const path of Object.keys(before.files).filter((path) => path !== "xl/worksheets/sheet2.xml"))
      expect(await after.file(path).async("string"), path).toBe(await before.file(path).async("string"));
  });

  it("finds nothing out of date in its own copy, and lists what a changed input moves", () => {
    expect(recalc("priced.xlsx", "--check")).toMatchObject({ status: 0, stdout: "" });
    const { status, stdout } = recalc("priced.xlsx", "--check", "--set", "Market!B2=0.04");
    expect([status, stdout]).toEqual([1, expect.stringContaining("'The deal'!D4: saved 0.08, now 0.1\n")]);
  });

  it("sets cells by address or name, and shrinks a spill", async () => {
    expect(recalc("priced.xlsx", "--out", "set.xlsx", "--set", "Rate=4%", "--set", "'The deal'!B1=2").status).toBe(0);
    const [saved, [first, second]] = [await savedIn(written("set.xlsx")), await spreadsAt(0.04, [1, 2])];
    expect(["B3", "B4", "B5"].map((cell) => saved.value(`'The deal'!${cell}`))).toEqual([first, second, null]);
    expect(saved.value("Market!B2")).toBe(0.04);
  });

  it("serves openpyxl's workbook: 1904 dates, shared formulas, and an array formula too large for its result", async () => {
    const { status, stderr } = recalc(fixturePath("openpyxl.xlsx"), "--out", "mac.xlsx");
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^Deal!G4: #N\/A: The array formula covers more cells/),
    ]);
    const saved = await savedIn(written("mac.xlsx"));
    const [[dated]] = await call("BASKET.SPREAD", [80, 120, 95], 1, "2029-06-20", 0.03, 0.3, "valuation=2024-03-20");
    expect(["F1", "F2", "H4"].map(saved.value)).toEqual([dated, 2024, 95 * 0.03]);
  });

  it("has LibreOffice's values for Excel's own formulas", async () => {
    recalc(fixturePath("formulas.xlsx"), "--out", "formulas.xlsx");
    expect(await mismatches(written("formulas.xlsx"))).toEqual([]);
  });

  it("lists each cell in error with its cause, and leaves no stale value behind a function that it lacks", async () => {
    await writeBook("faults.xlsx", {
      A1: "_xldudf_BASKET_SPREAD(80,1,5,0.03,7)",
      A2: "A1*2",
      B1: 'BDP("X","PX_LAST")',
      B2: "IFERROR(B1,0)",
      C1: "C2",
      C2: "C1+1",
    });
    const { status, stderr } = recalc("faults.xlsx", "--out", "faults-out.xlsx");
    expect(status).toBe(1);
    for (const line of [
      /^Deal!A1: #VALUE!: copula/m,
      /^Deal!A2: #VALUE! from Deal!A1/m,
      /^Deal!B1: .*BDP/m,
      /^Deal!B2: .*BDP/m,
      /^Deal!C1: .*(circular|itself)/im,
    ])
      expect(stderr).toMatch(line);
    const saved = await savedIn(written("faults-out.xlsx"));
    expect(["B1", "B2", "C1"].map((cell) => saved.value(cell).error)).toEqual(Array(3).fill(expect.any(String)));
  });

  it.each([
    ["cut short", fixture("xlsxwriter.xlsx").subarray(0, 3000), /cannot be read as an xlsx workbook/],
    [
      "encrypted",
      Buffer.concat([
        Buffer.from("d0cf11e0a1b11ae1".padEnd(1024, "0"), "hex"),
        Buffer.from("EncryptedPackage", "utf16le"),
      ]),
      /password/,
    ],
    ["too large", Buffer.alloc(65e6), /limit of 64 MB/],
  ])("refuses a file that is %s, and writes nothing", (_, bytes, message) => {
    writeFileSync(join(folder, "bad.xlsx"), bytes);
    expect(recalc("bad.xlsx", "--out", "none.xlsx")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(join(folder, "none.xlsx"))).toBe(false);
  });

  it.each([
    [["priced.xlsx", "--out", "./priced.xlsx"], 2, /never changed/],
    [["priced.xlsx"], 2, /--out FILE/],
    [["priced.xlsx", "--check", "--set", "Markets!B2=1"], 1, /no sheet Markets.*Market, The deal/],
    [["priced.xlsx", "--check", "--set", "Market!B2=0,04"], 1, /1234\.5/],
  ])("refuses %j", (args, status, message) => {
    expect(recalc(...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });
});
