import { DeskError } from "../../engine/errors";

/** UTF-32's little-endian mark begins with UTF-16's, so it comes first. */
const BYTE_ORDER_MARKS = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
] as const;

const WESTERN_CODE_PAGE = "windows-1252";
const SAMPLE_BYTES = 1024;

export interface DecodedText {
  readonly text: string;
  /** The code page that was taken for bytes that do not tell theirs. It affects letters, never digits. */
  readonly assumed?: string;
}

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, position) => bytes[position] === byte);
}

/** A table is mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [even, odd] = [0, 1].map((parity) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** TextDecoder has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 4; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, isLittleEndian));
  return text;
}

function decoderOf(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new DeskError(`"${encoding}" is not an encoding. Write one such as utf-8, windows-1250 or shift_jis.`);
  }
}

/** Undefined where the bytes are not valid in that encoding. */
function decodeAs(bytes: Uint8Array, encoding: string, isMarked = false): string | undefined {
  const decoder = isMarked && encoding.startsWith("utf-32") ? undefined : decoderOf(encoding);
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses € and ’.
    return decoder
      ? decoder.decode(bytes, { stream: true }) + decoder.decode()
      : decodeUtf32(bytes, encoding.endsWith("le"));
  } catch {
    return undefined;
  }
}

/** By the byte-order mark, or else `stated`, or else what the bytes look like. */
export function decodeText(bytes: Uint8Array, stated?: string): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0];
  const known = marked ?? stated ?? unmarkedUtf16(bytes);
  const exact = decodeAs(bytes, known ?? "utf-8", marked !== undefined);
  if (exact === undefined && known) throw new DeskError(`it is not valid ${known}. Save it again as CSV UTF-8.`);
  const text = exact ?? decodeAs(bytes, WESTERN_CODE_PAGE);
  if (text === undefined || text.includes("\0")) throw new DeskError("it is not text. Save it as CSV or as xlsx.");
  return exact === undefined ? { text, assumed: WESTERN_CODE_PAGE } : { text };
}
