// Base correlations as a `copula`: a skew, a surface in rows or as a grid, and in a book one for each pool.
import { groupBy } from "../../engine/math/lists";
import type { SkewPoint, Surface } from "../../engine/pricing/model";
import { type Cell, type Range, isBlankOrZero, mayBeBlank } from "../cell";
import type { Column } from "../table/columns";
import { findColumn } from "../table/read";
import { isDate } from "../dates";
import { readMaturity } from "../market/maturity";
import { readConvention } from "../market/read";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { labelKey } from "../portfolio/labels";
import type { Table } from "../table/columns";
import { EXACT, type Field, defineTable } from "../table/layout";
import { badCell, readFractions, readFullColumn } from "../table/numbers";
import { readTable, requireColumn } from "../table/read";
import { formatTenor, parseTenor } from "../tenors";
import { type StatedBaseCorrelation, copulaError } from "./stated";
import { readChecked } from "./tables";

const DETACH: Field = {
  title: "Detach",
  synonyms: ["Detachment", "Detachment Point"],
  role: "essential",
  strict: true,
};
const CORRELATION: Field = {
  title: "Correlation",
  synonyms: ["Base Correlation", "Base Corr", "Corr", "Rho"],
  index: "tenor",
  bareTenors: true,
};
const MATURITY: Field = { title: "Maturity", synonyms: ["Tenor", "Term"], strict: true, incidental: true };
const POOL: Field = { title: "Pool", strict: true, incidental: true };
const BASE_CORRELATION = defineTable("copula", [DETACH, CORRELATION, MATURITY, POOL]);

/** Excel may pass a blank as 0, and base correlation does not fall to 0 from above this. */
const LEAP = 0.01;
const MOST_POINTS = 20_000;

/** One cell of correlation, with where it stands. */
interface Entry extends SkewPoint {
  readonly row: number;
  readonly column: Column;
  readonly maturity: Cell;
}

/** A grid's corner may be blank, or say what lies both ways. */
function withCorner(range: Range): Range {
  const [[corner, ...across], ...rows] = range;
  const isGrid =
    across.length > 0 &&
    across.every((cell) => parseTenor(cell) !== undefined) &&
    rows.every(([cell]) => parseQuantity(cell) && !parseTenor(cell));
  return isGrid && BASE_CORRELATION.recognise(corner)?.field !== DETACH ? [[DETACH.title, ...across], ...rows] : range;
}

/** The columns of correlations, each with the maturity that heads it in a grid. */
function correlationColumns(table: Table): [Column, Cell | undefined][] {
  const known = table.columns.filter(({ field }) => field === CORRELATION);
  const plain = known.find(({ index }) => index === undefined);
  if (plain || known.length === 1) return [[plain ?? known[0], undefined]];
  if (known.length > 0) return known.map((column) => [column, formatTenor(column.index!)]);
  const headed = table.others.filter(({ header, cells }) => cells.length > 0 && (isDate(header) || Number(header) > 0));
  if (headed.length === 0) requireColumn(table, CORRELATION);
  return headed.map(({ header, cells }) => [
    { field: CORRELATION, header, fit: EXACT, index: undefined, unit: undefined, cells },
    Number(header) || header,
  ]);
}

function readEntries(table: Table): Entry[] {
  const detachments = readChecked(
    table,
    DETACH,
    (x) => x > 0 && x <= 1,
    "Write a fraction above 0, such as 0.03 or 3%.",
  );
  const maturities = findColumn(table, MATURITY)?.cells;
  const columns = correlationColumns(table);
  return columns.flatMap(([column, heading]) => {
    const correlations = columns.length > 1 ? readFractions(table, [column])[0] : readFullColumn(table, column);
    return correlations.flatMap((correlation, row) => {
      if (correlation < 0 || correlation > 1)
        throw badCell(table, row, column, "Write a fraction, such as 0.3 or 30%.");
      const maturity = heading ?? maturities?.[row] ?? null;
      return Number.isNaN(correlation) ? [] : { detachment: detachments[row], correlation, row, column, maturity };
    });
  });
}

function pointsOf(table: Table, entries: readonly Entry[]): SkewPoint[] {
  const sorted = entries.toSorted((a, b) => a.detachment - b.detachment);
  return sorted.map(({ detachment, correlation, row, column }, place) => {
    if (mayBeBlank(column.cells[row]) && sorted.slice(0, place).some((below) => below.correlation > LEAP)) {
      throw badCell(table, row, column, "It may be a blank. Leave the row out, or write the text '0% for a true zero.");
    }
    if (detachment === sorted[place - 1]?.detachment)
      throw copulaError("copula", `Detach ${detachment} is there twice. Keep one row.`);
    return { detachment, correlation };
  });
}

function surfaceOf(table: Table, entries: readonly Entry[], options: Options): Surface {
  if (entries.every(({ maturity }) => maturity === entries[0].maturity))
    return [{ maturity: 0, points: pointsOf(table, entries) }];
  const convention = readConvention(options);
  const years = groupBy(entries, ({ maturity, row }) =>
    readMaturity(maturity, convention, `copula, row ${row + 1}, Maturity`, options.dateSystem),
  );
  return [...years]
    .map(([maturity, own]) => ({ maturity, points: pointsOf(table, own) }))
    .sort((a, b) => a.maturity - b.maturity);
}

/** Undefined where the range is no such table. */
export function readBaseCorrelation(range: Range, options: Options): StatedBaseCorrelation | undefined {
  const table = readTable(withCorner(range), BASE_CORRELATION, MOST_POINTS);
  if (!table) return undefined;
  const pools = findColumn(table, POOL)?.cells.map((cell) => (isBlankOrZero(cell) ? "" : String(cell).trim()));
  const entries = readEntries(table);
  if (entries.length === 0) throw copulaError("copula", "the grid holds no correlation. Fill it in.");
  const byPool = [...groupBy(entries, ({ row }) => labelKey(pools?.[row] ?? "")).values()];
  return {
    kind: "base-correlation",
    surfaces: byPool.map((own) => ({ pool: pools?.[own[0].row] ?? "", surface: surfaceOf(table, own, options) })),
  };
}

/** Outside a book there is only one pool. */
export function onlySurface({ surfaces }: StatedBaseCorrelation): Surface {
  if (surfaces.length === 1) return surfaces[0].surface;
  throw copulaError(
    "copula",
    `found the skews of ${surfaces.length} pools, which only the BOOK functions take. Select the rows of one.`,
  );
}
