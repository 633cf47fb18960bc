import { formatTenor } from "../tenors";
import type { Column, Table } from "../table/columns";
import { PASSED_OVER, type Subject } from "./notebook";

function meaningOf({ field, index }: Column): string {
  if (index === undefined) return field.title;
  return `${field.title} ${field.index === "tenor" ? formatTenor(index) : index}`;
}

/** What each header was taken for. A reader that has no use for a known column says so with `passOver`. */
export const TABLE: Subject<Table> = {
  *facts({ columns, others, sideways }) {
    if (sideways) yield { item: "Layout", value: "On its side" };
    for (const column of columns) {
      yield { item: "Column", value: column.header, unit: column.unit, note: `Read as ${meaningOf(column)}.` };
    }
    for (const { header, why } of others) yield { item: PASSED_OVER, value: header, note: why };
  },
};
