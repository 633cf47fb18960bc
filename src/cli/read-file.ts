import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { isOmitted, type Range } from "../cells/cell";
import { decodeText, startsWith } from "../cells/files/decode";
import { watchSize } from "../cells/files/limits";
import { isCompoundFile, refuseMarkup, refuseOldWorkbook } from "../cells/files/other-formats";
import { readCsv } from "../cells/files/read-csv";
import { DeskError } from "../engine/errors";

const MOST_MEGABYTES = 64;
const STANDARD_INPUT = "-";
const WITH_SHEET = /^(.*\.xls[xm]?)!'?(.*?)'?$/is;
const ZIP = [0x50, 0x4b, 0x03, 0x04];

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

export async function readBytes(path: string): Promise<Buffer> {
  if (path !== STANDARD_INPUT) checkSize((await stat(path)).size);
  const chunks: Buffer[] = [];
  const watch = watchSize();
  let size = 0;
  // A pipe does not know its size.
  for await (const chunk of path === STANDARD_INPUT ? process.stdin : createReadStream(path)) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
    if (!startsWith(chunks[0], ZIP) && !isCompoundFile(chunks[0])) watch(chunk);
  }
  return Buffer.concat(chunks);
}

async function readCells(reference: string, { encoding, warn }: FileSettings): Promise<Range> {
  const [, path = reference, sheet] = WITH_SHEET.exec(reference) ?? [];
  const bytes = await readBytes(path);
  refuseOldWorkbook(bytes);
  if (sheet !== undefined || startsWith(bytes, ZIP)) {
    const { readWorkbook } = await import(/* webpackChunkName: "workbook" */ "./workbook");
    return readWorkbook(bytes, sheet);
  }
  const { text, assumed } = decodeText(bytes, encoding);
  refuseMarkup(text);
  if (assumed) warn(`${path} is not UTF-8, and was read as ${assumed}. If its names look wrong, add --encoding.`);
  return readCsv(text);
}

/** Runs `read`, and puts the file's name before any fault of the file. */
export async function withFileName<Result>(name: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof DeskError) && !syscall) throw error;
    throw new DeskError(`${name}: ${SYSTEM_FAULTS[code] ?? message}`);
  }
}

/** What follows `@`: a CSV file, `-` for standard input, or `book.xlsx!Sheet`. */
export function readFileArgument(reference: string, settings: FileSettings): Promise<Range> {
  return withFileName(`@${reference}`, async () => {
    const range = await readCells(reference, settings);
    if (isOmitted(range)) throw new DeskError("it is empty.");
    return range;
  });
}
