import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeText } from "../../../src/cells/files/decode";
import { readCsv } from "../../../src/cells/files/read-csv";
import { writeCsv } from "../../../src/cells/files/write-csv";
import { DeskError } from "../../../src/engine/errors";

const TABLE = [
  ["Name", "5Y", "Recovery"],
  ["Alpha, Inc", 1036.25, 0.4],
  ["Beta", 80.125, 0.35],
];

describe("decoding", () => {
  const text = "Name,5Y\nL’Éclair €,80\n";
  const utf16 = (source) => Buffer.from(source, "utf16le");
  const utf32 = (source) => Buffer.from(Uint32Array.from(source, (letter) => letter.codePointAt(0)).buffer);

  it.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE", utf16(text)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-32LE", utf32(`\ufeff${text}`)],
    ["UTF-32BE", utf32(`\ufeff${text}`).swap32()],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toEqual({ text });
  });

  it("takes other bytes for Windows-1252, and says so", () => {
    const bytes = Buffer.from("Name,5Y\nL\x92\xc9clair \x80,80\n", "latin1");
    expect(decodeText(bytes)).toEqual({ text, assumed: "windows-1252" });
  });

  it("follows a stated code page, unless there is a mark", () => {
    expect(decodeText(Uint8Array.of(0xa3, 0xf3, 0x64, 0x9f), "windows-1250")).toEqual({ text: "Łódź" });
    expect(decodeText(Buffer.from("\ufeffŁódź"), "windows-1250")).toEqual({ text: "Łódź" });
    expect(() => decodeText(Buffer.from("a"), "klingon")).toThrow(/"klingon" is not an encoding/);
  });

  it("refuses what is cut short or is not text", () => {
    expect(() => decodeText(utf16(`\ufeff${text}`).subarray(0, 7))).toThrow(/not valid utf-16le/);
    expect(() => decodeText(Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"))).toThrow(/not text/);
  });
});

describe("reading CSV", () => {
  it.each([
    ["commas", 'Name,5Y,Recovery\n"Alpha, Inc",1036.25,0.4\nBeta,80.125,.35\n'],
    ["mixed line ends", 'Name,5Y,Recovery\r\n"Alpha, Inc",1036.25,0.4\rBeta,80.125,0.35\n\r\n,,\n\x1a'],
    ["thousands", 'Name, 5Y, Recovery\n"Alpha, Inc","1,036.25",0.4\nBeta, 80.125 , 0.35'],
    ["tabs", "Name\t5Y\tRecovery\nAlpha, Inc\t1036.25\t0.4\nBeta\t80.125\t0.35"],
    ["semicolons and points", "Name;5Y;Recovery\nAlpha, Inc;1036.25;0.4\nBeta;80.125;0.35"],
    ["semicolons and commas", "Name;5Y;Recovery\nAlpha, Inc;1.036,25;0,4\nBeta;80,125;0,35"],
    ["a stated delimiter", "sep=:\nName:5Y:Recovery\nAlpha, Inc:1036.25:0.4\nBeta:80.125:0.35"],
  ])("gives the same table with %s", (_, text) => {
    expect(readCsv(text)).toEqual(TABLE);
  });

  it.each([
    ["A;1,036\nB;2.500", [1.036, 2500]],
    ['A,"1,036"\nB,2.500', [1036, 2.5]],
    ["A;4,125%\nB;3,000%", ["4.125%", "3%"]],
    ["A\t1,036\nB\t2.500", ["1,036", "2.500"]],
    ["A;1,036\nB;2.5", ["1,036", "2.5"]],
    ['A,"1,036"\nB,"2,5"', ["1,036", "2,5"]],
  ])("lets the delimiter of %j settle the decimal mark only if the numbers agree", (text, column) => {
    expect(readCsv(text).map((row) => row[1])).toEqual(column);
  });

  it("does not split one column at its decimal commas", () => {
    expect(readCsv("Spread\n120,5\n80\n95,25")).toEqual([["Spread"], ["120,5"], [80], ["95,25"]]);
  });

  it("is not misled by a title or by notes", () => {
    expect(readCsv("Quotes, mid, in bp\nName;5Y\nA;1,5\nB;2,5")[3]).toEqual(["B", 2.5]);
    expect(readCsv("Name,5Y,Note\nA,80,wide; stale\nB,90,new; firm")[2]).toEqual(["B", 90, "new; firm"]);
  });

  it("keeps identifiers as text, errors as errors, and pads short rows", () => {
    expect(readCsv('007,12345678901234567890,0x10,="042"\n#N/A,#N/A N/A')).toEqual([
      ["007", "12345678901234567890", "0x10", "042"],
      [{ error: "#N/A" }, "#N/A N/A", null, null],
    ]);
  });

  it("refuses a row that an unquoted comma has widened", () => {
    expect(() => readCsv("Name,5Y\nA,80\nB,1,036.23")).toThrow(/row 3 has 3 values under a header of 2/);
    expect(() => readCsv("Name,5Y\nA,80,5\nB,90,5")).toThrow(/row 2/);
  });

  it("takes a list above a wider matrix", () => {
    expect(readCsv("Family,t\nnu,4\nCorrelation,A,B\nA,1,0.3\nB,0.3,1")[4]).toEqual(["B", 0.3, 1]);
  });

  it("refuses an open quote, and more cells than the limit", () => {
    expect(() => readCsv('Name,5Y\n"A,80\nB,90')).toThrow(/row 2 has a double quote/);
    expect(() => readCsv("1,2,3,4,5\n".repeat(1_000_001))).toThrow(/limit of 5,000,000/);
  });

  it("gives a rectangle or one of our errors for any text", () => {
    const text = fc.string({ unit: fc.constantFrom(...',;\t\n\r" .1a%=-'), maxLength: 30 });
    const holds = (source) => {
      try {
        return readCsv(source).every((row, _, range) => row.length > 0 && row.length === range[0].length);
      } catch (error) {
        return error instanceof DeskError;
      }
    };
    fc.assert(fc.property(text, holds), { numRuns: 2000 });
  });
});

describe("writing CSV", () => {
  it("disarms text that a spreadsheet would run, but not negative numbers", () => {
    expect(writeCsv([["=1+1", "@A1", "-2\n+3", "a;=1", -0.5, true, ""]])).toBe(
      `"'=1+1","'@A1","'-2\n+3","a;=1",-0.5,TRUE,\n`,
    );
  });

  it("is read back with every digit", () => {
    const spill = [...TABLE, ['="A"', 0.1 + 0.2, -1.5e-12], ['The "Big" One', 1.036, 1e21]];
    expect(readCsv(writeCsv(spill))).toEqual(spill);
  });
});
