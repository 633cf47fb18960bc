import { type Cell, isErrorCell, quoteCell, type Spill, toRange } from "../cells/cell";
import { decodeText } from "../cells/files/decode";
import { readCsv } from "../cells/files/read-csv";
import { parseQuantity } from "../cells/numbers";
import { DeskError } from "../engine/errors";
import { readJsonTable } from "./json-table";
import { checkTableSize, outage } from "./limits";
import type { FeedRequest } from "./request";

/** Undefined stands for a value that the message does not state, as opposed to one that it states to be missing. */
export type StatedRows = (Spill[number][number] | undefined)[][];

/** What a server sent. */
export type Body = string | Uint8Array;

/** A result cannot hold an error, so one stays as its text, which the readers refuse as a quote. */
function valueOf(cell: Cell): Spill[number][number] {
  return isErrorCell(cell) ? cell.error : (cell ?? "");
}

export function textOf(body: Body, encoding?: string): string {
  return typeof body === "string" ? body.replace(/^\ufeff/, "") : decodeText(body, encoding).text;
}

/** CSV or JSON, by what the text looks like: servers often mislabel both. */
export function readRows(text: string, request: FeedRequest): StatedRows {
  const start = text.trimStart()[0];
  if (start === "<") throw new DeskError("it is a web page or XML, not CSV or JSON. It may be asking you to sign in.");
  if (start === undefined) throw new DeskError("it is empty.");
  const rows = start === "[" || start === "{" ? readJsonTable(text, request) : readCsv(text);
  checkTableSize(rows.length, rows[0]?.length ?? 0);
  return toRange(rows).map((cells, row) =>
    cells.map((cell, at) => (rows[row]?.[at] === undefined ? undefined : valueOf(cell))),
  );
}

/** A notice such as "Down for maintenance" is valid CSV too, and must not pass for a live table. */
export function quotesOf(rows: StatedRows): Spill {
  const table = rows.map((row) => row.map((value) => value ?? ""));
  if (table.some((row) => row.some((value) => parseQuantity(value)))) return table;
  throw new DeskError(
    table[0]?.[0] ? `it has no numbers, and starts with ${quoteCell(table[0][0])}.` : "it has no numbers.",
  );
}

/** Words a failure of `read` as that of the feed. */
export function reading<Result>({ origin }: FeedRequest, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof DeskError ? outage(`What ${origin} sent is not a table of quotes: ${error.message}`) : error;
  }
}
