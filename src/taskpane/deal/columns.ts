import type { Range } from "../../cells/cell";
import { chooseCreditColumns } from "../../cells/portfolio/credit-columns";
import { COUPON, TENOR, UPFRONT } from "../../cells/portfolio/fields";
import { findPortfolioTable } from "../../cells/portfolio/find-table";
import type { Column, Table } from "../../cells/table/read";
import { listed } from "../parts/format";
import type { Pairs } from "../parts/layout";

function usedColumns(table: Table): Column[] {
  const credit = chooseCreditColumns(table);
  return table.columns.filter((column) => {
    if (column.field === COUPON) return credit[0].field === UPFRONT;
    return column.field.role === "essential" ? credit.includes(column) : column.field !== TENOR;
  });
}

/** The header, and what it was taken for where it does not say so itself. */
function describeColumn({ header, field }: Column): string {
  const saysSo = header.toLowerCase().includes(field.title.toLowerCase());
  return saysSo || (field.bareTenors && /^\d/.test(header)) ? header : `${header} as ${field.title}`;
}

/** Undefined where the reader made the headers up, as for bare spreads or a row for each tenor. */
function headerLine(range: Range, { sideways, columns }: Table): string[] | undefined {
  const lines = sideways ? range[0].map((_, column) => range.map((row) => row[column])) : range;
  const wanted = columns.filter(({ field }) => field.role === "essential").map(({ header }) => header.trim());
  const textsOf = (line: Range[number]): string[] =>
    line.flatMap((cell) => (typeof cell === "string" && cell.trim()) || []);
  const line = lines.find((one) => wanted.every((header) => textsOf(one).includes(header)));
  return line && textsOf(line);
}

/** Which columns of a portfolio that can be read were taken for what, and which were left aside. */
export function describeColumns(range: Range, limit: number): Pairs {
  const table = findPortfolioTable(range, limit);
  const headers = headerLine(range, table);
  if (!headers) return [];
  const used = usedColumns(table);
  const ignored = headers.filter((header) => !used.some((column) => column.header.trim() === header));
  return [
    [table.sideways ? "Rows" : "Columns", listed(used.map(describeColumn))],
    ...(ignored.length > 0 ? [["Not used", listed(ignored)] as const] : []),
  ];
}
