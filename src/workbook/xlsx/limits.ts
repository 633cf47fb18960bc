import { DeskError } from "../../engine/errors";

export const MOST_MEGABYTES = 64;
export const MOST_UNPACKED_MEGABYTES = 200;
export const MOST_PARTS = 10_000;
/** The size of a sheet in Excel. */
export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

/** Like every error about a file, its message is a clause that follows the file's name. */
export function checkFileSize(bytes: number): void {
  if (bytes <= MOST_MEGABYTES * 1e6) return;
  throw new DeskError(`it is larger than the limit of ${MOST_MEGABYTES} MB. Keep only the cells in use.`);
}

export function unreadable(reason: string): DeskError {
  return new DeskError(`it cannot be read as an xlsx workbook: ${reason}. Save it again from Excel, as xlsx.`);
}
