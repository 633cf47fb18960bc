import { withCommas } from "../cells/cell";
import { DeskError } from "../engine/errors";

/** Of one reply or message, once it is decompressed. It is read on the thread that the sheet needs too. */
export const MOST_BYTES = 2_000_000;
const MOST_TABLE_CELLS = 100_000;

/** A feed that is down, which a cell shows as #N/A. No message quotes a whole address, which may hold a token. */
export function outage(message: string): DeskError {
  return new DeskError(message, "no-solution");
}

export function tooLarge(origin: string): DeskError {
  return outage(`${origin} sent more than the limit of ${MOST_BYTES / 1e6} MB. Ask it for fewer quotes.`);
}

export function checkTableSize(rows: number, columns: number): void {
  if (rows * columns <= MOST_TABLE_CELLS) return;
  throw new DeskError(
    `it has ${withCommas(rows)} rows of ${withCommas(columns)}, and the limit is ${withCommas(MOST_TABLE_CELLS)} cells.`,
  );
}
