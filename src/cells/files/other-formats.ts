// Files that are named or opened like a table, but are neither CSV nor xlsx.
import { DeskError } from "../../engine/errors";
import { startsWith } from "./decode";

/** The container of .xls files, and of workbooks with a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
/** The first record of the formats before Excel 5, which have no container. */
const BARE_SHEETS = [0, 2, 4].map((version) => [0x09, version, version ? 6 : 4, 0]);
/** The name of a stream in the container's directory, in UTF-16. */
const ENCRYPTED = [..."EncryptedPackage"].flatMap((letter) => [letter.charCodeAt(0), 0]);
const MARKUP = /^\s*(?:<\?xml|<!doctype|<(?:html|head|meta|body|table|style)\b|mime-version:)/i;

const SAVE_AGAIN = "Open it in Excel or LibreOffice, and save it as xlsx or as CSV.";

export const isCompoundFile = (bytes: Uint8Array): boolean => startsWith(bytes, COMPOUND_FILE);

function isEncrypted(bytes: Uint8Array): boolean {
  // The directory's entries have 128 bytes, and begin with their names.
  for (let at = 0; at < bytes.length; at += 128) if (startsWith(bytes.subarray(at), ENCRYPTED)) return true;
  return false;
}

export function refuseOldWorkbook(bytes: Uint8Array): void {
  if (isCompoundFile(bytes) && isEncrypted(bytes))
    throw new DeskError("it is a workbook with a password. Open it in Excel, and save a copy without one.");
  if (isCompoundFile(bytes) || BARE_SHEETS.some((opening) => startsWith(bytes, opening)))
    throw new DeskError(`it is a workbook in the old .xls format. ${SAVE_AGAIN}`);
}

/** Many sites export a web page under the name .xls. */
export function refuseMarkup(text: string): void {
  if (MARKUP.test(text.slice(0, 1000)))
    throw new DeskError(`it is a web page or XML, whatever its name. ${SAVE_AGAIN}`);
}
