import { DeskError } from "../engine/errors";
import type { Spill } from "./cell";
import type { Option, Options } from "./options";
import { nearestWord } from "./words";

export const COLUMNS: Option<string[]> = {
  key: "columns",
  help: "The columns to return, in order, such as Spread, Error. By default, the function's usual ones.",
  read(value, where) {
    const headers = typeof value === "string" ? value.split(/[,|]/).map((header) => header.trim()) : [];
    if (headers.length > 0 && !headers.includes("")) return headers;
    throw new DeskError(`${where}: write the columns' headers with commas between them, such as Spread, Error.`);
  },
};

export interface Column<Row> {
  readonly header: string;
  /** Undefined where the column does not apply to the row. */
  value(row: Row): number | string | boolean | undefined;
  /** Returned only through `columns=`, so that saved spills never grow. */
  readonly onRequest?: true;
}

/** The column with this header, in any letter case. */
export function findColumn<Row>(columns: readonly Column<Row>[], header: string, where: string): Column<Row> {
  const found = columns.find((column) => column.header.toLowerCase() === header.toLowerCase());
  if (found) return found;
  const headers = columns.map((column) => column.header);
  throw new DeskError(
    `${where}: there is no column "${header}". Did you mean ${nearestWord(header, headers)}? ` +
      `The columns are ${headers.join(", ")}.`,
  );
}

/** The columns that `columns=` asks for, or else the usual ones. Call it before any long work. */
export function chooseColumns<Row>(columns: readonly Column<Row>[], options: Options): Column<Row>[] {
  const asked = options.get(COLUMNS);
  if (!asked) return columns.filter((column) => !column.onRequest);
  const isHeader = (text: string): boolean => columns.some(({ header }) => header.toLowerCase() === text.toLowerCase());
  return asked
    .flatMap((text) => (isHeader(text) ? [text] : text.split(/\s+/)))
    .map((header) => findColumn(columns, header, "option columns"));
}

/** A header row, then a row for each of `rows`. */
export function layOutTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Spill {
  return [columns.map(({ header }) => header), ...rows.map((row) => columns.map((column) => column.value(row) ?? ""))];
}
