import { DeskError } from "../../engine/errors";
import { MOST_CELLS, withCommas } from "../cell";

/** Those of a sheet. */
const MOST_ROWS = 1_048_576;
/** One series may have all the cells of a history, under its titles. */
const MOST_ROWS_OF_ONE_COLUMN = 2_000_100;
export const MOST_CHARACTERS = 32_767;
/** In any encoding, a value of more bytes than this has more characters than a cell. */
const MOST_BYTES_IN_VALUE = 4 * (MOST_CHARACTERS + 1);

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
const SEPARATES = new Uint8Array(256);
for (const mark of ",;|\t\r\n") SEPARATES[mark.charCodeAt(0)] = 1;

function tooMany(what: string, limit: number): DeskError {
  return new DeskError(`it has more ${what} than the limit of ${withCommas(limit)}. Keep only the table in use.`);
}

export function tooLong(row: number): DeskError {
  return new DeskError(
    `row ${row} has a value of more than ${withCommas(MOST_CHARACTERS)} characters, the limit of a cell. Shorten it.`,
  );
}

function checkRows(rows: number, isOneColumn: boolean): void {
  const limit = isOneColumn ? MOST_ROWS_OF_ONE_COLUMN : MOST_ROWS;
  if (rows > limit) throw tooMany("rows", limit);
}

/** Counts the rows and cells of text whose lines end in `\n`, before any is made. */
export function checkSize(text: string, delimiter: string): void {
  const count = (mark: string): number => {
    let found = 0;
    for (let at = text.indexOf(mark); at >= 0 && found <= MOST_CELLS; at = text.indexOf(mark, at + 1)) found++;
    return found;
  };
  const [rows, delimiters] = [count("\n"), count(delimiter)];
  checkRows(rows, 2 * delimiters < rows);
  if (rows + delimiters > MOST_CELLS) throw tooMany("cells", MOST_CELLS);
}

/** Follows the bytes of a text file as they arrive, and throws as soon as they are sure to be past a limit. */
export function watchSize(): (bytes: Uint8Array) => void {
  let [feeds, returns, sinceSeparator] = [0, 0, 0];
  return (bytes) => {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED) feeds++;
      else if (byte === CARRIAGE_RETURN) returns++;
      if (SEPARATES[byte]) sinceSeparator = 0;
      else if (++sinceSeparator > MOST_BYTES_IN_VALUE) throw tooLong(Math.max(feeds, returns) + 1);
    }
    if (Math.max(feeds, returns) > MOST_ROWS_OF_ONE_COLUMN) throw tooMany("rows", MOST_ROWS);
  };
}
