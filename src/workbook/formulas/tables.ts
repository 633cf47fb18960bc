import { parseStructRef } from "@borgar/fx/xlsx";
import { type Place, addressOf, contains } from "../../taskpane/area";
import type { StoredTable } from "../xlsx/book";
import { tokensOf } from "./syntax";

const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

/** From the first to just after the last, counted from the table's top. */
function rowsOf(section: string, { area, headerRows, totalRows }: StoredTable, place: Place): [number, number] {
  const end = area.rows - totalRows;
  if (section === "all") return [0, area.rows];
  if (section === "headers") return [0, headerRows];
  if (section === "totals") return [end, area.rows];
  const row = place.row - area.row;
  return section === "this row" ? [Math.max(row, headerRows), Math.min(row + 1, end)] : [headerRows, end];
}

function addressIn(table: StoredTable, place: Place, sections: string[] = [], names: string[] = []): string {
  const spans = (sections.length > 0 ? sections : ["data"]).map((section) => rowsOf(section, table, place));
  const [top, bottom] = [Math.min(...spans.map(([first]) => first)), Math.max(...spans.map(([, end]) => end))];
  const named = names.map((name) => table.columns.findIndex((column) => same(column, name)));
  const [left, right] = named.length > 0 ? [Math.min(...named), Math.max(...named)] : [0, table.area.columns - 1];
  const isThisRow = sections.includes("this row");
  if (left < 0 || bottom <= top) return isThisRow && left >= 0 ? "#VALUE!" : "#REF!";
  const { sheet, row, column } = table.area;
  const area = { sheet, row: row + top, column: column + left, rows: bottom - top, columns: right - left + 1 };
  const address = addressOf(area, "$");
  // The row is left free, so that the formula can still be copied down.
  return isThisRow ? address.replace(/\$(\d+)(?=$|:\$)/g, "$1") : address;
}

/** The formula of the cell at `place`, with addresses for references such as `Names[Spread]`. */
export function withoutTables(formula: string, place: Place, tables: readonly StoredTable[]): string {
  if (tables.length === 0) return formula;
  return tokensOf(formula)
    .map(({ type, value }) => {
      const reference = type === "structured" ? parseStructRef(value) : type === "range_named" && { table: value };
      if (!reference || ("workbookName" in reference && reference.workbookName)) return value;
      const table = tables.find(({ name, area }) =>
        reference.table ? same(name, reference.table) : contains(area, place),
      );
      if (!table) return value;
      return "columns" in reference
        ? addressIn(table, place, reference.sections, reference.columns)
        : addressIn(table, place);
    })
    .join("");
}
