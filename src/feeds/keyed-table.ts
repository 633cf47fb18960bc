import { shorten } from "../cells/cell";
import { DeskError } from "../engine/errors";
import { checkTableSize, MOST_BYTES } from "./limits";
import type { StatedRows } from "./table";

type Row = StatedRows[number];

const folded = (label: Row[number]): string =>
  String(label ?? "")
    .trim()
    .toLowerCase();
const lengthOf = (value: Row[number]): number => (typeof value === "string" ? value.length : 0);

/** A table built up from messages that hold only what changed. Rows and columns keep the order of their arrival. */
export class KeyedTable {
  private readonly header: Row = [];
  private readonly columns = new Map<string, number>();
  private readonly rows = new Map<string, Row>();
  private characters = 0;

  constructor(private readonly key: string) {}

  /** After a failure the table may hold a part of the message. */
  merge([header, ...changes]: StatedRows): void {
    const isEmptyList = changes.length === 0 && header.every((label) => label === undefined);
    if (isEmptyList) return;
    const keyColumn = header.findIndex((label) => folded(label) === folded(this.key));
    if (keyColumn < 0) {
      throw new DeskError(`it has no column "${shorten(this.key)}" for key=, only ${shorten(header.join(", "))}.`);
    }
    if (new Set(header.map(folded)).size < header.length)
      throw new DeskError("two of its columns have the same header.");
    const columns = header.map((label) => this.columnOf(label));
    for (const change of changes) {
      const name = String(change[keyColumn] ?? "").trim();
      if (name === "") throw new DeskError(`a row has no ${shorten(this.key)}.`);
      const row = this.rows.get(name) ?? [];
      this.rows.set(name, row);
      change.forEach((value, at) => this.put(row, columns[at], value));
      checkTableSize(this.rows.size + 1, this.header.length);
    }
    if (this.characters > MOST_BYTES) throw new DeskError(`its text has grown past ${MOST_BYTES / 1e6} MB.`);
  }

  toRows(): StatedRows {
    return [this.header, ...this.rows.values()].map((row) => this.header.map((_, column) => row[column]));
  }

  private columnOf(label: Row[number]): number {
    if (!this.columns.has(folded(label))) {
      this.columns.set(folded(label), this.header.length);
      this.put(this.header, this.header.length, label ?? "");
    }
    return this.columns.get(folded(label))!;
  }

  private put(row: Row, column: number, value: Row[number]): void {
    if (value === undefined) return;
    this.characters += lengthOf(value) - lengthOf(row[column]);
    row[column] = value;
  }
}
