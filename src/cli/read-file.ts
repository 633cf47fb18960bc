import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { isOmitted, type Range } from "../cells/cell";
import { decodeText, startsWith } from "../cells/files/decode";
import { readCsv } from "../cells/files/read-csv";
import { DeskError } from "../engine/errors";

const MOST_MEGABYTES = 64;
const STANDARD_INPUT = "-";
const WITH_SHEET = /^(.*\.xls[xm])!'?(.*?)'?$/is;
const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** The container of .xls files, and of workbooks with a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

const SYSTEM_FAULTS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file. Check its name and the current folder.",
  EISDIR: "it is a folder. Name a CSV or xlsx file in it.",
  EACCES: "you have no permission to read it.",
  EBUSY: "another program has locked it. Close it there.",
};

export interface FileSettings {
  /** Of text files that have no byte-order mark. */
  readonly encoding?: string;
  warn(message: string): void;
}

function checkSize(bytes: number): void {
  if (bytes <= MOST_MEGABYTES * 1e6) return;
  throw new DeskError(`it is larger than the limit of ${MOST_MEGABYTES} MB. Keep only the table in use.`);
}

async function readBytes(path: string): Promise<Buffer> {
  if (path !== STANDARD_INPUT) checkSize((await stat(path)).size);
  const chunks: Buffer[] = [];
  let size = 0;
  // A pipe does not know its size.
  for await (const chunk of path === STANDARD_INPUT ? process.stdin : createReadStream(path)) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readCells(reference: string, { encoding, warn }: FileSettings): Promise<Range> {
  const [, path = reference, sheet] = WITH_SHEET.exec(reference) ?? [];
  const bytes = await readBytes(path);
  if (startsWith(bytes, COMPOUND_FILE)) {
    throw new DeskError("it is an old .xls workbook, or has a password. Save it as xlsx without one, or as CSV.");
  }
  if (sheet !== undefined || startsWith(bytes, ZIP)) {
    const { readWorkbook } = await import(/* webpackChunkName: "workbook" */ "./workbook");
    return readWorkbook(bytes, sheet);
  }
  const { text, assumed } = decodeText(bytes, encoding);
  if (assumed) warn(`${path} is not UTF-8, and was read as ${assumed}. If its names look wrong, add --encoding.`);
  return readCsv(text);
}

/** What follows `@`: a CSV file, `-` for standard input, or `book.xlsx!Sheet`. */
export async function readFileArgument(reference: string, settings: FileSettings): Promise<Range> {
  try {
    const range = await readCells(reference, settings);
    if (isOmitted(range)) throw new DeskError("it is empty.");
    return range;
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof DeskError) && !syscall) throw error;
    throw new DeskError(`@${reference}: ${SYSTEM_FAULTS[code] ?? message}`);
  }
}
