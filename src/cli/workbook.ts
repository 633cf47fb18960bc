import ExcelJS from "exceljs";
import { type Cell, type Range, toRange } from "../cells/cell";
import { DeskError } from "../engine/errors";
import { MILLISECONDS_A_DAY, UNIX_EPOCH } from "../engine/market/calendar";

const MOST_UNPACKED_MEGABYTES = 200;

/** Parts of a sheet that hold no values. One that covers whole columns takes minutes to load. */
const IGNORED_PARTS = ["dataValidations", "conditionalFormatting", "mergeCells", "hyperlinks", "drawing", "tableParts"];

/** From the directory at the end of a zip file. */
function unpackedBytes(zip: Buffer): number {
  const end = zip.lastIndexOf("PK\x05\x06");
  let total = 0;
  for (let left = zip.readUInt16LE(end + 10), at = zip.readUInt32LE(end + 16); left > 0; left--) {
    total += zip.readUInt32LE(at + 24);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return total;
}

async function loadSheets(zip: Buffer): Promise<ExcelJS.Worksheet[]> {
  const workbook = new ExcelJS.Workbook();
  try {
    if (unpackedBytes(zip) > MOST_UNPACKED_MEGABYTES * 1e6) {
      throw new DeskError(`it unpacks to more than the limit of ${MOST_UNPACKED_MEGABYTES} MB. Save the sheet as CSV.`);
    }
    await workbook.xlsx.load(zip as unknown as ExcelJS.Buffer, { ignoreNodes: IGNORED_PARTS });
    if (workbook.worksheets.length > 0) return workbook.worksheets;
  } catch (error) {
    if (error instanceof DeskError) throw error;
  }
  throw new DeskError("it cannot be read as an xlsx workbook. Save it again from Excel, as xlsx or as CSV.");
}

function chooseSheet(sheets: readonly ExcelJS.Worksheet[], wanted: string | undefined): ExcelJS.Worksheet {
  const matches = sheets.filter((sheet) =>
    wanted === undefined
      ? sheet.state === "visible" && sheet.actualRowCount > 0
      : sheet.name.toLowerCase() === wanted.toLowerCase(),
  );
  if (matches.length === 1) return matches[0];
  const fault = wanted === undefined ? "name the sheet to read" : `it has no sheet "${wanted}"`;
  const names = sheets.map((sheet) => `!${sheet.name}`).join(", ");
  throw new DeskError(`${fault}. After the file's name, write one of ${names}.`);
}

/** The value that Excel would pass to a formula. */
function cellOf(value: ExcelJS.CellValue): Cell {
  if (value instanceof Date) return UNIX_EPOCH + value.getTime() / MILLISECONDS_A_DAY;
  if (value === null || typeof value !== "object") return value ?? null;
  if ("richText" in value) return value.richText.map((run) => run.text).join("");
  if ("text" in value) return cellOf(value.text);
  return { error: "error" in value ? value.error : "#VALUE!" };
}

/** The cells in use on one sheet. It need not be named if it is the only one with any. */
export async function readWorkbook(zip: Buffer, sheetName: string | undefined): Promise<Range> {
  const sheet = chooseSheet(await loadSheets(zip), sheetName);
  const { top, left } = sheet.dimensions;
  const rows: Cell[][] = [];
  const formulas = { all: 0, withResult: 0 };
  sheet.eachRow((row, rowNumber) => {
    const cells: Cell[] = (rows[rowNumber - top] = []);
    row.eachCell((cell, columnNumber) => {
      const isFormula = cell.type === ExcelJS.ValueType.Formula;
      cells[columnNumber - left] = cellOf(isFormula ? cell.result : cell.value);
      if (isFormula) formulas.all++;
      if (isFormula && cell.result !== undefined) formulas.withResult++;
    });
  });
  // A formula that gives "" also has no result here, but a program that does not calculate leaves out them all.
  if (formulas.all > 0 && formulas.withResult === 0) {
    throw new DeskError("its formulas have no saved results. Open it in Excel and save it, or save the sheet as CSV.");
  }
  return toRange(rows);
}
