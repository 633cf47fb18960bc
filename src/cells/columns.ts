import { DeskError } from "../engine/errors";
import type { Spill } from "./cell";
import { type DateSystem, serialOf } from "./date-system";
import type { Option, Options } from "./options";
import { didYouMean } from "./words";

export const COLUMNS: Option<string[]> = {
  key: "columns",
  help: "The columns to return, in order, such as Spread, Error. By default, the function's usual ones.",
  read(value, where) {
    const headers = typeof value === "string" ? value.split(/[,|]/).map((header) => header.trim()) : [];
    if (headers.length > 0 && !headers.includes("")) return headers;
    throw new DeskError(`${where}: write the columns' headers with commas between them, such as Spread, Error.`);
  },
};

export interface ResultColumn<Row> {
  readonly header: string;
  /** Undefined where the column does not apply to the row. */
  value(row: Row): number | string | boolean | undefined;
  /** Returned only through `columns=`, so that saved spills never grow. */
  readonly onRequest?: true;
  /** Its values are days, which `chooseColumns` turns into the workbook's serial dates. */
  readonly holdsDates?: true;
}

/** The column with this header, in any letter case. */
export function findResultColumn<Row>(
  columns: readonly ResultColumn<Row>[],
  header: string,
  where: string,
): ResultColumn<Row> {
  const found = columns.find((column) => column.header.toLowerCase() === header.toLowerCase());
  if (found) return found;
  const headers = columns.map((column) => column.header);
  throw new DeskError(
    `${where}: there is no column "${header}".${didYouMean(header, headers)} ` +
      `The columns are ${headers.join(", ")}.`,
  );
}

function inDateSystem<Row>(column: ResultColumn<Row>, system: DateSystem): ResultColumn<Row> {
  const value: ResultColumn<Row>["value"] = (row) => {
    const day = column.value(row);
    return typeof day === "number" ? serialOf(day, system) : day;
  };
  return column.holdsDates ? { ...column, value } : column;
}

/** The columns that `columns=` asks for, or else the usual ones. Call it before any long work. */
export function chooseColumns<Row>(declared: readonly ResultColumn<Row>[], options: Options): ResultColumn<Row>[] {
  const columns = declared.map((column) => inDateSystem(column, options.dateSystem));
  const asked = options.get(COLUMNS);
  if (!asked) return columns.filter((column) => !column.onRequest);
  const isHeader = (text: string): boolean => columns.some(({ header }) => header.toLowerCase() === text.toLowerCase());
  return asked
    .flatMap((text) => (isHeader(text) ? [text] : text.split(/\s+/)))
    .map((header) => findResultColumn(columns, header, "option columns"));
}

/** A header row, then a row for each of `rows`. */
export function layOutTable<Row>(columns: readonly ResultColumn<Row>[], rows: readonly Row[]): Spill {
  return [columns.map(({ header }) => header), ...rows.map((row) => columns.map((column) => column.value(row) ?? ""))];
}
