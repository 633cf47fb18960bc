import { isBlankOrZero, isErrorCell, quoteCell } from "../cell";
import { rememberText } from "../../engine/math/remember";
import type { Column, Table } from "../table/read";
import { inRow, rowFault } from "../table/faults";
import { isDayHeader } from "../table/one-day";

/** Inputs of the deal, or a rate curve, kept under the table: their values would pass for quotes. 3M is a company. */
const DEAL_TERM =
  /^(?:(?:interest |discount |risk.free |recovery )?rate|maturity|horizon|tenor|correlation|rho|recovery|notional|coupon|rank|attach(?:ment)?|detach(?:ment)?|(?:valuation |trade )?date|valuation|(?:number|no\.?) of .*|(?!3m$)\d+[ym]|as (?:of|at)|(?:last )?updated|yield|zero[ _].*(?:rate|yield))(?: ?[(:].*)?$/;

/** The form in which two labels are compared: case and spacing do not count. */
export function labelKey(label: string): string {
  return label.normalize().trim().toLowerCase().replace(/\s+/g, " ");
}

const parseLabel = rememberText((text) => {
  const key = labelKey(text);
  return { label: text.trim(), key, isDealTerm: DEAL_TERM.test(key) };
});

function readLabel(table: Table, column: Column, row: number): { label: string; key: string } {
  const cell = column.cells[row];
  if (isErrorCell(cell)) {
    throw rowFault(table, row, `found ${quoteCell(cell)}. Mend that cell.`, column);
  }
  const parsed = parseLabel(String(cell));
  if (!parsed.isDealTerm) return parsed;
  throw inRow(
    table,
    row,
    `${table.argument}: ${quoteCell(cell)} is among the names. Leave its row out of the range, or rename it if it is a name.`,
  );
}

/** For a name, or a name's tenor, that is there twice. */
export function oneRowCure({ others, argument }: Table): string {
  const isHistory =
    argument === "portfolio" && others.some(({ header, cells }) => isDayHeader(header) && new Set(cells).size > 1);
  return isHistory
    ? "The table has several days: add date= with one of them, or date=last."
    : "Keep one of the two rows.";
}

/** Each row's name, or `Name 1`, `Name 2`, … where it has none. */
export function readLabels(table: Table): { labels: string[]; labelled: boolean } {
  const column = table.columns.find(({ field }) => field.role === "label");
  const labels = new Array<string>(table.size);
  const seen = new Set<string>();
  for (let row = 0; row < table.size; row++) {
    if (!column || isBlankOrZero(column.cells[row])) {
      labels[row] = `Name ${row + 1}`;
      continue;
    }
    const { label, key } = readLabel(table, column, row);
    const count = seen.size;
    if (seen.add(key).size === count) {
      const first = labels.findIndex((other) => labelKey(other) === key);
      throw inRow(
        table,
        row,
        `${table.argument}: ${quoteCell(label)} is there twice, as names ${first + 1} and ${row + 1}. ${oneRowCure(table)}`,
      );
    }
    labels[row] = label;
  }
  return { labels, labelled: seen.size > 0 };
}
