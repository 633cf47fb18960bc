import type { ICellData, IStyleData, IWorkbookData } from "@univerjs/core";
import { type Range, isOmitted } from "../cells/cell";
import { decodeText, startsWith } from "../cells/files/decode";
import { readCsv } from "../cells/files/read-csv";
import { DeskError } from "../engine/errors";
import { checkFileSize, readXlsx, xlsxOf } from "../workbook";
import type { Spreadsheet } from "../workbook/host/spreadsheet";
import { entryData } from "./entry/entry-data";
import type { Customs } from "./entry/customs";
import { readEntries } from "./entry/read-entries";
import { blankSheet, workbookOf } from "./sheet/blank";
import type { Kept } from "./storage/record";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const WORKBOOK_NAME = /\.(?:xl[st][xmb]?|ods)$/i;
const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const LONGEST_SHEET_NAME = 31;

export interface OpenedFile extends Kept {
  /** What could be read in two ways, and how it was. */
  readonly doubts: readonly string[];
}

/** Text that looks like a formula stays text. */
function tableWorkbook(
  table: Range,
  name: string,
  customs: Customs,
): { data: Partial<IWorkbookData>; doubts: string[] } {
  const { cells, doubts } = readEntries(table, customs);
  const styles: Record<string, IStyleData> = {};
  const styled = ({ s, ...cell }: ICellData): ICellData => {
    const pattern = (s as IStyleData | undefined)?.n?.pattern;
    if (pattern) styles[pattern] = s as IStyleData;
    return pattern ? { ...cell, s: pattern } : cell;
  };
  const rows = cells.map((row) =>
    Object.fromEntries(
      row.flatMap((entry, column) => (entry.value === null ? [] : [[column, styled(entryData(entry))]])),
    ),
  );
  const sheetName =
    name
      .replace(/[\\/?*:[\]']/g, " ")
      .slice(0, LONGEST_SHEET_NAME)
      .trim() || "Sheet1";
  const sheet = { ...blankSheet(sheetName, table.length, table[0].length), cellData: { ...rows } };
  return { data: { ...workbookOf(sheet), styles }, doubts };
}

/** An xlsx or CSV file. An error's message follows the file's name. */
export async function readFile(file: File, customs: Customs): Promise<OpenedFile> {
  checkFileSize(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const name = file.name.replace(/(.)\.\w+$/, "$1");
  if (startsWith(bytes, ZIP) || WORKBOOK_NAME.test(file.name)) return { name, ...(await readXlsx(bytes)), doubts: [] };

  const { text, assumed } = decodeText(bytes);
  const table = readCsv(text);
  if (isOmitted(table)) throw new DeskError("it is empty.");
  const { data, doubts } = tableWorkbook(table, name, customs);
  if (assumed)
    doubts.push(`It is not UTF-8, and was read as ${assumed}. If its names look wrong, save it as CSV UTF-8.`);
  return { name, losses: [], data, doubts };
}

/** Hands the browser the workbook as an xlsx file. */
export async function download(spreadsheet: Spreadsheet, fileName: string): Promise<void> {
  const bytes = (await xlsxOf(spreadsheet)) as Uint8Array<ArrayBuffer>;
  const href = URL.createObjectURL(new Blob([bytes], { type: XLSX_TYPE }));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  // The browser may first ask where to put it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
