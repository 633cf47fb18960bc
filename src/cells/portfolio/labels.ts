import { DeskError } from "../../engine/errors";
import { isBlankOrZero, isErrorCell, quoteCell } from "../cell";
import { remember } from "../remember";
import type { Column, Table } from "../table/read";

/** Inputs of the deal, or a rate curve, kept under the table: their values would pass for quotes. 3M is a company. */
const DEAL_TERM =
  /^(?:(?:interest |discount |risk.free |recovery )?rate|maturity|horizon|tenor|correlation|rho|recovery|notional|coupon|rank|attach(?:ment)?|detach(?:ment)?|(?:valuation |trade )?date|valuation|(?:number|no\.?) of .*|(?!3m$)\d+[ym]|as (?:of|at)|(?:last )?updated|yield|zero[ _].*(?:rate|yield))(?: ?[(:].*)?$/;

/** The form in which two labels are compared: case and spacing do not count. */
export function labelKey(label: string): string {
  return label.normalize().trim().toLowerCase().replace(/\s+/g, " ");
}

const parseLabel = remember((text) => {
  const key = labelKey(text);
  return { label: text.trim(), key, isDealTerm: DEAL_TERM.test(key) };
});

function readLabel({ argument }: Table, column: Column, row: number): { label: string; key: string } {
  const cell = column.cells[row];
  if (isErrorCell(cell)) {
    throw new DeskError(`${argument}, row ${row + 1}, ${column.header}: found ${quoteCell(cell)}. Mend that cell.`);
  }
  const parsed = parseLabel(String(cell));
  if (!parsed.isDealTerm) return parsed;
  throw new DeskError(
    `${argument}: ${quoteCell(cell)} is among the names. Leave its row out of the range, or rename it.`,
  );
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
      throw new DeskError(
        `${table.argument}: ${quoteCell(label)} is there twice, as names ${first + 1} and ${row + 1}. Keep one row a name; from a history, select one date's rows.`,
      );
    }
    labels[row] = label;
  }
  return { labels, labelled: seen.size > 0 };
}
