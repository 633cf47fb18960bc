import { isErrorCell, withCommas } from "../../cells/cell";
import { type Place, addressOf, areaAt, contains, parseAddress } from "../../taskpane/area";
import { type Cause, explainError, typoIn } from "../explain/explain";
import type { SheetView } from "../explain/sheet-view";
import type { FormulaReader } from "../formulas/reader";
import { isOurs } from "../formulas/stored-form";
import { calledName, parseFormula } from "../formulas/syntax";
import type { StoredBook } from "../xlsx/book";
import { placesIn } from "../xlsx/sheet";
import { type Formula, type ModelSheet, keyOf, valueAt } from "./model";

/** A formula whose result is or holds an error. */
export interface FormulaError extends Place {
  readonly code: string;
  readonly cause: Cause;
}

function extentOf({ constants, formulas, stored }: ModelSheet): { rows: number; columns: number } {
  let [rows, columns] = [0, 0];
  const results = [...formulas.values()].map(({ result }) => result!.area);
  const cells = [...stored.cells.values()].filter((cell) => constants.has(keyOf(cell))).map((cell) => areaAt(cell));
  for (const area of [...results, ...cells]) {
    [rows, columns] = [Math.max(rows, area.row + area.rows), Math.max(columns, area.column + area.columns)];
  }
  return { rows, columns };
}

function viewOf(
  sheets: readonly ModelSheet[],
  { names, findName }: FormulaReader,
  functions: readonly string[],
): SheetView {
  const byName = new Map(sheets.map((sheet) => [sheet.name, { ...sheet, ...extentOf(sheet) }]));
  const formulaAt = (place: Place): Formula | undefined => byName.get(place.sheet)?.formulas.get(keyOf(place));
  const spills = new Map(
    sheets.map(({ name, formulas }) => [
      name,
      [...formulas.values()]
        .map(({ stored, result }) => (stored.kind === "dynamic" && result!.wanted) || result!.area)
        .filter(({ rows, columns }) => rows * columns > 1),
    ]),
  );
  return {
    vocabulary: { functions, names: names.map(({ name }) => name), sheets: [...byName.keys()] },
    formulaAt: (place) => (formulaAt(place) ? `=${formulaAt(place)!.typed}` : ""),
    failuresAt: (place) => formulaAt(place)?.failures ?? [],
    spillsOn: (sheet) => spills.get(sheet) ?? [],
    areaNamed: (name) => parseAddress((findName(name, "") ?? names.find((one) => one.name === name))?.formula ?? ""),
    isCircular: () => false,
    valuesIn({ sheet: name, row, column, rows, columns }) {
      const sheet = byName.get(name);
      if (!sheet) return [];
      return Array.from({ length: Math.min(rows, Math.max(sheet.rows - row, 1)) }, (_, down) =>
        Array.from({ length: Math.min(columns, Math.max(sheet.columns - column, 1)) }, (_, across) =>
          valueAt(sheet, row + down, column + across),
        ),
      );
    },
  };
}

export function errorsIn(
  sheets: readonly ModelSheet[],
  reader: FormulaReader,
  functions: readonly string[],
): FormulaError[] {
  const view = viewOf(sheets, reader, functions);

  function causeOf({ result }: Formula, place: Place): Cause {
    const { area, wanted } = result!;
    if (wanted && !contains({ ...area, rows: wanted.rows, columns: wanted.columns }, place))
      return { place, message: "The array formula covers more cells than its result has." };
    if (!result!.gap) return explainError(view, place) ?? { place, message: "Its value has not arrived." };
    const { origin, message } = result!.gap;
    // A function that the engine lacks may be one of Excel's, so only a guess at what was meant is added.
    const typo = message.startsWith("Recalc") ? undefined : typoIn(origin.typed, view.vocabulary);
    const guess = /Did you mean .*/.exec(typoIn(origin.typed, view.vocabulary) ?? "")?.[0];
    return {
      place: areaAt(origin),
      message: message.endsWith("be read.") ? (typo ?? message) : [message, guess].join(" ").trim(),
    };
  }

  return sheets.flatMap((sheet) =>
    [...sheet.formulas.values()].flatMap((formula) => {
      for (const place of placesIn(formula.result!.area)) {
        const value = valueAt(sheet, place.row, place.column);
        if (isErrorCell(value)) return { ...place, code: value.error, cause: causeOf(formula, place) };
      }
      return [];
    }),
  );
}

/** A result of one of our functions that its formula has no room for. Excel would cut it short too, and say nothing. */
function cutShort(formula: Formula): string[] {
  const { area, wanted } = formula.result!;
  if (formula.stored.kind === "dynamic" || !wanted || (wanted.rows <= area.rows && wanted.columns <= area.columns))
    return [];
  const root = parseFormula(formula.typed);
  if (root?.type !== "CallExpression" || !isOurs(calledName(root) ?? "")) return [];
  const size = `${withCommas(wanted.rows)} × ${withCommas(wanted.columns)}`;
  return [
    `${addressOf(area)} shows only part of a result of ${size} cells, because it is not saved as a dynamic array formula.`,
  ];
}

/** What is right as Excel would have it, but may not be what the reader expects. */
export function notesOn(book: StoredBook, sheets: readonly ModelSheet[]): string[] {
  const hasPivots = book.archive.paths.some((path) => /\/pivotTables\//i.test(path));
  return [
    ...sheets.flatMap(({ formulas }) => [...formulas.values()].flatMap(cutShort)),
    ...(hasPivots ? ["Pivot tables keep their saved values. Refresh them in Excel."] : []),
  ];
}
