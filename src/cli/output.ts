import { constants, fstatSync, writeFileSync } from "node:fs";
import { access, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** The result could not be written, through no fault of the input. */
export class OutputError extends Error {}

const CAUSES: Partial<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk's quota is used up",
  ENOENT: "its folder does not exist",
  EACCES: "you have no permission to write there",
  EISDIR: "it is a folder",
  EFBIG: "the file has reached the largest size allowed",
};

/** Writes to standard output, whole or with an OutputError. A reader such as `head` may leave before the end. */
export async function print(text: string): Promise<void> {
  const { stdout } = process;
  try {
    // To a file, the stream writes once, and does not notice if the disk takes only a part.
    if (fstatSync(stdout.fd).isFile()) return writeFileSync(stdout.fd, text);
    await new Promise<void>((resolve, reject) => {
      stdout.once("error", reject).write(text, (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code !== "EPIPE") throw new OutputError(`The result could not be written in full: ${CAUSES[code] ?? message}.`);
  }
}

function unwritable(path: string, error: unknown): OutputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new OutputError(`${path} could not be written: ${CAUSES[code] ?? message}.`);
}

/** Fails before long work, and not after it. */
export async function checkWritable(path: string): Promise<void> {
  await access(dirname(path), constants.W_OK).catch((error) => Promise.reject(unwritable(path, error)));
}

/** An earlier file of that name stays as it was unless the new one is written in full. */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, bytes);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw unwritable(path, error);
  }
}
