import {
  type FileEntry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
} from "@zip.js/zip.js/lib/zip-core-native.js";
import { withCommas } from "../../cells/cell";
import { decodeText } from "../../cells/files/decode";
import { refuseOldWorkbook } from "../../cells/files/other-formats";
import { DeskError } from "../../engine/errors";
import { MOST_PARTS, MOST_UNPACKED_MEGABYTES, checkFileSize, unreadable } from "./limits";

const IN_PLACE = { useWebWorkers: false };
/** A fixed time, so that the same workbook gives the same bytes. */
const PACKING = { ...IN_PLACE, lastModDate: new Date(1980, 0, 1), extendedTimestamp: false, dataDescriptor: false };

/** The parts of an xlsx file, which are unpacked when asked for. Their names are matched in any letter case. */
export interface Archive {
  readonly paths: readonly string[];
  has(path: string): boolean;
  bytes(path: string): Promise<Uint8Array>;
  text(path: string): Promise<string>;
}

async function listEntries(zip: Uint8Array): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  let [parts, unpacked] = [0, 0];
  for await (const entry of new ZipReader(new Uint8ArrayReader(zip), IN_PLACE).getEntriesGenerator()) {
    if (entry.encrypted) throw new DeskError("it has a password. Save it as xlsx without one.");
    if (++parts > MOST_PARTS) throw new DeskError(`it has more than the limit of ${withCommas(MOST_PARTS)} parts.`);
    // The library stops unpacking a part that outgrows its stated size, so this sum is a true bound.
    if ((unpacked += entry.uncompressedSize) > MOST_UNPACKED_MEGABYTES * 1e6) {
      throw new DeskError(
        `it unpacks to more than the limit of ${MOST_UNPACKED_MEGABYTES} MB. Keep only the cells in use.`,
      );
    }
    if (!entry.directory) entries.push(entry);
  }
  return entries;
}

export async function openArchive(zip: Uint8Array): Promise<Archive> {
  checkFileSize(zip.length);
  refuseOldWorkbook(zip);
  // A copy, because a Buffer of Node's may share its memory with others.
  const entries = await listEntries(new Uint8Array(zip)).catch((error: unknown) => {
    throw error instanceof DeskError ? error : unreadable("it is cut short, or another kind of file");
  });
  const byPath = new Map(entries.map((entry) => [entry.filename.toLowerCase(), entry]));

  async function bytes(path: string): Promise<Uint8Array> {
    const entry = byPath.get(path.toLowerCase());
    if (!entry) throw unreadable(`its part ${path} is missing`);
    return entry.getData(new Uint8ArrayWriter(), { checkCrc32: true }).catch(() => {
      throw unreadable(`its part ${path} is damaged`);
    });
  }

  return {
    paths: entries.map(({ filename }) => filename),
    has: (path) => byPath.has(path.toLowerCase()),
    bytes,
    text: async (path) => decodeText(await bytes(path)).text,
  };
}

export async function packArchive(parts: Iterable<readonly [string, string | Uint8Array]>): Promise<Uint8Array> {
  const writer = new ZipWriter(new Uint8ArrayWriter(), PACKING);
  for (const [path, contents] of parts) {
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    await writer.add(path, new Uint8ArrayReader(bytes));
  }
  return writer.close();
}
