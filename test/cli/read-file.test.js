import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ExcelJS from "exceljs";
import JSZip from "jszip";
import { afterAll, describe, expect, it, vi } from "vitest";
import { readFileArgument } from "../../src/cli/read-file";

const folder = mkdtempSync(join(tmpdir(), "files-"));
const read = (reference, settings) => readFileArgument(join(folder, reference), { warn: () => {}, ...settings });
const save = (name, contents) => writeFileSync(join(folder, name), contents);

/** Each sheet's rows start at B3. */
async function saveWorkbook(name, sheets, properties = {}) {
  const workbook = new ExcelJS.Workbook();
  Object.assign(workbook.properties, properties);
  for (const [title, rows] of Object.entries(sheets)) {
    const sheet = workbook.addWorksheet(title);
    rows.forEach((row, i) => row.forEach((value, j) => (sheet.getCell(i + 3, j + 2).value = value)));
  }
  await workbook.xlsx.writeFile(join(folder, name));
}

afterAll(() => rmSync(folder, { recursive: true }));

describe("a text file", () => {
  it("gets a warning when its code page is assumed, and none when it is stated", async () => {
    save("western.csv", Buffer.from("Bêta,80", "latin1"));
    const warn = vi.fn();
    expect(await read("western.csv", { warn })).toEqual([["Bêta", 80]]);
    expect(await read("western.csv", { warn, encoding: "windows-1250" })).toEqual([["Bęta", 80]]);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("--encoding"));
  });

  it("is named in the error when it is absent, a folder, empty, too large or an old workbook", async () => {
    save("empty.csv", "\n\n");
    save("large.csv", "");
    truncateSync(join(folder, "large.csv"), 64_000_001);
    save("old.xls", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0));
    await expect(read("absent.csv")).rejects.toThrow(/absent.csv: there is no such file/);
    await expect(read("")).rejects.toThrow(/is a folder/);
    await expect(read("empty.csv")).rejects.toThrow(/empty.csv: it is empty/);
    await expect(read("large.csv")).rejects.toThrow(/limit of 64 MB/);
    await expect(read("old.xls")).rejects.toThrow(/old .xls format.*save it as xlsx/);
    await expect(read("old.xls!Names")).rejects.toThrow(/old .xls format/);
  });

  it("is told apart from a workbook with a password, and from a web page called .xls", async () => {
    const container = Buffer.alloc(2048);
    container.set([0xd0, 0xcf, 0x11, 0xe0]);
    container.write("EncryptedPackage", 1152, "utf16le");
    save("locked.xlsx", container);
    save("export.xls", "<html><table><tr><td>80</td></tr></table></html>");
    await expect(read("locked.xlsx")).rejects.toThrow(/with a password/);
    await expect(read("export.xls")).rejects.toThrow(/web page.*save it as xlsx/);
  });

  it.each([
    ["80,1\n".repeat(2_400_000), /more rows than the limit of 1,048,576/],
    ["80,1\r".repeat(1_100_000), /more rows than the limit of 1,048,576/],
    [`Name,Spread\n${"9".repeat(1e6)},80`, /row 2 has a value of more than 32,767/],
    [`Name,Spread\n"${"9,".repeat(1e6)}",80`, /row 2 has a value of more than 32,767/],
  ])("is refused at a limit (%#)", async (text, message) => {
    save("limit.csv", text);
    await expect(read("limit.csv")).rejects.toThrow(message);
  });
});

describe("a workbook", () => {
  it('counts dates from 1904 where the flag is "true", as LibreOffice writes it', async () => {
    await saveWorkbook("flag.xlsx", { Dates: [[new Date("2024-03-20")]] }, { date1904: true });
    const zip = await JSZip.loadAsync(readFileSync(join(folder, "flag.xlsx")));
    const [before, after] = (await zip.file("xl/workbook.xml").async("string")).split('date1904="1"');
    zip.file("xl/workbook.xml", before.concat('date1904="true"', after.trimEnd()));
    save("flag.xlsx", await zip.generateAsync({ type: "nodebuffer" }));
    expect(await read("flag.xlsx")).toEqual([[45371]]);
  });

  it.each([false, true])("gives the values that Excel would pass, with 1904 dates %s", async (date1904) => {
    const formula = (result) => ({ formula: "A1", result });
    const day = new Date("2024-03-20");
    const rows = [
      [{ richText: [{ text: "Al" }, { text: "pha" }] }, { text: "Beta", hyperlink: "#A1" }, day, true],
      [],
      [formula(0), formula("text"), formula(day), formula(false)],
      [formula({ error: "#DIV/0!" }), { error: "#N/A" }, formula(""), 0.4],
    ];
    await saveWorkbook("values.xlsx", { Quotes: rows, Empty: [] }, { date1904 });
    expect(await read("values.xlsx")).toEqual([
      ["Alpha", "Beta", 45371, true],
      [null, null, null, null],
      [0, "text", 45371, false],
      [{ error: "#DIV/0!" }, { error: "#N/A" }, null, 0.4],
    ]);
  });

  it("needs the sheet named where there is a choice", async () => {
    await saveWorkbook("two.xlsx", { Names: [[1]], "Zero rates": [[2]] });
    expect(await read("two.xlsx!names")).toEqual([[1]]);
    expect(await read("two.xlsx!'Zero rates'")).toEqual([[2]]);
    await expect(read("two.xlsx")).rejects.toThrow(/name the sheet.*!Names, !Zero rates/);
    await expect(read("two.xlsx!Rates")).rejects.toThrow(/no sheet "Rates"/);
  });

  it("is refused when its formulas were never calculated", async () => {
    await saveWorkbook("raw.xlsx", { Names: [["Alpha", { formula: "40*2" }]] });
    await expect(read("raw.xlsx")).rejects.toThrow(/no saved results/);
  });

  it("is refused when it is cut short, or would unpack to too much", async () => {
    await saveWorkbook("whole.xlsx", { Names: [[1]] });
    const zip = readFileSync(join(folder, "whole.xlsx"));
    save("cut.xlsx", zip.subarray(0, 1000));
    await expect(read("cut.xlsx")).rejects.toThrow(/cannot be read as an xlsx/);
    zip.writeUInt32LE(300e6, zip.lastIndexOf("PK\x01\x02") + 24);
    save("swollen.xlsx", zip);
    await expect(read("swollen.xlsx")).rejects.toThrow(/limit of 200 MB/);
  });
});
