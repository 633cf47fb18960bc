import { quoteCell } from "../cell";
import { BASIS_POINT, parseQuantity } from "../numbers";
import { tidy } from "../reading/notebook";
import { badCell, scaleOf } from "../table/numbers";
import type { Column, Table } from "../table/read";
import { parseTenor } from "../tenors";
import { tableFault } from "../table/faults";

type Values = readonly (readonly number[])[];

/** No portfolio has every name expected to default within weeks. */
const DOUBTFUL_HAZARD = 10;
/** A portfolio whose widest spread is below this many basis points may well be in percent. */
const DOUBTFUL_SPREAD = 20;

/** Nothing trades inside half a basis point, and little inside five. */
const TIGHTEST_SPREAD = 0.5 * BASIS_POINT;
const TIGHTEST_IN_PERCENT = 5 * BASIS_POINT;

export const hasUnit = (column: Column, row: number): boolean =>
  scaleOf(column) !== undefined || (typeof column.cells[row] === "string" && !!parseQuantity(column.cells[row])?.unit);

/** Spreads with no unit are in basis points, unless they are too small to be. */
function refuseSmallSpreads(table: Table, columns: readonly Column[], spreads: Values): void {
  let count = 0;
  let belowOne = 0;
  let widest = { spread: 0, row: 0, column: columns[0] };
  for (let i = 0; i < columns.length; i++) {
    for (let row = 0; row < table.size; row++) {
      const spread = spreads[i][row];
      if (!(spread > 0) || hasUnit(columns[i], row)) continue;
      if (spread >= DOUBTFUL_SPREAD * BASIS_POINT) return;
      count++;
      if (spread < BASIS_POINT) belowOne++;
      if (spread > widest.spread) widest = { spread, row, column: columns[i] };
    }
  }
  const notesSayPercent = table.notes.some((row) => row.some((cell) => /\(%\)|in %|per ?cent/i.test(String(cell))));
  if (count === 0 || (belowOne * 2 <= count && !notesSayPercent)) return;
  const cure =
    "Spreads are in basis points, and these look like fractions or percent. Write 120 for 1.2%, or state the unit, as in Spread (bp), Spread (%) or Spread (fraction).";
  throw badCell(table, widest.row, widest.column, cure);
}

/** Excel passes a quote typed as 1% as 0.01, which its column would make 0.01 bp, or 0.01%. */
function refuseSlippedPercent(
  table: Table,
  columns: readonly Column[],
  spreads: Values,
  idle: readonly boolean[] | undefined,
): void {
  let ranked: Float64Array | undefined;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const isPercent = column.unit === "%";
    if (column.unit === "fraction") continue;
    for (let row = 0; row < table.size; row++) {
      const spread = spreads[i][row];
      if (!(spread > 0 && spread < (isPercent ? TIGHTEST_IN_PERCENT : TIGHTEST_SPREAD))) continue;
      if (idle?.[row] || parseQuantity(column.cells[row])?.unit) continue;
      // Under a percent header such a spread is possible, so it must stand far below all others.
      ranked ??= Float64Array.from(spreads.flat().filter((other) => other > 0)).sort();
      const isSlip = isPercent
        ? spread === ranked[0] && ranked[1] > 20 * spread
        : ranked.at(-1)! >= Math.max(30 * spread, 2 * BASIS_POINT);
      if (!isSlip) continue;
      const written = tidy(spread / (isPercent ? 0.01 : BASIS_POINT));
      const [meant, unit] = isPercent ? [100 * written, "%"] : [written / BASIS_POINT, "bp"];
      const cure = `The others are in ${isPercent ? "percent" : "basis points"}, and this may be ${tidy(100 * written)}% typed among them. Write ${tidy(meant)} if so, or else the text '${written}${unit}.`;
      throw badCell(table, row, column, cure);
    }
  }
}

/** Bare tenors are spreads, which a title such as `Default probabilities of our names` puts in doubt. */
function refuseOtherKindInNotes(table: Table, { header }: Column): void {
  if (parseTenor(header) === undefined) return;
  const notes = table.notes.flat().filter((cell) => typeof cell === "string");
  const note = notes.find((text) => /hazard|intensit|survival|default prob|\bPDs?\b|upfront/i.test(text));
  if (note === undefined || notes.some((text) => /spread|\bbps?\b/i.test(text))) return;
  throw tableFault(
    "portfolio",
    `a note says ${quoteCell(note)}, but tenors alone are read as spreads. Say what each column holds, as in Spread 5Y, Hazard 5Y or PD 5Y.`,
  );
}

export function refuseLargeHazards(table: Table, columns: readonly Column[], hazards: Values): void {
  if (hazards.some((values) => values.some((hazard) => hazard <= DOUBTFUL_HAZARD))) return;
  const row = hazards[0].findIndex((hazard, i) => hazard > 0 && !hasUnit(columns[0], i));
  if (row < 0) return;
  throw badCell(
    table,
    row,
    columns[0],
    "Hazards are fractions a year, such as 0.02. Or head them Hazard (%) or Hazard (bp).",
  );
}

/** Numbers that would be read as spreads in basis points, and probably are not. */
export function refuseDoubtfulSpreads(
  table: Table,
  columns: readonly Column[],
  spreads: Values,
  idle: readonly boolean[] | undefined,
): void {
  if (table.notes.length > 0) refuseOtherKindInNotes(table, columns[0]);
  refuseSmallSpreads(table, columns, spreads);
  refuseSlippedPercent(table, columns, spreads, idle);
}
